"""Checkers for what the user supplies, such as strategies and proofs. They may call the engines."""
