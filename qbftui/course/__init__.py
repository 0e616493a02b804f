"""The kinds of puzzle, their rating and their order, and the puzzles without end."""
