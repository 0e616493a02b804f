"""One run of an algorithm: its limits, its counters and the events that it reports."""
