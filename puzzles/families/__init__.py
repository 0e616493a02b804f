"""Generators of formulas. `registry` lists them; each is a function whose parameters become its options."""
