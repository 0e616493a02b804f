"""The structure of an encoding: its rules, values and helper variables."""
