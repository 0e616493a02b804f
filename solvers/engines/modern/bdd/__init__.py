"""The engine `bdd`. Start with `engine.py`."""
