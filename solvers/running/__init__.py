"""Work in other processes: our own children, and outside solvers."""
