"""schedule, check and compare, with dagwatt's algorithms and with one's own."""

import math
import pickle
import traceback
from xml.etree import ElementTree

import pandas as pd
import pytest
from common import BASE, DRONE, FIXTURES, HEFT, broken, cli, cli_text, earliest_finish

import dagwatt

SCHEDULE = FIXTURES / "schedules" / "heft.csv"


@pytest.fixture
def project():
    return dagwatt.read(HEFT)


@pytest.mark.filterwarnings("ignore::dagwatt.DagwattWarning")
@pytest.mark.parametrize(
    ("path", "options"),
    [
        *((HEFT, {"algorithm": name, "reliability": 0.95}) for name in dagwatt.algorithms()),
        (HEFT, {"algorithm": "heft+soea", "reliability": "90%"}),
        (HEFT, {"algorithm": "mert", "ell": 3, "alpha": 0.5, "frequency": "max"}),
        (HEFT, {"algorithm": "frontier", "deadline": 90, "failure_probability": 0.01, "effort": 0.1}),
        (HEFT, {"fastest": True, "no_replicas": True}),
        (HEFT, {"platform": "rk3399", "period": "5Hz", "failures_per_hour": "ASIL-B", "battery": "2Wh", "fit": 50}),
        (HEFT, {"platform": "rk3399", "energy_budget": "90mJ", "effort": 0.1}),
        (DRONE, {"recovery": "standby", "effort": 0.05}),
        (FIXTURES / "v3" / "system.json", {"algorithm": "heft"}),
    ],
    ids=str,
)
def test_a_result_is_the_command_lines_to_the_last_digit(path, options):
    result = dagwatt.schedule(dagwatt.read(path), **options)
    assert result.to_dict() == cli("schedule", path, **options)
    assert result.svg() + "\n" == cli_text("chart", "gantt", path, **options)


def test_a_missed_request_warns_and_an_unreachable_one_raises(project):
    with pytest.warns(dagwatt.DagwattWarning, match="misses the target"):
        result = dagwatt.schedule(project, "heft", reliability=0.9995)
    assert not result.meets_target and "MISSES" in repr(result)
    with pytest.warns(dagwatt.DagwattWarning, match="deadline of 50"):
        dagwatt.schedule(project, "mert", deadline=50)
    with pytest.warns(dagwatt.DagwattWarning, match="give it as failure_probability"):
        dagwatt.schedule(project, reliability=1e-7)
    with pytest.raises(dagwatt.UnreachableError, match="no schedule reaches"):
        dagwatt.schedule(project, reliability=1)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"algorithm": "hefty"}, dagwatt.InputError, "no algorithm"),
        ({"algorithm": 3}, TypeError, "an id or a function"),
        ({"algorithm": "heft+soea", "frequency": "fa"}, dagwatt.InputError, "names its frequency step"),
        ({"relability": 0.9}, TypeError, "did you mean 'reliability'"),
        ({"reliability": 2}, dagwatt.InputError, "not a reliability"),
        ({"reliability": 0.9, "eta": 1}, dagwatt.InputError, "either reliability or eta"),
        ({"deadline": math.nan}, dagwatt.InputError, "deadline is nan"),
        ({"deadline": -1}, dagwatt.InputError, "deadline is -1"),
        ({"eta": "high"}, dagwatt.InputError, "eta: expected a finite number"),
        ({"platform": "z80"}, dagwatt.InputError, "no platform"),
    ],
)
def test_a_bad_option_names_its_cause(project, options, error, words):
    with pytest.raises(error, match=words):
        dagwatt.schedule(project, **options)


def test_check_takes_slots_a_table_a_result_or_a_file(project):
    table = pd.read_csv(SCHEDULE)
    checks = [dagwatt.check(project, slots, eta=0.9) for slots in (table.to_dict("records"), table, SCHEDULE)]
    assert [check.to_dict() for check in checks] == [cli("check", HEFT, SCHEDULE, eta=0.9)] * 3
    check = dagwatt.check(project, dagwatt.schedule(project, "heft", eta=0.9), bounds="none")
    # The HEFT paper's example: its critical path at the least times is 41, and its best processor takes 127.
    assert (bool(check), check.makespan, check.slr, check.speed_up) == (True, 80, 80 / 41, 127 / 80)
    assert (check.makespan_gap, check.energy_gap) == (None, None)


def test_an_invalid_schedule_is_a_verdict_that_draws_its_faults(project):
    slots = pd.read_csv(SCHEDULE).drop(columns="finish").to_dict("records")
    slots[-1]["start"] = 70
    check = dagwatt.check(project, slots)
    assert (check.valid, bool(check), check.makespan) == (False, False, None)
    assert [violation["kind"] for violation in check.violations] == ["early_start"]
    assert "data-violation" in check.svg()
    assert {violation["kind"] for violation in dagwatt.check(project, []).violations} == {"missing_task"}


