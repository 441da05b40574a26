"""The pages of the site: running the notebooks, figures, demos and downloads."""
