"""Inversion, tables and composition."""
