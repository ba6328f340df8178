"""Reading, building, generating and converting projects."""

import io
import json
import pickle
import warnings

import networkx as nx
import numpy as np
import pytest
from common import BASE, DRONE, FIXTURES, HEFT, cli_text

import dagwatt

ONE_FILE = [
    path
    for path in sorted((FIXTURES / "formats").iterdir())
    if path.name.startswith(("diamond", "kitchen", "catalogue"))
]


@pytest.mark.filterwarnings("ignore::dagwatt.DagwattWarning")
@pytest.mark.parametrize("path", ONE_FILE, ids=lambda path: path.name)
def test_every_format_reads_as_on_the_command_line(path):
    assert dagwatt.read(path).to_json() == cli_text("convert", path)


@pytest.mark.filterwarnings("ignore::dagwatt.DagwattWarning")
def test_tables_and_options_read_as_on_the_command_line():
    tables = [FIXTURES / "formats" / name for name in ("tasks.csv", "edges.csv")]
    assert dagwatt.read(*tables).to_json() == cli_text("convert", *tables)
    dax = FIXTURES / "formats" / "diamond.dax"
    for options in [
        {"processors": 3, "heterogeneity": 1, "seed": 4, "bandwidth": 10},
        {"platform": "rk3399", "period": "30Hz", "fit": 10, "battery": "11.1Wh"},
        {"platform": FIXTURES / "boards" / "rk3399-microwatts.txt"},
    ]:
        assert dagwatt.read(dax, **options).to_json() == cli_text("convert", dax, **options)


def test_a_project_comes_from_a_link_bytes_an_open_file_or_a_dictionary():
    project = dagwatt.read(str(HEFT))
    text = HEFT.read_text()
    for source in [project.link(BASE), text.encode(), io.StringIO(text), io.BytesIO(text.encode()), json.loads(text)]:
        assert dagwatt.read(source) == project
    assert project.link(BASE, algorithm="heft", eta=0.9) + "\n" == cli_text(
        "link", HEFT, base=BASE, algorithm="heft", eta=0.9
    )


def test_what_an_import_assumes_is_a_warning_at_the_callers_line(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("task,time\nA,2\nB,3\n")
    with pytest.warns(dagwatt.DagwattWarning) as caught:
        project = dagwatt.read(path)
    assert {warning.filename for warning in caught} == {__file__}
    assert any(str(warning.message).startswith(f"{path}: no dependencies") for warning in caught)
    assert any(note.startswith("assumed: 8 processors") for note in project.notes)


def test_an_ambiguous_file_lists_options_that_settle_it():
    plan = b"task,best,worst,after\nA,2,3,\nB,4,9,A\n"
    with pytest.raises(dagwatt.InputError, match=r'fields = \[.*"worst=time"'):
        dagwatt.read(plan)
    with warnings.catch_warnings(action="ignore"):
        assert dagwatt.read(plan, fields={"worst": "time"}).to_dict()["tasks"][1]["time"] == 9


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: dagwatt.read("no such file.dax"), FileNotFoundError, "no such file.dax"),
        (lambda: dagwatt.read(b"{"), dagwatt.InputError, "not valid JSON"),
        (lambda: dagwatt.read(7), TypeError, "but got int"),
        (lambda: dagwatt.read(HEFT, procesors=4), TypeError, "did you mean 'processors'"),
        (lambda: dagwatt.read(HEFT, processors=-1), dagwatt.InputError, "processors: expected a whole number"),
        (lambda: dagwatt.build({"A": 1, "B": 1}, ["AB"], 2), dagwatt.InputError, r"must be \(from, to\)"),
        (lambda: dagwatt.build({"A": 1, "B": 1}, [("A", "B"), ("B", "A")], 2), dagwatt.InputError, "cycle"),
        (lambda: dagwatt.build({"A": 1}, [("A", "Z")], 2), dagwatt.InputError, '"Z"'),
        (lambda: dagwatt.build({"A": [1, float("nan")]}), dagwatt.InputError, "time of 'A'.* is nan"),
        (lambda: dagwatt.build({"A": 1}), dagwatt.InputError, "give processors"),
        (lambda: dagwatt.build({"A": 1}, processors=10**12), dagwatt.InputError, "256 processors"),
        (lambda: dagwatt.generate("tree"), dagwatt.InputError, "no generator"),
        (lambda: dagwatt.generate("fft", width=2), dagwatt.InputError, "only for the shape random"),
        (lambda: dagwatt.generate("random", size=2.5), dagwatt.InputError, "size is 2.5"),
        (lambda: dagwatt.generate("random", ccr="high"), dagwatt.InputError, "ccr is 'high'"),
        (lambda: dagwatt.generate("random", seed=-1), dagwatt.InputError, "seed is -1"),
        (lambda: dagwatt.from_networkx(nx.path_graph(3)), dagwatt.InputError, "undirected"),
        (lambda: dagwatt.read(HEFT).link("example.org"), dagwatt.InputError, "whole address"),
    ],
)
def test_bad_input_names_its_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_built_project_has_the_times_and_the_power_that_were_given():
    project = dagwatt.build(
        {"read": np.int64(8), "filter": {"dsp": 5}},
        [("read", "filter", 3)],
        [{"id": "cpu", "speed": 2, "static_power": 1, "capacitance": 2}, "dsp"],
    )
    result = dagwatt.schedule(project, "heft")
    assert result.makespan == 8 / 2 + 3 + 5
    assert result.energy == pytest.approx(4 * (1 + 2) + 5 * (0.6 + 1))
    assert result.fault_rates_assumed
    rows = np.array([[2, 4], [3, 3]])
    assert dagwatt.schedule(dagwatt.build(dict(enumerate(rows)), [(0, 1)]), "heft").makespan == 2 + 3


