"""Recipes for the laws that have names."""
