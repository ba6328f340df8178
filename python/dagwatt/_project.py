"""A task graph with its processors."""

import json
from dataclasses import dataclass, field
from typing import Any, Unpack

from . import _native
from ._options import ScheduleOptions, given, to_json
from .errors import warn_of


@dataclass(frozen=True, repr=False)
class Project:
    """A task graph with its processors. It never changes, and a notebook shows it as a drawing.

    Get one from `read`, `build`, `generate` or `from_networkx`.
    """

    _inner: _native.Project
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What was used, assumed, mended or ignored when it was read."""

    @property
    def name(self) -> str:
        """The name that the page shows."""
        return self._inner.outline()[0]

    def to_json(self) -> str:
        """Return the text of its project file."""
        return self._inner.to_json()

    def to_dict(self) -> dict[str, Any]:
        """Return its project file as a dictionary. `read` takes that back, with any changes."""
        file: dict[str, Any] = json.loads(self.to_json())
        return file

    def svg(self, *, wide: bool = False) -> str:
        """Draw the task graph, for one column of a paper or, if `wide`, for both."""
        return self._inner.graph(wide)

    def link(self, base: str, *, algorithm: str | None = None, **options: Unpack[ScheduleOptions]) -> str:
        """Return a link that opens it, with these options, in the page that is hosted at `base`."""
        flags = {**given(options, ScheduleOptions.__annotations__), "algorithm": algorithm}
        return self._link(base, to_json(flags), None)

    def _link(self, base: str, flags: str, schedule: bytes | None) -> str:
        link, doubt = self._inner.link(flags, schedule, base)
        warn_of([doubt] if doubt else [])
        return link

    def _repr_svg_(self) -> str:
        return self.svg(wide=True)

    def __hash__(self) -> int:
        return hash(self._inner.outline())

    def __repr__(self) -> str:
        name, tasks, edges, processors = self._inner.outline()
        return f"<Project {name!r}: tasks={tasks}, edges={edges}, processors={processors}>"


def inner(project: Project) -> _native.Project:
    """Check an argument that must be a project."""
    if not isinstance(project, Project):
        raise TypeError(
            f"expected a dagwatt.Project, but got {type(project).__name__}; "
            "make one with read, build, generate or from_networkx"
        )
    return project._inner
