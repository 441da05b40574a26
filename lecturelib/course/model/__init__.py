"""The book as plain data: its pages in order, their numbers, demos and questions."""
