"""The picture of each family of puzzles, built as the data that a picture file would hold."""
