"""Running algorithms over many graphs."""

from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from typing import Any, Unpack

from . import _native
from ._executing import LEAD_OF_EXECUTOR, on_all_cores, on_executor
from ._graphs import Graph, Graphs, graphs_of
from ._options import Bounds, given, to_json
from ._scheduler import Algorithms, CompareOptions, Scheduler, all_checked
from .errors import InputError, warn_of

Row = dict[str, Any]
Values = float | Iterable[float] | None

FACTORS = ("size", "processors", "ccr", "heterogeneity", "width", "out_degree")


class SweepOptions(CompareOptions, total=False):
    """A request, the grid, and how to run it."""

    size: Values
    processors: Values
    ccr: Values
    heterogeneity: Values
    width: Values
    out_degree: Values
    instances: int | None
    seed: int | None
    bounds: Bounds | None
    executor: Executor | None


class Sweep(Iterator[Row]):
    """The rows of `iter_sweep`, as they come. It keeps none of them, but only their summary so far."""

    def __init__(self, results: Generator[tuple[str, list[str]], None, None], names: list[str]) -> None:
        self._summary = _native.Summary(names)
        self._rows = rows_of(results, self._summary)

    def __next__(self) -> Row:
        return next(self._rows)

    def close(self) -> None:
        """Stop the runs that are left."""
        self._rows.close()

    @property
    def means(self) -> list[Row]:
        """A row for each algorithm and combination, with each figure's mean and its 95% interval, as `_ci95`."""
        return self._summary.means()

    @property
    def pairs(self) -> list[Row]:
        """On how many graphs each algorithm is better than each other, equal or worse, in makespan and in energy."""
        return self._summary.pairs()


class Rows(list[Row]):
    """The rows of `sweep`, with their summary in `means` and `pairs`, as a `Sweep` has it.

    `pandas.DataFrame` takes each of the three as it is.
    """

    means: list[Row]
    pairs: list[Row]


def sweep(graphs: Graphs, algorithms: Algorithms = None, **options: Unpack[SweepOptions]) -> Rows:
    """Run algorithms over many graphs, and return a row for each run, as `dagwatt sweep --json` prints them.

    `graphs` is a shape's id or a list of them. `size`, `processors`, `ccr`, `heterogeneity`, `width` and `out_degree`
    then each take a number or a list, and every combination gets `instances` graphs, 30 by default. Their seeds
    count up from `seed`. `graphs` may instead be a folder, or any iterable of paths, projects or NetworkX graphs.
    Files and graphs take lists of `processors` and `heterogeneity`, where they leave those open. A file that cannot
    be read, or a run that gives no schedule, has a row that says so, and gives a warning.

    dagwatt's algorithms run on all cores. If one of the `algorithms` is your own, everything runs in the calling
    thread. Pass any `concurrent.futures` `executor` to use processes or a cluster; the rows are the same.
    `bounds` is as for `check`, but "quick" by default. The other options are the request, as for `schedule`.

    >>> rows = sweep("random", ["heft", "cpop"], size=20, processors=4, ccr=[0.1, 10], instances=5)
    >>> len(rows), len(rows.means)
    (20, 4)
    """
    running = iter_sweep(graphs, algorithms, **options)
    try:
        rows = Rows(running)
    finally:
        running.close()
    rows.means, rows.pairs = running.means, running.pairs
    return rows


def iter_sweep(graphs: Graphs, algorithms: Algorithms = None, **options: Unpack[SweepOptions]) -> Sweep:
    """Like `sweep`, but give each row as it comes, so that memory does not grow and an interrupted run keeps its rows.

    >>> running = iter_sweep("random", "heft", size=20, instances=1_000_000)
    >>> next(running)["seed"]
    1
    >>> running.close()
    """
    request = given(options, SweepOptions.__annotations__)
    executor, bounds = request.pop("executor", None), request.pop("bounds", "quick")
    grid = {name: request.pop(name) for name in (*FACTORS, "instances", "seed") if name in request}
    if "processors" in grid and "platform" in request:
        raise InputError("a platform has its own processors, so give either processors or platform")
    chosen = all_checked(request.pop("algorithm", algorithms))
    flags = to_json(request)
    _native.check_sweep(flags, chosen, bounds)
    numbered = enumerate(graphs_of(graphs, **grid), start=1)
    calls = (partial(run_graph, number, graph, flags, chosen, bounds) for number, graph in numbered)
    if executor is not None:
        results = on_executor(calls, executor, LEAD_OF_EXECUTOR)
    elif any(isinstance(algorithm, Scheduler) for algorithm in chosen):
        # Threads would only take turns at the GIL, and the function may not be written for them.
        results = (call() for call in calls)
    else:
        results = on_all_cores(calls)
    return Sweep(results, [name if isinstance(name, str) else name.name for name in chosen])


def run_graph(
    number: int,
    graph: Graph,
    flags: str,
    algorithms: list[str | Scheduler],
    bounds: str,
    poll: Callable[[], None] | None = None,
) -> tuple[str, list[str]]:
    """What an executor runs. It is a plain function so that it can be pickled."""
    return _native.run_graph(number, graph, flags, algorithms, bounds, poll)


def rows_of(
    results: Generator[tuple[str, list[str]], None, None], summary: _native.Summary
) -> Generator[Row, None, None]:
    try:
        for runs, notes in results:
            rows = summary.add(runs)
            if notes or any(row["makespan"] is None for row in rows):
                warn_of(notes + list(dict.fromkeys(failure(row) for row in rows if row["makespan"] is None)))
            yield from rows
    finally:
        results.close()


def failure(row: Row) -> str:
    place = f"graph {row['instance']} ({row['graph']})"
    subject = f"{place} is unreadable" if row["verdict"] == "unreadable" else f"{row['algorithm']} failed on {place}"
    return f"{subject}: {row['remark']}"
