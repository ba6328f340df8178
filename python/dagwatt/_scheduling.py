"""Scheduling one project, and judging schedules of it."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from . import _native
from ._options import Bounds, RequestOptions, ScheduleOptions, given, to_json
from ._project import Project, inner
from ._reading import Source, named_bytes
from ._results import Check, Origin, Result, check_of
from ._scheduler import Algorithm, Algorithms, CompareOptions, Scheduler, all_checked, checked
from .errors import warn_of


def schedule(project: Project, algorithm: Algorithm | None = None, **options: Unpack[ScheduleOptions]) -> Result:
    """Schedule a project, as `dagwatt schedule` does.

    `algorithm` is one of `algorithms()`, a name with a frequency step such as "heft+soea", or your own `Scheduler`.
    The options are the command's flags in snake case, and override the project's own. With neither, it is "auto" at
    `eta=0.99`. Missing a target or a limit that was asked for gives a `DagwattWarning`. A target that no schedule
    reaches raises `UnreachableError`.

    >>> from dagwatt import generate
    >>> schedule(generate("fft", size=3, processors=4), "eafts", reliability=0.9995).meets_target
    True
    """
    chosen = None if algorithm is None else checked(algorithm)
    own = chosen if isinstance(chosen, Scheduler) else None
    flags = to_json({**given(options, ScheduleOptions.__annotations__), "algorithm": None if own else chosen})
    fields, notes = _native.schedule(inner(project), flags, own)
    warn_of(notes)
    return Result(**fields, _origin=Origin(project, flags, is_built_in=own is None))


def check(
    project: Project,
    slots: Iterable[Mapping[str, Any]] | Result | Source,
    *,
    bounds: Bounds = "search",
    **options: Unpack[RequestOptions],
) -> Check:
    """Judge anyone's schedule of a project, with its times as given.

    `slots` are dictionaries with at least a `task`, a `processor` and a `start`. They may also be a pandas table of
    those, a `Result`, or any file that `dagwatt check` reads. The gaps' `bounds` take nearly all the time: "none"
    skips them, and "quick" takes only those that need no search. An invalid schedule is no error.

    >>> from dagwatt import build
    >>> project = build({"A": [2, 4], "B": [3, 3]}, [("A", "B")])
    >>> check(project, [{"task": "A", "processor": "P1", "start": 0}, {"task": "B", "processor": "P2", "start": 1}])
    <Check: invalid; B on P2 starts at 1, before the data of A arrives at 2>
    """
    flags, text = to_json(given(options, RequestOptions.__annotations__)), file_of(slots)
    fields, notes = _native.check(inner(project), flags, text, bounds)
    warn_of(notes + [note for note in fields["notes"] if note.startswith("warning:")])
    return check_of(fields, Origin(project, flags, is_built_in=False), text)


def file_of(slots: Any) -> bytes:
    if isinstance(slots, Result):
        slots = slots.to_dict()
    elif hasattr(slots, "to_csv"):
        # A table has empty cells where only some slots have a field.
        slots = {"slots": [row.dropna().to_dict() for _, row in slots.astype(object).iterrows()]}
    elif isinstance(slots, Iterable) and not isinstance(slots, str | bytes | Mapping | os.PathLike):
        slots = slots if hasattr(slots, "read") else {"slots": list(slots)}
    return named_bytes(slots)[1]


def compare(
    project: Project,
    algorithms: Algorithms = None,
    *,
    bounds: Bounds = "quick",
    **options: Unpack[CompareOptions],
) -> list[dict[str, Any]]:
    """Run several algorithms, by default all of dagwatt's, on one request.

    It returns the rows of `dagwatt compare --json`, which `pandas.DataFrame` takes as they are.

    >>> from dagwatt import build
    >>> project = build({"A": [2, 4], "B": [3, 3], "C": [9, 5]}, [("A", "B"), ("A", "C")])
    >>> [(row["algorithm"], row["slr"]) for row in compare(project, ["heft", "cpop"])]
    [('heft', 1.0), ('cpop', 1.2857142857142858)]
    """
    request = given(options, CompareOptions.__annotations__)
    chosen = all_checked(request.pop("algorithm", algorithms))
    rows, notes = _native.compare(inner(project), to_json(request), chosen, bounds)
    warn_of(notes)
    return rows
