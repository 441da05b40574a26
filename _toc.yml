# This list alone decides what is in the book, and in what order. In place of a pattern you can
# name each chapter, as in "- file: book/06-rejection".
format: jb-book
root: book/index
parts:
  - caption: I. One variable
    numbered: 1
    chapters:
      - glob: book/0*
  - caption: II. Vectors
    numbered: 1
    chapters:
      - glob: book/1[0-4]*
  - caption: III. Beyond the basics
    numbered: 1
    chapters:
      - glob: book/1[5-9]*
  - caption: Appendices
    chapters:
      - file: book/which-method
      - file: book/algorithms
      - glob: book/homework/*
      - file: book/demos
      - file: book/reference
      - file: book/data
      - file: book/notation
      - file: book/reading
