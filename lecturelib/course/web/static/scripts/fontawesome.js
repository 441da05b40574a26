// Stands in for the theme's 1.5 MB of icons as SVG. Its style sheet has the same icons as a font.
