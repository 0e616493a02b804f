"""Where a run's effort went. Events are counted as they pass, so a profile never holds the run."""
