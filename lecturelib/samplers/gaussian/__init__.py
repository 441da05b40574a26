"""Gaussian vectors, and conditioning them."""
