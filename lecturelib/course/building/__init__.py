"""What the parts of the Sphinx extension share."""
