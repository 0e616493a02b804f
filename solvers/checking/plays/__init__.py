"""Checking a formula against example plays of the game that it is meant to encode."""
