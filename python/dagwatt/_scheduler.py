"""A scheduler of your own."""

from collections.abc import Callable, Iterable
from typing import Literal

from ._native import Plan, Request, algorithms
from ._options import SearchOptions, listed
from .errors import InputError

Function = Callable[[Request, Plan], object]


class Scheduler:
    """A function of your own, with a name for its rows and perhaps a frequency step.

    The function takes a `Request` and a `Plan`, and calls `plan.place` at least once for each task. dagwatt checks
    each move, and works out the times, the energy, the reliability and the verdict. A bare function may stand
    wherever an algorithm is named. Wrap it in this class to rename it, or to have `frequency="soea"` or `"fa"` slow
    its tasks down as far as the target allows.

    >>> def first(request, plan):
    ...     for task in request.tasks_by_rank():
    ...         plan.place(task, 0)
    >>> Scheduler(first, frequency="soea")
    <Scheduler 'first+soea'>
    """

    def __init__(
        self, function: Function, name: str | None = None, frequency: Literal["max", "soea", "fa"] | None = None
    ) -> None:
        if not callable(function):
            raise TypeError(f"an algorithm is an id or a function of a request and a plan, but not {function!r}")
        if frequency not in (None, "max", "soea", "fa"):
            raise InputError(f"there is no frequency step {frequency!r}; choose max, soea or fa")
        own_name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
        self.function = function
        self.name = str(name or (f"{own_name}+{frequency}" if frequency else own_name))
        self.frequency = frequency

    def __repr__(self) -> str:
        return f"<Scheduler {self.name!r}>"


Algorithm = str | Function | Scheduler
Algorithms = Algorithm | Iterable[Algorithm] | None


class CompareOptions(SearchOptions, total=False):
    """As on the command line, `algorithm` is another name for `algorithms`."""

    algorithm: Algorithms


def checked(algorithm: Algorithm) -> str | Scheduler:
    return algorithm if isinstance(algorithm, str | Scheduler) else Scheduler(algorithm)


def all_checked(chosen: Algorithms) -> list[str | Scheduler]:
    """None stands for all of dagwatt's, and text may list several, as on the command line."""
    if chosen is None:
        return [name for name in algorithms() if name != "auto"]
    if isinstance(chosen, str):
        return [name.strip() for name in chosen.split(",")]
    return [checked(algorithm) for algorithm in listed(chosen)]
