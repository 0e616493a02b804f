"""Strategies as Boolean functions, and the checker that proves that one wins."""
