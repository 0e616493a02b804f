"""Encoders of several problems in several styles, and the mistakes that are planted in them."""
