"""The screens. No engine runs in their process."""

import os

# Textual draws on the next tick of this rate, and only if something changed. At its own 60, a key waits up to 50 ms.
os.environ.setdefault("TEXTUAL_FPS", "240")
