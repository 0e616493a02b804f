"""What the notation refuses, so that a short text cannot take unbounded time. docs/notation.md states these."""

MOST_NESTING = 1_000
MOST_BITS = 256
"""Of any number, written or computed. A larger one is refused, never wrapped."""
MOST_OPTIONS = 1 << 32
LARGEST_OPTION = 10**18
MOST_GATES = 500_000
"""Of one text, beyond one for each of its characters. A `Model` has no such limit."""
LONGEST_TEXT = 2_000
"""The characters kept for showing a typed formula or one of its rules. The formula itself is never cut."""
