"""The algorithms of the five papers, each written to be read beside its paper."""
