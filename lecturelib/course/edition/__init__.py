"""``lecturelib new``: a folder with a lecturer's own edition of the book."""
