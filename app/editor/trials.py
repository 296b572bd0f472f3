"""Tries changes to a design before they are offered: the remedies of failing checks, and the runners-up."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from gearwright import design_file, pipeline
from gearwright.advice.cures import phrase
from gearwright.comparison import compared
from gearwright.editor.design_text import Changes, changed, tables_in
from gearwright.editor.form import given_values, whole
from gearwright.editor.holding import completed
from gearwright.exporters import summary
from gearwright.overrides import set_key
from gearwright.pipeline import SizeResult
from gearwright.sizing.core.design import Design, dotted
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Check, Cure, Value

_REMEMBERED = 40  # results
_MOST_CHECKS, _MOST_REMEDIES, _MOST_STEPS, _MOST_FREED = 6, 4, 3, 16
_OTHER_AIMS = ("mass", "size", "cost")
_NOT_DIMENSIONS = (*Design.model_fields, "duty", "rating", "ratio", "ratio_tolerance")

_results: dict[str, SizeResult] = {}


def sized(text: str, path: Path) -> SizeResult:
    """The result of a design's text. It is remembered, unless it rests on a file that may change."""
    design = design_file.design_at(tables_in(text), path)
    if any(isinstance(getattr(design, key, None), str) for key in design_file.PATH_KEYS):
        return pipeline.size(design)
    key = design.model_dump_json(exclude_unset=True)
    _results[key] = _results.pop(key) if key in _results else pipeline.size(design)
    if len(_results) > _REMEMBERED:
        del _results[next(iter(_results))]
    return _results[key]


def left_open(text: str, holds: Changes) -> dict[str, Any]:
    """Those of the values whose keys the design does not give, with the stages that an "auto" became."""
    given = dotted(given_values(text)["given"])
    tables = {key.rsplit(".", depth)[0] for key in given for depth in range(key.count(".") + 1)}
    changes = {key: whole(value) for key, value in holds.items() if key not in tables}
    if "auto" not in (value for key, value in given.items() if key.endswith(".type")):
        return changes
    found: dict[str, Any] = {}
    for key, value in holds.items():
        set_key(found, key, value)
    return completed(changes, tables_in(text), found)


def remedies(text: str, path: Path, result: SizeResult) -> Iterator[dict[str, Any]]:
    """Changes that were found to make a failing `check` pass, and no other fail. Each has its new `text`."""
    failing = summary.failing(result.findings.checks)
    known = {check.name for check in failing}

    def tried(check: Check, cure: Cure) -> dict[str, Any] | None:
        """A cure that falls short is taken further, as the new result advises."""
        for _ in range(_MOST_STEPS):
            new = changed(text, dict.fromkeys(cure.frees) | dict.fromkeys(cure.keys, whole(cure.value)))
            trial = sized(new, path)
            after = next((each for each in trial.findings.checks if each.name == check.name), None)
            if trial.ok if after is None else after.ok:
                break
            further = [each for each in (after.cures if after else ()) if each.keys == cure.keys]
            if not further or cure.value is None:
                return None
            cure = replace(further[0], frees=(*cure.frees, *further[0].frees))
        else:
            return None
        figures = compared(trial)
        if trial.record is None or not known.issuperset(figures["failing"]):
            return None
        if cure not in check.cures and cure.value is None and not (after and set(cure.keys) <= _keys(trial)):
            return None  # Leaving the key out only dropped the demand.
        outcome = f"{summary.verdict(trial.findings).capitalize()} · {summary.figure(figures['mass'], 3)} kg"
        return {"check": check.name, "label": _in_words(cure), "outcome": outcome, "text": new}

    def offers(check: Check, cures: tuple[Cure, ...]) -> Iterator[dict[str, Any]]:
        for cure in cures:
            with suppress(DesignError):
                if offer := tried(check, cure):
                    yield offer

    for check in failing[:_MOST_CHECKS]:
        found = False
        for offer in islice(offers(check, check.cures), _MOST_REMEDIES):
            found = True
            yield offer
        if not found:
            yield from islice(offers(check, _freeing(text)), 2)


def _in_words(cure: Cure) -> str:
    return re.sub(
        r"[a-z_]+[._][\w.*]+", lambda key: summary.words(key[0].replace("s.*.", "s' ")), phrase(cure)
    )


def _freeing(text: str) -> tuple[Cure, ...]:
    """For a check with no cure of its own: leaving out each dimension that the design holds."""
    given = dotted(given_values(text)["given"])
    keys = (key for key in given if key.partition(".")[0] not in _NOT_DIMENSIONS)
    return tuple(Cure("leave out", (key,)) for key in islice(keys, _MOST_FREED))


def _keys(result: SizeResult) -> set[str]:
    """The keys that sizing gave a value to, other than their default."""
    return set(dotted(result.resolved.model_dump(mode="json", by_alias=True, exclude_defaults=True)))


def other_choices(text: str, result: SizeResult) -> list[tuple[str, Changes]]:
    """A label and the changes for the search's choice, each runner-up, and its choice for each other aim."""
    search = result.findings.search
    if not search or not result.ok or len(search.holds) < 2:
        return []
    choices: list[tuple[str, Changes]] = [
        (_label(row, holds), left_open(text, holds) if place else {})
        for place, (row, holds) in enumerate(zip(search.rows, search.holds, strict=True))
    ]
    if aim := getattr(result.resolved, "minimize", None):
        choices += [(f"Searched for least {each}", {"minimize": each}) for each in _OTHER_AIMS if each != aim]
    return choices


def candidate(text: str, path: Path, label: str, changes: Changes) -> dict[str, Any] | None:
    """One of those, sized in full, with its `text`; None if it gives nothing to build.

    The search only estimates how shafts bend. If the faces that it gave are too narrow, they are sized anew.
    """
    with suppress(DesignError):
        if not sized(new := changed(text, changes), path).ok:
            new = changed(text, {key: value for key, value in changes.items() if "face_width" not in key})
        figures = compared(sized(new, path))
        if figures["size"]:
            shown = {name: figures[name] for name in ("ok", "mass", "cost", "currency", "size")}
            return shown | {"label": label, "text": new, "volume": math.prod(figures["size"]) / 1e6}
    return None


def _label(row: Mapping[str, Value], holds: Mapping[str, object]) -> str:
    """A candidate's teeth and module, or else its row's own words."""
    counts = "/".join(str(row[name]) for name in row if name in holds and isinstance(row[name], int))
    size = next((name for name in row if name in holds and not isinstance(row[name], int)), None)
    if counts and size:
        return f"{counts} teeth, {summary.words(size)} {summary.with_unit(row[size])}"
    return "; ".join(cell for cell in row.values() if isinstance(cell, str))
