"""Strategies: how they are built, played, read and proved."""
