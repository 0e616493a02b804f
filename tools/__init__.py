"""Scripts that rebuild files of the repository."""
