"""Sweeps: their rows, their summary, executors, and stopping them."""

import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pandas as pd
import pytest
from common import FIXTURES, HEFT, ROOT, broken, cli, earliest_finish
from distributed import Client, LocalCluster
from scipy import stats

import dagwatt

GRID = {"size": [12, 30], "processors": 3, "ccr": [0.1, 5], "instances": 6, "seed": 40}
NAMES = ["heft", "cpop", "heft+soea", "mert"]


def test_the_rows_and_the_summary_are_the_command_lines():
    rows = dagwatt.sweep("random", NAMES, **GRID)
    assert len(rows) == 2 * 2 * 6 * 4
    assert rows == cli("sweep", "random", algorithm=NAMES, **GRID)
    assert rows.means == cli("sweep", "random", algorithm=NAMES, summary=True, **GRID)
    assert rows.pairs == cli("sweep", "random", algorithm=NAMES, pairs=True, **GRID)
    copy = pickle.loads(pickle.dumps(rows))
    assert (copy, copy.means) == (rows, rows.means)


def test_the_summary_is_what_pandas_and_scipy_make_of_the_rows():
    rows = dagwatt.sweep("random", NAMES, eta=0.998, **GRID)
    table = pd.DataFrame(rows)
    assert 0 < table["meets_request"].sum() < len(table)
    groups = table.groupby(["size", "ccr", "algorithm"])
    assert len(rows.means) == len(groups)
    for means in rows.means:
        group = groups.get_group((means["size"], means["ccr"], means["algorithm"]))
        assert (means["runs"], means["missed"]) == (6, (~group["meets_request"]).sum())
        for figure in ("makespan", "slr", "speed_up", "energy", "makespan_gap", "energy_gap"):
            assert means[figure] == pytest.approx(group[figure].mean())
            assert means[f"{figure}_ci95"] == pytest.approx(stats.t.ppf(0.975, 5) * group[figure].sem(), rel=1e-5)

    wide = table.pivot(index="instance", columns="algorithm")
    assert len(rows.pairs) == 2 * 4 * 3
    for pair in rows.pairs:
        own, other = pair["algorithm"], pair["against"]
        gain = (wide[pair["figure"]][other] - wide[pair["figure"]][own]).round(6)
        assert [pair["better"], pair["equal"], pair["worse"]] == [(gain > 0).sum(), (gain == 0).sum(), (gain < 0).sum()]
        is_unfair = wide["meets_request"][other] & ~wide["meets_request"][own]
        assert pair["better_by_missing"] == ((gain > 0) & is_unfair).sum()
    assert any(pair["better_by_missing"] for pair in rows.pairs)


def test_files_projects_and_graphs_mix_and_a_bad_file_does_not_stop_them(tmp_path):
    (tmp_path / "cut.json").write_text(HEFT.read_text()[:99])
    project = dagwatt.read(HEFT)
    graphs = iter([HEFT, tmp_path / "cut.json", tmp_path / "gone.json", project, dagwatt.to_networkx(project)])
    with pytest.warns(dagwatt.DagwattWarning, match="is unreadable") as caught:
        rows = dagwatt.sweep(graphs, "heft")
    assert len(caught) == 2
    assert [row["makespan"] for row in rows] == [80, None, None, 80, 80]
    assert "cut off" in rows[1]["remark"] and rows[2]["verdict"] == "unreadable"
    assert [(means["runs"], means["makespan"]) for means in rows.means] == [(3, 80)]


@pytest.mark.filterwarnings("ignore::dagwatt.DagwattWarning")
def test_files_take_the_command_lines_grid():
    files = [FIXTURES / "formats" / "diamond.stg", HEFT, FIXTURES / "formats" / "diamond.dax"]
    grid = {"processors": [2, 3], "heterogeneity": [0, 1], "instances": 2, "seed": 8}
    rows = dagwatt.sweep(files, "heft", **grid)
    assert rows == cli("sweep", *files, algorithm="heft", status=2, **grid)
    # The second has three processors of its own.
    assert [row["verdict"] for row in rows] == ["valid"] * 6 + ["unreadable"] * 6 + ["valid"] * 6
    assert [(means["processors"], means["runs"]) for means in rows.means] == [(2, 2), (2, 4), (3, 2), (3, 4)]


