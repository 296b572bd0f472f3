"""`gearwright compare`: several designs, or several values of a key, side by side."""

import math
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any

import typer

from gearwright import design_file, pipeline, terminal
from gearwright.commands import CHECK_FAILED, Assignments
from gearwright.comparison import compared
from gearwright.exporters import summary
from gearwright.exporters.report import report_json
from gearwright.kinds import find_kind
from gearwright.overrides import read_assignments, read_value
from gearwright.sizing.core.design import Design
from gearwright.sizing.core.errors import DesignError

_MOST_DESIGNS = 100
_COLUMNS = 6  # of one table; more designs go into the next
# A value runs to the next comma that is outside quotes and brackets.
_VALUE = re.compile(r"""(?:"[^"]*"|'[^']*'|\[(?:[^\[\]]|\[[^\[\]]*\])*\]|\{[^{}]*\}|[^,])+""")


@dataclass(frozen=True)
class _Entry:
    """One design of a comparison: its title, its file, and the values that are varied in it."""

    name: str
    source: str
    varied: Mapping[str, Any]
    design: Design


def compare(
    sources: Annotated[
        list[str], typer.Argument(metavar="DESIGN...", help="Design files, or examples' names.")
    ],
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=A,B,...", help="Try each value of a key. Repeat it for every combination."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a list, and nothing else.")] = False,
    assignments: Assignments = None,
) -> None:
    """Size several designs, or one with a key varied, and show them side by side."""
    variations: dict[str, list[str]] = {}
    for key, values in map(_variation, vary or ()):
        variations.setdefault(key, []).extend(values)
    entries = list(_entries(sources, variations, read_assignments(assignments or [])))
    rows, columns = [], []
    with terminal.counted_progress(len(entries)) as advance:
        for entry in entries:
            row, column = _sized(entry)
            rows.append(row | {"name": entry.name, "source": entry.source, "varied": entry.varied})
            columns.append(column)
            advance(entry.name)
    if as_json:
        sys.stdout.write(report_json(rows))
    else:
        for start in range(0, len(rows), _COLUMNS):
            shown = columns[start : start + _COLUMNS]
            labels = dict.fromkeys(label for column in sorted(shown, key=len)[::-1] for label in column)
            titles = ("", *(entry.name for entry in entries[start : start + _COLUMNS]))
            terminal.show_table(
                titles, [(label, *(each.get(label, "") for each in shown)) for label in labels]
            )
    for row in rows:
        if "error" in row:
            terminal.say("refused", f"{row['name']}: {row['error']}", "bold red")
    raise typer.Exit(0 if all(row["ok"] for row in rows) else CHECK_FAILED)


def _variation(text: str) -> tuple[str, list[str]]:
    key, _, listed = (piece.strip() for piece in text.partition("="))
    values = [value.strip() for value in _VALUE.findall(listed) if value.strip()]
    if not key or not values:
        raise DesignError(text, "not a key with its values", "Write --vary key=a,b,c")
    return key, values


def _entries(
    sources: Sequence[str], variations: Mapping[str, list[str]], common: Mapping[str, Any]
) -> Iterator[_Entry]:
    """Every design is read before any is sized, so that a slip shows at once."""
    if (count := len(sources) * math.prod(map(len, variations.values()))) > _MOST_DESIGNS:
        remedy = "Give fewer, or put them in a table for gearwright batch"
        raise DesignError("compare", f"{count:,} designs are more than the limit of {_MOST_DESIGNS}", remedy)
    found = []
    for source, texts in product(sources, product(*variations.values())):
        written = dict(zip(variations, texts, strict=True))
        varied = {key: read_value(key, text) for key, text in written.items()}
        found.append((source, written, varied, design_file.load(source, {**common, **varied})))
    alike = len({design.name for *_, design in found}) < len(set(sources))
    for source, written, varied, design in found:
        own = [source if alike else design.name] if len(sources) > 1 or not written else []
        yield _Entry(" ".join([*own, *map("=".join, written.items())]), source, varied, design)


def _sized(entry: _Entry) -> tuple[dict[str, Any], dict[str, str]]:
    """An entry's figures, and its column of the table. One that sizing refuses does not stop the others."""
    from gearwright.exporters.page import wording

    try:
        result = pipeline.size(entry.design)
    except DesignError as error:
        nothing = dict.fromkeys(("mass", "cost", "size"))
        return {"kind": entry.design.kind, "ok": False, **nothing, "error": str(error)}, {"checks": "refused"}
    row, findings, kind = compared(result), result.findings, find_kind(entry.design.kind)
    column = {"checks": f"{len(row['failing'])} failing" if row["failing"] else "pass"}
    column |= wording.answer_lines(result.report, kind.answer)
    for check in (summary.failing(findings.checks) or summary.tightest(findings.checks))[:1]:
        column |= {"tightest check": wording.check_title(check), "its margin": wording.margin(check)}
        if wording.is_yes_or_no(check):
            column["its margin"] = wording.value_and_limit(check)[0]
    main = summary.main_values(findings, kind.headline)
    column |= {wording.heading(name): summary.with_unit(value) for name, value in main.items()}
    return row, {label[0].lower() + label[1:]: text for label, text in column.items()}
