"""Rejection, squeezing and adaptive rejection."""
