"""Whether `shrink` finds and shrinks the bugs that are planted in a small solver."""
