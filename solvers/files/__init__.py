"""Reading and writing files, whatever their format: compression, text encodings and safe replacement."""
