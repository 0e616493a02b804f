"""The interface of all engines, and their registry. The algorithms are in `papers` and `modern`."""
