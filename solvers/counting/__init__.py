"""All the first moves that win, and not only one."""
