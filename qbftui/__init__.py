"""qbftui: a quantified Boolean formula as a two-player game."""
