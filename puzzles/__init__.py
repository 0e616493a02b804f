"""The bundled puzzles, and the families of formulas that they come from."""
