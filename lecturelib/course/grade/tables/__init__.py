"""Read the CSV files that a teacher gives: their cells, headings, names and ids."""
