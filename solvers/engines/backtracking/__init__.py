"""What the branching algorithms share: the search on a trail, and the tree that it leaves."""
