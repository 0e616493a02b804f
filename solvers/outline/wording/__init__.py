"""Describing clauses, gates and plays in the terms of an outline."""
