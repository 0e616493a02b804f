"""The rules of play: positions, moves, and what can be said of them without an engine."""
