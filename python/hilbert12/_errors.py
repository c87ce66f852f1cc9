"""The ways in which a call can fail."""


class Error(Exception):
    """The base of hilbert12's exceptions."""


class InputError(Error, ValueError):
    """The input is wrong, or past a limit."""


class ComputationError(Error, RuntimeError):
    """The computation, or a check of its result, failed."""
