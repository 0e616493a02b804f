"""All that needs an engine: verdicts, replies, hints and review, and the worker process that finds them."""
