"""A game in progress: what both front ends call, its scoring and its saving."""
