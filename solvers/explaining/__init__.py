"""Why a formula is true or false, and where a mistake in its encoding may be. Start with `explanation.py`."""