def test_a_run_that_gives_no_schedule_has_a_row_and_a_warning():
    with pytest.warns(dagwatt.DagwattWarning, match="eafts\\+soea failed on graph 1.*SOEA needs one copy"):
        rows = dagwatt.sweep(HEFT, ["eafts+soea", "eafts"], eta=1.005)
    assert [row["verdict"] for row in rows] == ["failed", "valid"]


@pytest.mark.parametrize(
    ("graphs", "algorithms", "options", "words"),
    [
        ("randm", "heft", {}, "neither a file nor one of"),
        ("random", ["heft", "heft"], {}, "named twice"),
        ("random", [], {}, "at least one algorithm"),
        ("random", "heft", {"eta": -1}, "eta is -1"),
        ("random", "heft", {"ccr": [1, 1]}, "twice"),
        ("random", "heft", {"instances": 0}, "instances"),
        ("random", "heft", {"bounds": "fast"}, "none, quick or search"),
        ("fft", "heft", {"size": [3, 50]}, "20,000 tasks"),
        (HEFT, "heft", {"ccr": 1}, "only for a shape"),
    ],
)
def test_what_would_fail_on_every_graph_is_refused_before_any_runs(graphs, algorithms, options, words):
    with pytest.raises(dagwatt.InputError, match=words):
        dagwatt.iter_sweep(graphs, algorithms, **options)


@pytest.fixture(params=["threads", "fork", "spawn", "dask"])
def executor(request):
    if request.param == "dask":
        cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
        with cluster, Client(cluster) as client:
            yield client.get_executor()
    elif request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    else:
        with ProcessPoolExecutor(2, multiprocessing.get_context(request.param)) as pool:
            yield pool


def test_any_executor_gives_the_rows_of_one_process(executor):
    algorithms = ["heft", "frontier", dagwatt.Scheduler(earliest_finish, frequency="soea")]
    projects = [HEFT, dagwatt.generate("gauss", size=5, processors=3, ccr=2)]
    for graphs, options in [("random", GRID), (projects, {"deadline": 5000, "effort": 0.1})]:
        here = dagwatt.sweep(graphs, algorithms, **options)
        there = dagwatt.sweep(graphs, algorithms, executor=executor, **options)
        assert (there, there.means, there.pairs) == (here, here.means, here.pairs)
    with pytest.raises(KeyError, match="a bug of my own") as caught:
        dagwatt.sweep("random", broken, executor=executor, **GRID)
    assert caught.value.__notes__ == ["in the sweep's graph 1 (random, seed 40)"]


def test_graphs_are_taken_only_a_little_ahead_of_the_rows():
    project, taken = dagwatt.read(HEFT), []

    def endless():
        while True:
            taken.append(None)
            yield project

    with ThreadPoolExecutor(2) as pool:
        running = dagwatt.iter_sweep(endless(), "heft", executor=pool)
        for done in range(1, 3000):
            assert next(running)["instance"] == done and len(taken) <= done + 1000
        running.close()
    assert running.means[0]["runs"] == 2999


# Each would take many minutes.
LONG_CALLS = [
    "dagwatt.schedule(dagwatt.generate('fft', size=7), 'frontier', fastest=True, effort=1000)",
    "dagwatt.compare(dagwatt.generate('fft', size=7), 'frontier', platform='rk3588', fastest=True, effort=1000)",
    "dagwatt.sweep('fft', 'frontier', size=7, fastest=True, effort=1000)",
    "dagwatt.sweep('random', 'heft', instances=10**9)",
]


@pytest.mark.parametrize("call", LONG_CALLS)
def test_another_thread_runs_during_a_long_call_and_ctrl_c_ends_it(call):
    # The timer prints only if the GIL is released, and the process ends only once every thread has stopped.
    script = f"""
import dagwatt, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, lambda: print("ticking", flush=True)).start()
{call}
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as child:
        watchdog = threading.Timer(60, child.kill)
        watchdog.start()
        assert child.stdout.readline() == "ticking\n"
        child.send_signal(signal.SIGINT)
        assert child.stderr.read().endswith("KeyboardInterrupt\n")
        child.wait()
        watchdog.cancel()
    assert child.returncode == -signal.SIGINT


def test_the_example_study_runs_from_another_folder(tmp_path):
    done = subprocess.run(
        [sys.executable, "-W", "error::UserWarning", ROOT / "examples" / "study.py"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    counts = next(line for line in done.stdout.splitlines() if "energy_delay+soea" in line).split()[3:6]
    assert sum(map(int, counts)) == 400
    assert (tmp_path / "study.png").read_bytes().startswith(b"\x89PNG")
