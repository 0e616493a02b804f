"""The game: its rules, opponents, hints and review. Nothing here knows of a screen."""
