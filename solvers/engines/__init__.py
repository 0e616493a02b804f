"""The algorithms, one module each, behind the interface in `engine` and listed in `registry`."""
