"""What the terminal and the report's page both show first, and how they write a number."""

import math
import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

from gearwright.exporters.report import Report
from gearwright.sizing.core.quantities import unit_of
from gearwright.sizing.core.results import Check, Findings, Search, Value
from gearwright.sizing.cost.terms import TERMS

_DIGITS = 4


def figure(value: float | str | None, digits: int = _DIGITS) -> str:
    """A number to so many significant digits, with no exponent below ten million. A count is given whole.

    >>> figure(11.8922), figure(34312.7), figure(1.5), figure(2.5e9), figure(131072)
    ('11.89', '34310', '1.5', '2.5e9', '131072')
    """
    if isinstance(value, str | int):
        return str(value)
    if value is None or math.isnan(value):
        return "undefined"
    if abs(value) > 1e300:  # JSON holds infinity as the largest number.
        return "∞" if value > 0 else "-∞"
    text = f"{value + 0.0:.{digits}g}"
    if "e+" in text and abs(value) < 1e7:
        return f"{float(text):.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", text)


def with_unit(value: float | str, digits: int = _DIGITS, unit: str = "") -> str:
    """A figure with that unit, or else with the unit that it carries."""
    unit = unit or unit_of(value)
    return figure(value, digits) + (unit if unit in ("", "°") else f" {unit}")


def words(name: str) -> str:
    """A dotted name for reading: "stages.1.pinion.bending_safety" is "stage 1 pinion bending safety"."""
    return re.sub(r"s(?=\.\d)", "", name).replace(".", " ").replace("_", " ")


def answer(report: Report, names: Iterable[str]) -> dict[str, str]:
    """What was asked for, by label: the named values that the report has, then the mass and the size."""
    values, units = dict(report["values"]), report["units"] | {"mass": "kg"}
    if report["mass"]:
        values["mass"] = report["mass"]
    shown = [name for name in (*names, "mass", "mass_without_motors") if name in values]
    lines = {words(name): with_unit(values[name], unit=units.get(name, "")) for name in shown}
    if "size.x" in values:
        lines["size"] = " × ".join(figure(values[f"size.{axis}"]) for axis in "xyz") + f" {units['size.x']}"
    return lines


def cost_rows(report: Report) -> list[tuple[str, str, str, str]]:
    """Each term of the estimate: its name, its amount, its share and what it comes from."""
    return [
        (name, f"{amount:.2f}", f"{100 * amount / (report['cost'] or 1):.0f} %", TERMS[name])
        for name, amount in report["cost_terms"].items()
    ]


def cost_basis(report: Report) -> tuple[str, str]:
    """What the estimate is for, and how far to trust it."""
    return (
        f"An estimate for one machine of an order of {report['quantity']}, without fitting.",
        "It is no quotation. Set the quantity and your own rates under [cost].",
    )


def main_values(findings: Findings, patterns: Sequence[str]) -> dict[str, Value]:
    """The values that a kind lists as its main ones, in the report's order."""
    searched = findings.search.findings.values if findings.search else {}
    return {
        name: value
        for name, value in findings.values.items()
        if name not in searched and any(fnmatchcase(name, pattern) for pattern in patterns)
    }


def verdict(findings: Findings) -> str:
    """How many checks pass or fail, in words."""
    failures, total = len(failing(findings.checks)), len(findings.checks)
    if failures:
        return f"{failures} of {total} checks {'fails' if failures == 1 else 'fail'}"
    return {0: "nothing to check", 1: "its one check passes"}.get(total, f"all {total} checks pass")


def failing(checks: Iterable[Check]) -> list[Check]:
    """The checks that fail, the worst first."""
    return sorted((check for check in checks if not check.ok), key=lambda check: check.margin)


def tightest(checks: Iterable[Check]) -> list[Check]:
    """The checks that pass, the one with the least room first. A limit of 0 gives no scale, and is left out.

    A count or a size that was set to its very limit tells nothing of the reserve, and comes last.
    """
    passing = (check for check in checks if check.ok and check.limit)
    return sorted(
        passing, key=lambda check: (check.value == check.limit or check.uses_its_room, check.margin)
    )


def value_and_limit(check: Check) -> tuple[str, str]:
    """Both with their unit. A failing value gets as many more digits as tell it from its limit."""
    digits = _DIGITS
    while not check.ok and digits < 17 and figure(check.value, digits) == figure(check.limit, digits):
        digits += 1
    sense = "at least" if check.sense == "min" else "at most"
    return with_unit(check.value, digits), f"{sense} {with_unit(check.limit, digits, check.unit)}"


def margin_text(check: Check) -> str:
    """A check's room to its limit in percent; nothing where the limit is 0."""
    if not check.limit or math.isnan(check.margin):
        return ""
    if abs(check.margin) > 9.99:
        return "> 999 %" if check.ok else "< -999 %"
    return f"{100 * check.margin:+.1f} %"


def failure_text(check: Check) -> str:
    """What is wrong, and the remedy."""
    value, limit = value_and_limit(check)
    remedy = f" {check.remedy.rstrip('.')}." if check.remedy else ""
    return f"{check.name} is {value} and must be {limit}.{remedy}"


def search_table(search: Search) -> tuple[str, list[tuple[str, ...]]]:
    """The title of a search's table, and its rows: the label of a figure, then a cell for each candidate."""
    rows = []
    for name in dict.fromkeys(name for row in search.rows for name in row):
        cells = (row.get(name, "") for row in search.rows)
        rows.append((words(name), *(_search_cell(cell) for cell in cells)))
    return "best candidates" if search.passing else "nearest misses", rows


def _search_cell(value: Value) -> str:
    """The name of the check that binds is spelt with spaces, at which a narrow column can break it."""
    return words(value) if isinstance(value, str) and " " not in value else with_unit(value)
