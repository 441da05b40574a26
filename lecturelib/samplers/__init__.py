"""The book's algorithms, a folder to an idea.

A file with a plain name holds an algorithm or a public class. An underscore marks a guard or
machinery.
"""
