"""For developers: scripts that rebuild files of the repository, and what they share with tests and benchmarks."""
