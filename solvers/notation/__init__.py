"""The notation: one way to write formulas, rules, strategies and assertions.

Text becomes `tokens`, `parsing` makes an `expression` of them, and `compiling` makes `gates` of that, with the
names of a `scope`. `printing` is the way back to text.
"""
