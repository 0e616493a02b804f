"""Finding a formula's outline, with a module for each source of it, and speaking in its terms."""
