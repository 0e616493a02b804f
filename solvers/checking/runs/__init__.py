"""Checking a recorded run of a solver, step by step."""
