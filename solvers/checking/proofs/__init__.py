"""Resolution proofs: checked a step at a time, cut down to what the result needs, and played as strategies."""
