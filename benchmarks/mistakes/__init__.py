"""Benchmarks on other people's encodings with mistakes in them, from ../shared/corpus/mistakes."""
