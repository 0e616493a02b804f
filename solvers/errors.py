"""The faults that a user can cause or mend. Their text is fit to show as it stands."""


class QbfError(Exception):
    """The base of every error that is reported in a line or two instead of a traceback."""


class InputError(QbfError):
    """A file cannot be read, or is not what it should be."""


class OutsideClass(QbfError):
    """An engine was given a formula that its algorithm does not cover."""


class EngineFailure(QbfError):
    """An engine is missing, died or gave an answer that makes no sense."""


class LimitReached(QbfError):
    """A run used up its time, its memory or its room for a strategy."""


def located(source: str, line: int | None, message: str) -> str:
    """Return a message prefixed with its file and line."""
    return f"{source}, line {line}: {message}" if line else f"{source}: {message}"
