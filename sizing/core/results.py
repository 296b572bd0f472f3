"""What sizing returns: values, checks and warnings, beside the record of dimensions."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Generic, Literal, NamedTuple, TypeVar

from gearwright.sizing.core.design import Design
from gearwright.sizing.core.plots import Plot
from gearwright.sizing.core.quantities import Quantity, newton_metres, rpm, unit_of
from gearwright.sizing.core.working import WorkedStep

Record = TypeVar("Record", covariant=True)
Plain = TypeVar("Plain", "Check", WorkedStep)
Value = Quantity | int | str
Subject = Literal[
    "gear", "stage", "chain", "shaft", "seat", "shaft end", "housing",
    "worm drive", "sun's shaft", "spindle", "socket", "limiter",
]  # fmt: skip


@dataclass(frozen=True)
class Cure:
    """One change to a design that eases a check: its dotted `keys` are raised, lowered or set to `value`.

    With no value they are left out, to be sized. The keys in `frees` are left out too, since what they
    hold would no longer fit.
    """

    change: Literal["raise", "lower", "set", "leave out"]
    keys: tuple[str, ...]
    value: float | str | tuple[float, ...] | None = None
    frees: tuple[str, ...] = ()


@dataclass(frozen=True)
class Check:
    """A value held against its limit. `method` names the formula; `remedy` says what to try if it fails.

    `name` is the report's, and `code` the kind of check, such as "gear.bending". The limit is in the
    value's unit. Nothing is built while a check that `prevents_build` fails. A failing check of a whole
    design has `cures`, each of which helps alone. One that `uses_its_room` is of a size that is taken as near
    its limit as it goes, so that its margin tells nothing of the machine's reserve.

    `about` has what a failing check rates, outermost first, each with its dotted key in the design if it has
    one: a "stage" at "stages.2", and its "gear" at "pinion". The keys that cure it follow from that.
    """

    name: str
    value: Quantity | int
    limit: float
    sense: Literal["min", "max"]
    method: str
    remedy: str = ""
    _: KW_ONLY
    code: str = ""
    prevents_build: bool = False
    cures: tuple[Cure, ...] = ()
    uses_its_room: bool = False
    about: tuple[tuple[Subject, str], ...] = field(default=(), repr=False)

    @property
    def unit(self) -> str:
        """Of the value and the limit; empty for a pure number."""
        return unit_of(self.value)

    @property
    def ok(self) -> bool:
        """Whether the value is within its limit. Not-a-number never is."""
        return bool(self.value >= self.limit if self.sense == "min" else self.value <= self.limit)

    @property
    def margin(self) -> float:
        """Room to the limit as a fraction of it (absolute where the limit is 0); negative when failing."""
        room = self.value - self.limit if self.sense == "min" else self.limit - self.value
        return room / abs(self.limit) if self.limit else room


@dataclass(frozen=True)
class Search:
    """How many candidates a search rated and passed, and a row of figures for each of the best, best first.

    `legend` explains any figure that is written in short. `holds` has, for each row, the values by dotted
    key that a design must give to be that candidate.
    """

    rated: int
    passing: int
    rows: Sequence[Mapping[str, Value]]
    legend: str = ""
    warnings: tuple[str, ...] = ()
    holds: Sequence[Mapping[str, object]] = ()

    @property
    def findings(self) -> "Findings":
        """The search as the report gives it."""
        values: dict[str, Value] = {"search.candidates": self.rated, "search.passing": self.passing}
        for rank, row in enumerate(self.rows, 1):
            values |= {f"search.{rank}.{name}": value for name, value in row.items()}
        return Findings(values, warnings=self.warnings, search=self)


class Output(NamedTuple):
    """What a drive's first output gives, after losses and with no factor, in N·m and rpm."""

    torque: float
    speed: float

    @property
    def findings(self) -> "Findings":
        """The output as the report gives it."""
        return Findings(
            {"output.torque": newton_metres(self.torque), "output.speed": rpm(self.speed)}, output=self
        )


def _with(record: Plain, name: str, value: object) -> Plain:
    """A copy with one field changed, in a quarter of the time that `dataclasses.replace` takes."""
    changed = object.__new__(type(record))
    vars(changed).update(vars(record), **{name: value})
    return changed


@dataclass(frozen=True)
class Findings:
    """The numbers of a report: values by dotted name, checks, and warnings as sentences. Add to merge.

    They are for the report alone: what sizing itself needs is a typed field of a record. The report's
    page draws the `plots`, which have dotted names too, and works through the `steps`.
    """

    values: Mapping[str, Value] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()
    plots: Mapping[str, Plot] = field(default_factory=dict, compare=False, repr=False)
    steps: tuple[WorkedStep, ...] = field(default=(), compare=False, repr=False)
    search: Search | None = field(default=None, compare=False, repr=False)
    sections: tuple[str, ...] = field(default=(), compare=False, repr=False)  # the outermost, by `under`
    output: Output | None = field(default=None, compare=False, repr=False)

    @property
    def ok(self) -> bool:
        """Whether every check passes."""
        return all(check.ok for check in self.checks)

    def __add__(self, other: "Findings") -> "Findings":
        return Findings(
            {**self.values, **other.values},
            self.checks + other.checks,
            tuple(dict.fromkeys(self.warnings + other.warnings)),
            {**self.plots, **other.plots},
            self.steps + other.steps,
            other.search or self.search,
            tuple(dict.fromkeys(self.sections + other.sections)),
            other.output or self.output,
        )

    def with_search_of(self, searched: "Findings") -> "Findings":
        """The same, with the runners-up and the remarks of the search that found the design."""
        return self + searched.search.findings if searched.search else self

    def about(self, subject: Subject, key: str = "") -> "Findings":
        """The same findings, whose failing checks know that they rate that, and its `key` in the design."""
        if self.ok:
            return self
        checks = (c if c.ok else _with(c, "about", ((subject, key), *c.about)) for c in self.checks)
        return replace(self, checks=tuple(checks))

    def under(self, section: str, subject: Subject | None = None) -> "Findings":
        """The same findings, with every value, check, plot and step named `section.<name>`.

        With a `subject`, the section is that one's table in the design too.
        """
        checks = self.about(subject, section).checks if subject else self.checks
        return Findings(
            {f"{section}.{name}": value for name, value in self.values.items()},
            tuple(_with(check, "name", f"{section}.{check.name}") for check in checks),
            self.warnings,
            {f"{section}.{name}": plot for name, plot in self.plots.items()},
            tuple(_with(step, "subject", f"{section}.{step.subject}".rstrip(".")) for step in self.steps),
            sections=(section,),
        )


@dataclass(frozen=True)
class Sized(Generic[Record]):
    """A sized design.

    `resolved` is the design with every sized value written in: sizing it again gives the same record.
    `record` is None when nothing can be built; a failing check then names the limit that binds.
    """

    resolved: Design
    record: Record | None
    findings: Findings