def test_generate_gives_the_command_lines_project():
    options = {
        "size": 30,
        "processors": 3,
        "ccr": 5,
        "heterogeneity": 1,
        "width": 2,
        "out_degree": 2,
        "seed": 2**64 - 1,
    }
    assert dagwatt.generate("random", **options).to_json() == cli_text("generate", "random", **options)


def test_networkx_sees_a_connected_graph_with_the_ccr():
    graph = dagwatt.to_networkx(dagwatt.generate("random", size=80, processors=4, ccr=5))
    assert nx.is_directed_acyclic_graph(graph) and nx.is_weakly_connected(graph)
    computation = np.mean([time for _, time in graph.nodes(data="time")])
    assert np.mean([time for *_, time in graph.edges(data="time")]) / computation == pytest.approx(5)


@pytest.mark.filterwarnings("ignore::dagwatt.DagwattWarning")
@pytest.mark.parametrize("path", [HEFT, DRONE, FIXTURES / "v3" / "system.json", FIXTURES / "v2" / "exercise.json"])
def test_a_project_comes_back_whole_from_networkx_and_from_a_pickle(path):
    project = dagwatt.read(path)
    assert dagwatt.from_networkx(dagwatt.to_networkx(project)).to_json() == project.to_json()
    assert pickle.loads(pickle.dumps(project)) == project


def test_an_edit_in_networkx_counts():
    graph = dagwatt.to_networkx(dagwatt.build({"A": [2, 4], "B": [3, 3]}))
    graph.add_node("C", time=[1, 1])
    graph.add_edges_from([("A", "B"), ("B", "C")], time=50)
    assert dagwatt.schedule(dagwatt.from_networkx(graph), "heft").makespan == 2 + 3 + 1


def test_anyones_graph_is_read_by_its_attributes():
    graph = nx.DiGraph()
    graph.add_nodes_from([(0, {"weight": np.float32(2)}), ((1, 1), {"weight": 3}), (5, {"weight": 4})])
    graph.add_weighted_edges_from([(5, 0, 7), (0, (1, 1), 1)])
    with pytest.warns(dagwatt.DagwattWarning, match="assumed"):
        file = dagwatt.from_networkx(graph, processors=2).to_dict()
    assert [(task["id"], task["time"]) for task in file["tasks"]] == [("0", 2), ("(1, 1)", 3), ("5", 4)]
    assert {(edge["from"], edge["to"], edge["time"]) for edge in file["edges"]} == {("5", "0", 7), ("0", "(1, 1)", 1)}
