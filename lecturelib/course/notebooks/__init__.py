"""The notebooks that students get, which read well in any notebook program."""
