"""The exceptions and the warning that dagwatt raises."""

import inspect
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of dagwatt's exceptions. Its message names the cause."""


class InputError(Error, ValueError):
    """A file, a project, an option or a scheduler's move is malformed, or past a limit."""


class UnreachableError(Error):
    """No schedule of this project reaches the reliability target."""


class DagwattWarning(UserWarning):
    """Something was assumed, mended or ignored, or a request was missed."""


def warn_of(notes: Iterable[str], source: str | None = None) -> None:
    """Turn notes into warnings that point at the user's line. What was merely used is no news."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for note in notes:
        if note.startswith("used:"):
            continue
        # An assumption holds for file after file. Without the file's name, Python shows it only once.
        prefix = f"{source}: " if source and not note.startswith("assumed:") else ""
        warnings.warn(prefix + note.removeprefix("warning: "), DagwattWarning, stacklevel=level)
