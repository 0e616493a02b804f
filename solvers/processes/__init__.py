"""Work in other processes: workers, races between them, and external commands."""
