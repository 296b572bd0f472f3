"""Chooses among rated candidates, and merges the ratings of several load cases."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Protocol, TypeVar

from gearwright.sizing.core.quantities import mm, pure
from gearwright.sizing.core.results import Check, Findings


class Candidate(Protocol):
    """Anything that has been rated."""

    @property
    def findings(self) -> Findings: ...


Chosen = TypeVar("Chosen", bound=Candidate)
Value = TypeVar("Value")


def held_or(given: Value | None, choices: Iterable[Value]) -> Iterable[Value]:
    """The value that the user gave, alone; or else the choices."""
    return choices if given is None else (given,)


def shortfall(findings: Findings) -> float:
    """How far the failing checks miss their limits, summed as fractions. Each counts for 1 at most."""
    return sum(min(-check.margin, 1.0) for check in findings.checks if not check.ok)


def first_passing(candidates: Iterable[Chosen]) -> Chosen:
    """The first candidate that passes every check, or else the nearest miss. Later ones are never rated."""
    misses = []
    for candidate in candidates:
        if candidate.findings.ok:
            return candidate
        misses.append(candidate)
    return min(misses, key=lambda miss: (not has_room(miss.findings), shortfall(miss.findings)))


def worst_case(cases: Sequence[Findings]) -> Findings:
    """Each check at its worst over the load cases, with all else from the case of least margin."""
    governing = min(cases, key=lambda case: min(check.margin for check in case.checks))
    by_margin = sorted((check for case in cases for check in case.checks), key=lambda check: -check.margin)
    worst = {check.name: check for check in by_margin}
    names = dict.fromkeys(check.name for case in cases for check in case.checks)
    values = {name: worst[name].value if name in worst else value for name, value in governing.values.items()}
    warnings = dict.fromkeys(warning for case in cases for warning in case.warnings)
    worse: dict[float, float] = {
        own.value: worst[own.name].value for own in governing.checks if worst[own.name].margin < own.margin
    }
    steps = tuple(
        replace(step, checked=worse[result]) if (result := float(step.result)) in worse else step
        for step in governing.steps
    )
    return Findings(values, tuple(worst[name] for name in names), tuple(warnings), governing.plots, steps)


def room(name: str, value: float, least: float, method: str, remedy: str) -> Findings:
    """A check that parts have room, in mm. Nothing is built while one of these fails."""
    gap = mm(round(value, 9))
    check = Check(f"room.{name}", gap, least, "min", method, remedy, code="layout.room", prevents_build=True)
    return Findings(checks=(check,))


def has_room(findings: Findings) -> bool:
    """Whether nothing fails that prevents a build."""
    return all(check.ok for check in findings.checks if check.prevents_build)


def ratio_findings(
    ratio: float, wanted: float | None, tolerance: float, remedy: str = "Change the teeth or ratio_tolerance"
) -> Findings:
    """The ratio that the teeth give, and its check against the one that was asked for, if any."""
    if wanted is None:
        return Findings({"ratio": pure(ratio)})
    error, method = pure(round(abs(ratio / wanted - 1), 12)), "the teeth, against the ratio asked for"
    check = Check("ratio_error", error, tolerance, "max", method, remedy, code="train.ratio")
    return Findings({"ratio": pure(ratio)}, (check,))
