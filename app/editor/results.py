"""The jobs that size a design's text, and what the page shows of the result."""

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from gearwright import design_file, pipeline
from gearwright.editor.design_text import Changes, changed
from gearwright.editor.form import field_texts, whole
from gearwright.editor.trials import candidate, left_open, other_choices, remedies, sized
from gearwright.editor.worker import Tell
from gearwright.exporters import summary
from gearwright.exporters.page import wording
from gearwright.exporters.page.listings import bar_length
from gearwright.exporters.resolved import design_toml
from gearwright.kinds import KINDS
from gearwright.overrides import set_key
from gearwright.pipeline import SizeResult
from gearwright.sizing.core.design import dotted
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Check
from gearwright.sizing.search.side_by_side import searches_run_by
from gearwright.workers import on_all_cores

_FOLLOWING = ("ratio", "center_distance", "material")
# Examples that size quickly. The gearbox's gears are given, so it is not searched for.
_GEARS = {"module": 2, "face_width": 30, "pinion": {"teeth": 20}, "wheel": {"teeth": 41}}
_WARM_UPS: dict[str, dict[str, object]] = {
    "gear-pair": {},
    "shaft": {},
    "gearbox": {"ratio": 2.05, "stages": [_GEARS]},
}
_DUTY_KEYS = {"output.torque": "duty.output_torque", "output.speed": "duty.output_speed"}


def warm_up() -> None:
    """Loads the units, and what sizing and its report need."""
    for name, values in _WARM_UPS.items():
        _shown(pipeline.size(design_file.load(name, {"duty.speed": "1000 rpm"} | values)))


@searches_run_by(on_all_cores)
def follow(tell: Tell, text: str, name: str) -> None:
    """Tells of the `result`; then of each `remedy` that has been tried, or of any other `choices`."""
    started, path = time.process_time(), Path(name)
    result = sized(text, path)
    holds = result.findings.search.holds if result.findings.search else ()
    shown = _shown(result) | {"holds": {key: whole(value) for key, value in (holds or [{}])[0].items()}}
    tell({"result": shown | {"seconds": time.process_time() - started}})
    for remedy in remedies(text, path, result):
        tell({"remedy": remedy})
    tell({"tried": True})
    if choices := other_choices(text, result):
        tell({"candidate": candidate(text, path, *choices[0])})
        tell({"choices": choices[1:]})


def runners_up(tell: Tell, text: str, name: str, choices: Sequence[tuple[str, Changes]]) -> None:
    """Tells of each of those choices as a `candidate`."""
    for label, changes in choices:
        if found := candidate(text, Path(name), label, changes):
            tell({"candidate": found})


def draft(tell: Tell, text: str, name: str, holds: Changes) -> None:
    """Tells of a `draft`: the design with the last search's choice held, if that still passes.

    It is rated in full, and far sooner than a new search ends. That may find a better one.
    """
    with suppress(DesignError):
        result = sized(changed(text, left_open(text, holds)), Path(name))
        if result.ok:
            tell({"draft": _shown(result)})


def _shown(result: SizeResult) -> dict[str, Any]:
    kind, findings = KINDS[result.resolved.kind], result.findings
    main = summary.main_values(findings, kind.headline)
    return verdict(result) | {
        "answer": wording.answer_lines(result.report, kind.answer),
        "main": {wording.heading(name): summary.with_unit(value) for name, value in main.items()},
        "passing": [
            _check(check) | {"bar": bar_length(check)} for check in summary.tightest(findings.checks)
        ],
        "warnings": findings.warnings,
        "sized": field_texts(_sized_tables(result)),
        "resolved": None if result.record is None else design_toml(result.resolved),
    }


def _sized_tables(result: SizeResult) -> dict[str, Any]:
    """The resolved design, and those of the report's values that follow from it and have a key too."""
    tables = result.resolved.model_dump(mode="json", by_alias=True, exclude_none=True)
    given = dotted(tables)
    for name, value in result.report["values"].items():
        key = _DUTY_KEYS.get(name, name)
        if key not in given and (key != name or name.rpartition(".")[2] in _FOLLOWING) and value is not None:
            with suppress(DesignError):
                set_key(
                    tables, key, value if isinstance(value, str) else float(f"{value:.9g}"), add_lists=False
                )
    return tables


def verdict(result: SizeResult) -> dict[str, Any]:
    """Whether a result is `ok`, the same in words, and its `failing` checks."""
    failing = [_check(check) for check in summary.failing(result.findings.checks)]
    return {"ok": result.ok, "verdict": summary.verdict(result.findings).capitalize(), "failing": failing}


def _check(check: Check) -> dict[str, Any]:
    return {
        "name": check.name,
        "title": wording.check_title(check),
        "margin": wording.margin(check),
        "detail": ", and must be ".join(filter(None, wording.value_and_limit(check))),
        "method": wording.method(check),
        "remedy": check.remedy,
    }