def test_compare_gives_the_command_lines_rows(project):
    assert dagwatt.compare(project, deadline=100) == cli("compare", HEFT, deadline=100)
    rows = dagwatt.compare(project, algorithm=["heft", earliest_finish], eta=0.9)
    assert list(pd.DataFrame(rows)["algorithm"]) == ["heft", "earliest_finish"]


def test_a_scheduler_sees_the_project_and_is_timed_and_costed_by_the_equations():
    processors = [{"id": name, "static_power": 0.5, "exponent": 3, "fault_rate": 1e-4} for name in ("P", "Q")]
    project = dagwatt.build({"A": [2, 4], "B": [None, 6]}, [("A", "B", 5)], processors)

    def mine(request, plan):
        assert (request.task_count(), request.processor_count(), request.tasks_by_rank()) == (2, 2, [0, 1])
        assert (request.task_id(1), request.processor_id(1), request.hosts(1)) == ("B", "Q", [1])
        assert (request.predecessors(1), request.successors(0)) == ([(0, 5)], [(1, 5)])
        assert (request.transfer((0, 1), (0, 1)), request.transfer((0, 1), (1, 1))) == ((5, 0), (0, 0))
        assert (request.deadline(), request.energy_budget(), request.recovery()) == (30, None, "replicas")
        assert request.allowed_hazard() == pytest.approx(-math.log(0.9))
        assert (request.cost(0, 1, 0.5).duration, request.cost(0, 0).hazard) == (8, 2e-4)
        assert plan.place(0, 0) == 2
        assert plan.finish_time(1, 1) == 2 + 5 + 6
        plan.place(1, 1, frequency=0.5)

    result = dagwatt.schedule(project, mine, reliability=0.9, deadline=30)
    assert (result.algorithm, result.makespan) == ("mine", 2 + 5 + 12)
    assert result.energy == pytest.approx(2 * (0.5 + 1) + 12 * (0.5 + 0.5**3))


def test_a_frequency_step_follows_a_scheduler_as_it_does_heft(project):
    slots = sorted(dagwatt.schedule(project, "heft", eta=0.9).slots, key=lambda slot: slot["start"])

    def replay(request, plan):
        for slot in slots:
            plan.place(int(slot["task"][1:]) - 1, int(slot["processor"][1:]) - 1)

    ours = dagwatt.schedule(project, dagwatt.Scheduler(replay, frequency="soea"), eta=0.9)
    assert ours.algorithm == "replay+soea"
    assert ours.energy == pytest.approx(dagwatt.schedule(project, "heft+soea", eta=0.9).energy)
    assert ours.energy < dagwatt.schedule(project, replay, eta=0.9).energy


def test_a_schedulers_exception_comes_back_with_its_traceback(project):
    for call in (dagwatt.schedule, dagwatt.compare, dagwatt.sweep):
        with pytest.raises(KeyError, match="a bug of my own") as caught:
            call(project, broken)
        assert traceback.extract_tb(caught.value.__traceback__)[-1].name == "broken"


@pytest.mark.parametrize(
    ("scheduler", "error", "words"),
    [
        (lambda request, plan: plan.place(1, 0), dagwatt.InputError, 'predecessor "T1" must be placed first'),
        (lambda request, plan: plan.place(0, 0, 7), dagwatt.InputError, "no frequency 7"),
        (lambda request, plan: plan.place(0, -1), IndexError, "no processor -1"),
        (lambda request, plan: request.hosts(10), IndexError, "no task 10"),
        (lambda request, plan: plan.place(0, 0), dagwatt.InputError, '"T2" was not placed'),
        (dagwatt.Scheduler(earliest_finish, "heft+soea"), dagwatt.InputError, "built-in"),
    ],
)
def test_a_move_that_breaks_the_model_is_refused(project, scheduler, error, words):
    with pytest.raises(error, match=words):
        dagwatt.schedule(project, scheduler)


def test_a_scheduler_may_call_dagwatt_and_keep_its_arguments(project):
    kept = []

    def nosy(request, plan):
        kept.extend([request, plan, dagwatt.schedule(project, "heft").makespan])
        earliest_finish(request, plan)

    result = dagwatt.schedule(project, nosy)
    request, plan, inner = kept
    assert (request.task_id(9), inner) == ("T10", 80)
    plan.place(9, 0)
    assert len(result.slots) == 10


def test_results_pickle_show_as_svg_and_link_to_themselves(project):
    ours, theirs = dagwatt.schedule(project, earliest_finish, eta=0.9), dagwatt.schedule(project, "eafts", eta=1.005)
    check = dagwatt.check(project, SCHEDULE, eta=0.9)
    for value in (project, ours, theirs, check):
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value and copy._repr_svg_() == value._repr_svg_()
        assert ElementTree.fromstring(value._repr_svg_()).tag.endswith("svg")
    assert cli("schedule", theirs.link(BASE)) == theirs.to_dict()
    for value in (ours, check):
        linked = cli("check", value.link(BASE))
        assert (linked["makespan"], linked["meets_request"]) == (value.makespan, True)
