"""Strategies in the notation: parsing and compiling them, and finding a short text for a given strategy."""
