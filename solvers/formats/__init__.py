"""Files in and out: one module a format, and `files` for what all formats share."""
