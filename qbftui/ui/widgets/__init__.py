"""Panes and bars. They draw lines of pieces, and only the lines that are visible."""
