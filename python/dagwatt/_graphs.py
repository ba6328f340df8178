"""The graphs of a sweep. Each is made or read only when its turn comes."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any

from . import _native
from ._building import numbers
from ._networkx import from_networkx, is_graph
from ._options import Path, ReadOptions, whole
from ._project import Project
from ._reading import is_link, name_of, read
from .errors import InputError

Graphs = Path | Project | Iterable[Any]
# A recipe, a project, or an instance with its project or with the reason that it has none.
Graph = str | _native.Project | tuple[str, _native.Project | str]


def graphs_of(graphs: Graphs, instances: int | None = None, seed: int = 1, **factors: Any) -> Iterable[Graph]:
    """Check the arguments at once, and leave the graphs for later."""
    grid = numbers(**factors), None if instances is None else whole("instances", instances), whole("seed", seed)
    if isinstance(graphs, str) and not (graphs in _native.SHAPES or is_link(graphs) or os.path.exists(graphs)):
        raise InputError(f"{graphs!r} is neither a file nor one of {', '.join(_native.SHAPES)}")
    if isinstance(graphs, str | os.PathLike) and os.path.isdir(graphs):
        graphs = sorted(entry.path for entry in os.scandir(graphs) if entry.is_file() and entry.name[0] != ".")
    if isinstance(graphs, str | os.PathLike | Project | bytes | Mapping) or is_graph(graphs):
        graphs = [graphs]
    if isinstance(graphs, list | tuple) and graphs and all(graph in _native.SHAPES for graph in graphs):
        return _native.Recipes(list(graphs), *grid)
    return given_graphs(graphs, _native.FileGrid(*grid), is_varied=bool(factors))


def given_graphs(graphs: Iterable[Any], grid: _native.FileGrid, is_varied: bool) -> Iterator[Graph]:
    numbering = count(1)
    for graph in graphs:
        if isinstance(graph, Project) and is_varied:
            raise InputError("a project has its processors and times already; to vary those, pass its file")
        for _ in range(grid.graphs_per_file()):
            number = next(numbering)
            yield graph._inner if isinstance(graph, Project) else opened(graph, number, grid)


def opened(graph: Any, number: int, grid: _native.FileGrid) -> Graph:
    name = (graph.name or "graph") if is_graph(graph) else name_of(graph)
    instance, processors, heterogeneity, seed = grid.instance(number, name)
    options = ReadOptions(processors=processors, heterogeneity=heterogeneity, seed=seed)
    try:
        project = from_networkx(graph, **options) if is_graph(graph) else read(graph, **options)
        return grid.confirmed(instance, project._inner, project.notes), project._inner
    except (InputError, OSError) as error:
        return instance, str(error)
