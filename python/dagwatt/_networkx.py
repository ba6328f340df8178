"""To and from NetworkX, which is imported only when it is needed."""

from typing import TYPE_CHECKING, Any, Unpack

from ._options import ReadOptions
from ._project import Project, inner
from ._reading import read

if TYPE_CHECKING:
    import networkx

# The attribute of a graph that holds what nodes and edges do not.
REST = "dagwatt"


def to_networkx(project: Project) -> "networkx.DiGraph[Any]":
    """Return the task graph, with each task's and edge's fields, such as `time`, as its attributes.

    The processors and the rest of the project go along in `graph.graph["dagwatt"]`, for `from_networkx`.
    """
    import networkx

    inner(project)
    file = project.to_dict()
    tasks, edges = file.pop("tasks"), file.pop("edges", [])
    ends = [(edge.pop("from"), edge.pop("to")) for edge in edges]
    graph = (networkx.DiGraph if len(set(ends)) == len(ends) else networkx.MultiDiGraph)(name=project.name)
    graph.graph[REST] = {**file, "edges": ends}
    graph.add_nodes_from((task.pop("id"), task) for task in tasks)
    graph.add_edges_from((*pair, {"time": 0, **edge}) for pair, edge in zip(ends, edges, strict=True))
    return graph


def from_networkx(graph: "networkx.DiGraph[Any]", **options: Unpack[ReadOptions]) -> Project:
    """Make a project of a directed graph. Each node's id is `str(node)`.

    Attributes are read like the fields of a file, so `weight`, `time` or `cost` is a time. The options are those
    of `read`, such as `processors=4` or `fields={"work": "time"}`.
    """
    if not is_graph(graph):
        raise TypeError(f"expected a NetworkX graph, but got {type(graph).__name__}")
    nodes = [{**fields, "id": str(node)} for node, fields in graph.nodes(data=True)]
    edges = [(str(one), str(other), fields) for one, other, fields in graph.edges(data=True)]
    if REST in graph.graph and graph.is_directed():
        # NetworkX keeps edges by their first task, and their order can decide a tie.
        places = {tuple(ends): place for place, ends in enumerate(graph.graph[REST]["edges"])}
        edges.sort(key=lambda edge: places.get(edge[:2], len(places)))
        links = [{**fields, "from": one, "to": other} for one, other, fields in edges]
        return read({**graph.graph[REST], "name": graph.name, "tasks": nodes, "edges": links}, **options)
    links = [{**fields, "source": one, "target": other} for one, other, fields in edges]
    return read({"directed": graph.is_directed(), "graph": graph.graph, "nodes": nodes, "edges": links}, **options)


def is_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "nodes")
