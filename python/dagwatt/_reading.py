"""Reading projects from files and links."""

import os
import re
from collections.abc import Mapping
from typing import IO, Any, Unpack

from . import _native
from ._options import Path, ReadOptions, given, read_bytes, to_json
from ._project import Project
from .errors import warn_of

Source = Path | bytes | IO[bytes] | IO[str] | Mapping[str, Any]

LINK = re.compile(r"\s*<?(\w+://[^#]*#v\d+\.|#?v\d+\.e)")
SET_AFTER_READING = ("period", "fit", "battery", "board_power")


def read(*sources: Source, **options: Unpack[ReadOptions]) -> Project:
    """Read a project in any format that dagwatt opens.

    A source is a path, a share link, a file's bytes, an open file, or a dictionary that holds what a JSON file
    would. Several sources are the tables of one workflow. Whatever had to be assumed, mended or ignored gives a
    `DagwattWarning`, and is kept in the project's `notes`. If a file can be read in several ways, the `InputError`
    lists the options for each.

    >>> read({"tasks": [{"id": "A", "time": 2}]}, processors=3)  # doctest: +ELLIPSIS
    <Project ...: tasks=1, edges=0, processors=3>
    """
    if not sources:
        raise TypeError("read needs a file, a link or a dictionary")
    files = [named_bytes(source) for source in sources]
    choices = given(options, ReadOptions.__annotations__)
    changes = {name: choices.pop(name) for name in SET_AFTER_READING if name in choices}
    project, notes = _native.read(files, to_json(choices))
    project, later_notes = project.changed(to_json(changes))
    warn_of(notes + later_notes, ", ".join(name for name, _ in files))
    return Project(project, tuple(notes + later_notes))


def name_of(source: Source) -> str:
    """Say what messages call it. A file's extension also chooses its reader."""
    if is_link(source):
        return "the link"
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if not isinstance(path, str | os.PathLike):
        return "input"
    # A name that is not UTF-8 could not be passed on.
    return os.fsencode(path).decode(errors="replace")


def is_link(source: Source) -> bool:
    """A file wins over a link of the same name."""
    return isinstance(source, str) and bool(LINK.match(source)) and not os.path.exists(source)


def named_bytes(source: Source) -> tuple[str, bytes]:
    content: str | bytes
    if isinstance(source, str) and is_link(source):
        content = source
    elif isinstance(source, str | os.PathLike):
        content = read_bytes(source)
    elif isinstance(source, bytes):
        content = source
    elif isinstance(source, Mapping):
        content = to_json(source)
    elif hasattr(source, "read"):
        content = source.read(_native.MOST_BYTES + 1)
    else:
        raise TypeError(
            f"expected a path, a link, bytes, an open file or a dictionary, but got {type(source).__name__}"
        )
    return name_of(source), content.encode() if isinstance(content, str) else content
