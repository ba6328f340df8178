"""What `schedule` and `check` return."""

import dataclasses
from dataclasses import dataclass, field
from typing import Any, NotRequired, TypedDict

from ._options import to_json
from ._project import Project


class Slot(TypedDict):
    """One copy of a task. `frequency` is a share of full speed."""

    task: str
    job: NotRequired[int]
    processor: str
    frequency: float
    mhz: NotRequired[float]
    start: float
    finish: float
    run_probability: NotRequired[float]


class Violation(TypedDict):
    """A rule that a schedule breaks. `message` says which in words."""

    kind: str
    message: str
    tasks: list[str]
    processor: str | None
    start: float | None
    finish: float | None


@dataclass(frozen=True)
class Origin:
    """What a result needs in order to draw itself and give its link."""

    project: Project
    flags: str
    is_built_in: bool


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """A schedule and its figures, under the names of `dagwatt schedule --json`. A field that does not apply is None.

    A schedule that misses the target or a limit is still a result, and its `shortfall` says what is missed.
    A notebook shows it as a Gantt chart.
    """

    algorithm: str
    target: float
    target_failure_probability: float
    meets_target: bool
    meets_deadline: bool | None = None
    deadline: float | None = None
    hyperperiod: float | None = None
    makespan: float
    energy: float
    recovery: str | None = None
    worst_energy: float | None = None
    reliability: float
    failure_probability: float
    idle_energy: float | None = None
    transfer_energy: float | None = None
    chains: dict[str, float] | None = None
    failures_per_hour: float | None = None
    fault_rates_assumed: bool | None = None
    time_unit_assumed: bool | None = None
    left_out: list[str] | None = None
    average_power: float | None = None
    battery_hours: float | None = None
    clocks: dict[str, float] | None = None
    units: dict[str, str] | None = None
    energy_lower_bound: float | None = None
    makespan_lower_bound: float | None = None
    ell: int | None = None
    alpha: float | None = None
    theta: float | None = None
    shortfall: str | None = None
    slots: list[Slot]
    _origin: Origin = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Return what `dagwatt schedule --json` prints."""
        return public_fields(self)

    def svg(self, *, wide: bool = False) -> str:
        """Draw the Gantt chart, for one column of a paper or, if `wide`, for both."""
        is_standby = self.recovery == "standby"
        return self._origin.project._inner.gantt(self._origin.flags, is_standby, to_json(self.slots), wide)

    def link(self, base: str) -> str:
        """Return a link that shows this schedule in the page that is hosted at `base`."""
        schedule = None if self._origin.is_built_in else to_json(self.to_dict()).encode()
        return self._origin.project._link(base, self._origin.flags, schedule)

    def _repr_svg_(self) -> str:
        return self.svg(wide=True)

    def __repr__(self) -> str:
        figures = f"makespan={self.makespan:g}, energy={self.energy:g}, reliability={self.reliability}"
        return f"<Result of {self.algorithm}: {figures}, {'MISSES' if self.shortfall else 'meets'} the request>"


@dataclass(frozen=True, repr=False, kw_only=True)
class Check:
    """The verdict on a schedule, under the names of `dagwatt check --json`. Only a valid schedule has figures.

    It is true if the schedule is valid and meets the request. A notebook shows it as a Gantt chart, with any
    violations numbered.
    """

    name: str | None = None
    verdict: str
    valid: bool
    meets_request: bool
    rounded: bool
    violations: list[Violation]
    notes: list[str]
    energy_gap: float | None = None
    makespan_gap: float | None = None
    slr: float | None = None
    speed_up: float | None = None
    meets_target: bool | None = None
    makespan: float | None = None
    energy: float | None = None
    reliability: float | None = None
    result: Result | None
    """All the figures of a valid schedule, with its bounds and its slots."""
    _origin: Origin = field(compare=False)
    _schedule: bytes = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Return what `dagwatt check --json` prints."""
        fields = public_fields(self)
        return {**fields.pop("result").to_dict(), **fields} if self.result else fields

    def svg(self, *, wide: bool = False) -> str:
        """Draw the Gantt chart, for one column of a paper or, if `wide`, for both."""
        return self._origin.project._inner.given_gantt(self._origin.flags, self._schedule, wide)

    def link(self, base: str) -> str:
        """Return a link that shows this schedule in the page that is hosted at `base`."""
        return self._origin.project._link(base, self._origin.flags, self._schedule)

    def _repr_svg_(self) -> str:
        return self.svg(wide=True)

    def __bool__(self) -> bool:
        return self.meets_request

    def __repr__(self) -> str:
        if self.result is None:
            return f"<Check: invalid; {self.violations[0]['message']}>"
        words = self.result.shortfall or f"{self.verdict}, and meets the request"
        return f"<Check: {words}; makespan={self.makespan:g}, energy={self.energy:g}>"


def public_fields(value: Result | Check) -> dict[str, Any]:
    names = (own.name for own in dataclasses.fields(value) if not own.name.startswith("_"))
    return {name: getattr(value, name) for name in names if getattr(value, name) is not None}


def check_of(printed: dict[str, Any], origin: Origin, schedule: bytes) -> Check:
    """In the JSON, a result's fields stand beside those of the verdict."""

    def fields_of(kind: type[Result | Check]) -> dict[str, Any]:
        return {own.name: printed[own.name] for own in dataclasses.fields(kind) if own.name in printed}

    result = Result(**fields_of(Result), _origin=origin) if printed["valid"] else None
    return Check(**fields_of(Check), result=result, _origin=origin, _schedule=schedule)
