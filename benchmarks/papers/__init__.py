"""The five papers' experiments and bounds, a file for each paper. `python -m benchmarks.papers` runs them."""
