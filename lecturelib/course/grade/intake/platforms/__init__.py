"""One module for each learning platform: its file names, its dates and its roster."""
