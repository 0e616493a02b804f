"""For each family, the data of its picture: what a picture file would hold. None of this runs during a game."""
