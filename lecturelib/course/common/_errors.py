"""The error that a command reports as a message, with no traceback."""


class CommandError(Exception):
    """A command cannot go on. The message names the cause and the way out."""
