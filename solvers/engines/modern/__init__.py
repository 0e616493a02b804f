"""The general algorithms that today's solvers use, and `auto`, which chooses among them."""
