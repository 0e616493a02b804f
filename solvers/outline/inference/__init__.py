"""Inferring an outline from a formula's comments, names and clause shapes. Start with `finder.py`."""
