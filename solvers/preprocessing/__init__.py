"""Simplifying a formula, in ways that let a strategy for the result be mapped back to the original."""
