"""Cutting down a formula on which another solver fails, without losing that failure."""
