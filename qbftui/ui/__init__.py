"""The screens. No engine runs in their process."""
