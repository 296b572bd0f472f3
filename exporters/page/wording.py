"""How the report's page and the editor word a name, a value and a check for a reader."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from gearwright.exporters import summary
from gearwright.exporters.report import Report
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check

_AMPLE = 10  # times the limit
_SPELT_OUT = {
    "kt": "notch factor in bending",
    "kts": "notch factor in torsion",
    "kta": "notch factor in tension",
    "kf": "fatigue notch factor in bending",
    "kfs": "fatigue notch factor in torsion",
    "kfa": "fatigue notch factor in tension",
    "ntu": "number of transfer units",
    "at": "position",
    "e": "limit of axial to radial load, e",
    "f0": "calculation factor f0",
    "x0": "static radial factor X0",
    "y0": "static axial factor Y0",
    "r_squared": "quality of fit R²",
    "log_mean_r_squared": "quality of fit R², by the log mean",
    "top_speed_kmh": "top speed",
    "binds": "tightest check",
    "contact_safety": "pitting safety",
    "peak_contact_safety": "peak pitting safety",
    "crushing_safety": "safety against crushing",
    "clamp_safety": "safety against slipping",
    "stripping_safety": "safety against thread stripping",
    "head_pressure": "pressure under the head",
    "least_wall": "thinnest wall",
    "tool_gap": "room for tools",
    "dip": "dip of the teeth",
    "ratio_error": "ratio error, as a fraction",
    "center_distance_error": "center distance error, as a fraction",
    "pv": "pressure × sliding speed",
    "minimize": "make least",
}
_REWORDED = (
    (r"room\.shafts\.(\d+)\.(\d+)\.gap$", r"gap between shafts \1 and \2"),
    (r"room\.shafts\.(\d+)\.(\d+)\.bridge$", r"metal between the bores of shafts \1 and \2"),
    (r"room\.(.+)\.rim$", r"\1 rim thickness"),
    (r"room\.housing\.ports$", "oil ports that have room"),
    (r"room\.housing\.outside$", "room outside the housing"),
    (r"\bcovers\.(?=screws)", "cover "),
    (r"\bfeet\.(?=screws)", "foot "),
    (r"room\.(.+)\.gap$", r"gap round \1"),
    (r"room\.between_", "room between "),
    (r"room\.(.+)_(inside|outside)$", r"room \2 the \1"),
    (r"(.+)\.room\.(.+)", r"\1: room for \2"),
    (r"^room\.", "room for "),
    (r"(screw|dowel)s\.count$", r"\1 count"),
    (r"\boil\.air$", "air space over the oil"),
    (r"\boil\.dip of the teeth$", "dip of the teeth in the oil"),
    (r"^seized\.safety$", "safety with a seized nut"),
    (r"(?<![a-z])(cvt|iso)(?![a-z])", lambda letters: letters[0].upper()),
    (r"^chains\.(.+)", r"\1, to spare at the limits"),
    (r"\.([ab])(?=,|$)", lambda end: f" ({'first' if end[1] == 'a' else 'second'} end)"),
    (r"(?<=[a-z])-(?=\d+\b)", " "),
)
# What a yes-or-no check is looking for, by its code.
_SOUGHT = {
    "assembly.valid_solids": "Every solid is valid",
    "assembly.closed_meshes": "Every part could be checked",
    "assembly.engagement": "Every pair of gears engages",
    "assembly.fillet": "No part rides on a fillet",
    "assembly.path": "Every part can be moved into place",
    "assembly.complete": "Every piece has a fitting step",
    "assembly.order": "Every setting can be reached in its turn",
    "making.access": "Tools reach every feature",
    "making.overhang": "No cut is too deep for its tool",
    "making.corner": "A cutter fits every inside corner",
    "making.run_out": "Every cut has room to run out",
    "making.thread": "Every thread can be cut",
    "fe.solved": "The finite elements were solved",
    "assembly.clearance": "Every pair of parts has its clearance",
    "laser.flat": "Every part for the laser is flat",
    "layout.room": "The cutter of every bevel clears its shaft",
    "oil.bearings": "Oil reaches every bearing that needs it",
    "worm.material": "The rating covers the material",
}


@lru_cache(maxsize=4096)
def heading(name: str) -> str:
    """A dotted name in words, with a capital unless it is a symbol of one letter.

    >>> heading("room.shafts.1.2.gap"), heading("shafts.2.wheel-1.key.crushing_safety")
    ('Gap between shafts 1 and 2', 'Shaft 2 wheel 1 key safety against crushing')
    """
    place, dot, ending = name.rpartition(".")
    name = place + dot + _SPELT_OUT.get(ending, ending)
    for pattern, words in _REWORDED:
        name = re.sub(pattern, words, name)
    text = summary.words(name)
    return text if len(text) == 1 else text[:1].upper() + text[1:]


def number(value: float | str | None, digits: int = 5) -> str:
    """A value for reading, with a true minus sign."""
    return value if isinstance(value, str) else summary.figure(value, digits).replace("-", "−")


def label(name: str, unit: str) -> str:
    """A value's name for reading, with its unit."""
    return ", ".join(filter(None, (heading(name), unit)))


def answer_lines(report: Report, names: Iterable[str]) -> dict[str, str]:
    """What the machine gives, and its mass, size and cost, by title."""
    lines = {heading(name): text for name, text in summary.answer(report, names).items()}
    if "Mass without motors" in lines and "Size" in lines:
        lines["Size without motors"] = lines.pop("Size")
    if "Efficiency" in lines and report["values"]["efficiency"] is not None:
        lines["Efficiency"] = f"{100 * report['values']['efficiency']:.1f} %"
    if report.get("cost"):
        lines["Estimated cost"] = f"{summary.figure(float(report['cost']), 3)} {report['currency']}"
    return lines


def _counts_faults(check: Check) -> bool:
    return isinstance(check.value, int) and check.sense == "max" and not check.limit


def is_yes_or_no(check: Check) -> bool:
    """Whether it counts faults, of which it allows none, or measures nothing."""
    return _counts_faults(check) or check.name.endswith(".rated_material")


def check_title(check: Check, prefix: str = "") -> str:
    """What is checked, without the prefix of its name. That of a yes-or-no check is true if it passes."""
    title = heading(check.name if check.code == "layout.room" else check.name.removeprefix(prefix))
    return _SOUGHT.get(check.code, f"No {title[:1].lower()}{title[1:]}") if is_yes_or_no(check) else title


def value_and_limit(check: Check) -> tuple[str, str]:
    """Both with their unit. A yes-or-no check has its answer, and no limit."""
    if is_yes_or_no(check):
        return "yes" if check.ok else f"no: {check.value} found" if _counts_faults(check) else "no", ""
    if check.ok and check.unit == mm.unit:  # What is less than a tenth of a micrometre is rounding.
        check = replace(check, value=mm(round(check.value, 4)))
    return summary.value_and_limit(check)


def margin(check: Check) -> str:
    """The room to the limit: in per cent up to 100, then as a multiple of the limit."""
    if is_yes_or_no(check):
        return ""
    if not check.limit or not abs(check.margin) >= 1:
        return summary.margin_text(check).replace("-", "−")
    if 1 < (times := check.value / check.limit) < _AMPLE:
        return f"{times:.1f} × limit"
    return "ample" if check.ok else "far out"


def method(check: Check) -> str:
    """How it was checked."""
    return (
        f"Looked for {check.method}" if _counts_faults(check) and check.code != "fe.solved" else check.method
    )
