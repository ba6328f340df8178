"""Making projects in code."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import _native
from ._options import listed, whole
from ._project import Project
from ._reading import read
from .errors import InputError

Time = float | Sequence[float | None] | Mapping[str, Any]
Edge = tuple[str, str] | tuple[str, str, float] | Mapping[str, Any]


def generate(
    shape: str,
    *,
    size: int | None = None,
    processors: int | None = None,
    ccr: float | None = None,
    heterogeneity: float | None = None,
    width: float | None = None,
    out_degree: int | None = None,
    seed: int = 1,
) -> Project:
    """Draw the same project as `dagwatt generate`.

    `shape` is "random", "fft", "gauss", "layered" or "fork-join". `ccr` is the mean time of an edge over that of a
    task. With a `heterogeneity` b, a task's times lie within 1 ± b/2 of their mean. `width` and `out_degree` are
    for "random" alone.

    >>> generate("gauss", size=4, processors=3, ccr=5)
    <Project 'Gaussian elimination, 9 tasks': tasks=9, edges=11, processors=3>
    """
    factors = numbers(
        size=size, processors=processors, ccr=ccr, heterogeneity=heterogeneity, width=width, out_degree=out_degree
    )
    for name, values in factors:
        if len(values) != 1:
            raise InputError(f"{name} must be one number; sweep takes lists")
    return Project(_native.generate(shape, [(name, value) for name, [value] in factors], whole("seed", seed)))


def numbers(**factors: float | Iterable[float] | None) -> list[tuple[str, list[float]]]:
    """List the values of each factor that is given."""
    lists = [(name, listed(values)) for name, values in factors.items() if values is not None]
    for name, values in lists:
        if not values or not all(hasattr(value, "__float__") for value in values):
            raise InputError(f"{name} is {factors[name]!r}, but must be one or more numbers")
    return lists


def build(
    tasks: Mapping[str, Time],
    edges: Iterable[Edge] = (),
    processors: int | Iterable[str | Mapping[str, Any]] | None = None,
    **fields: Any,
) -> Project:
    """Make a project from its parts.

    A task's time is a list with an entry for each processor, a dictionary by processor, or one number, which each
    processor divides by its speed. An edge is `(from, to)` or `(from, to, time)`. `processors` is their number or
    their ids, and may be left out if the times are lists.

    To say more, give a task, an edge or a processor as a dictionary of its fields in the project file. A processor
    takes the fields that it lacks from the middle of the paper's ranges. `fields` are the project's own, such as
    `name`, `units`, `clusters` or `links`.

    >>> build({"read": 8, "filter": {"dsp": 5}}, [("read", "filter", 3)], [{"id": "cpu", "speed": 2}, "dsp"])
    <Project 'Untitled': tasks=2, edges=1, processors=2>
    """
    if not isinstance(tasks, Mapping):
        raise TypeError(f"tasks must be a dictionary of times by id, but is {type(tasks).__name__}")
    if processors is None:
        processors = count_of_times(tasks.values())
    if not isinstance(processors, Iterable):
        # One past the limit is enough for a refusal.
        count = min(whole("processors", processors), _native.MOST_PROCESSORS + 1)
        processors = [f"P{number}" for number in range(1, count + 1)]
    file = {
        "format": "dagwatt",
        "version": _native.NEWEST_VERSION,
        "name": "Untitled",
        **fields,
        "processors": [processor_fields(processor) for processor in listed(processors)],
        "tasks": [task_fields(str(name), time) for name, time in tasks.items()],
        "edges": [edge_fields(edge) for edge in edges],
    }
    return read(file)


def count_of_times(times: Iterable[Any]) -> int:
    for time in times:
        time = time.get("time") if isinstance(time, Mapping) else time
        if isinstance(time, Iterable) and not isinstance(time, Mapping | str):
            return len(list(time))
    raise InputError("give processors, as a number or a list, since no task has a list of times to count them by")


def task_fields(name: str, time: Time) -> dict[str, Any]:
    return {**time, "id": name} if isinstance(time, Mapping) and "time" in time else {"id": name, "time": time}


def edge_fields(edge: Edge) -> Mapping[str, Any]:
    if isinstance(edge, Mapping):
        return edge
    if len(parts := listed(edge)) not in (2, 3):
        raise InputError(f"the edge {edge!r} must be (from, to) or (from, to, time)")
    return {"from": str(parts[0]), "to": str(parts[1]), "time": parts[2] if parts[2:] else 0}


def processor_fields(processor: str | Mapping[str, Any]) -> Mapping[str, Any]:
    own = processor if isinstance(processor, Mapping) else {"id": processor}
    if "cluster" in own:
        return own
    return {**dict(_native.typical_processor()), "fault_rate_assumed": "fault_rate" not in own, **own}
