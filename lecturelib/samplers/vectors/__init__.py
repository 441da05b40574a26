"""Vectors by conditioning and by symmetry."""
