"""Reading and writing outlines, in a file of their own or in a formula's comments."""
