"""The machinery of numerical inversion, whose steps are in interpolation.py and numerical.py."""
