"""The text of a new design: an example's, or one written from the answers to a few questions."""

import math
from collections.abc import Mapping
from typing import Any

from gearwright import design_file, pipeline
from gearwright.editor.design_text import changed, tables_in
from gearwright.overrides import read_value
from gearwright.sizing.core.duty import Duty
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.inputs.validation import quoted, suggestion, validate

# The greatest ratio that is asked of one stage.
_BEVEL, _SPUR, _PLANETARY, _WORM = 4, 5, 7, 60
_LEADING = ("gearbox", "conveyor", "robot", "baja", "wrench", "gear-pair", "gear", "planetary", "belt-drive")
_ASKED = ("speed", "output_speed", "power", "output_torque", "life")
_LAYOUTS = ("parallel", "right-angle", "in-line", "pair", "belt", "timing-belt", "chain")


def example_list() -> list[dict[str, str]]:
    """Each example's name and kind, and the first line of its file."""

    def order(name: str, text: str) -> tuple[bool, int]:
        """Whole machines lead, and copies of others' published designs come last."""
        rank = _LEADING.index(name) if name in _LEADING else len(_LEADING)
        return "published" in name + text.partition("\n")[0], rank

    texts = {name: path.read_text(encoding="utf-8") for name, path in design_file.examples().items()}
    return [
        {"name": name, "kind": tables_in(text)["kind"], "about": text.partition("\n")[0].lstrip("# ")}
        for name, text in sorted(texts.items(), key=lambda each: order(*each))
    ]


def example_text(name: str) -> str:
    """An example's file, with the rows of any table beside it written in, so that it stands alone."""
    if not (path := design_file.examples().get(name)):
        raise DesignError(name, "no such example", suggestion(name, design_file.examples()))
    text = path.read_text(encoding="utf-8")
    if not (named := set(design_file.PATH_KEYS) & set(tables_in(text))):
        return text
    resolved = pipeline.size(design_file.load(path)).resolved
    written = changed(text, resolved.model_dump(mode="json", include=named, exclude_none=True))
    return written.replace("}, {", "},\n  {")


def answered_text(answers: Mapping[str, str]) -> str:
    """A design for a `layout`, a `process` and the keys of a duty. Raises DesignError, naming the answer."""
    asked = {key: read_value(key, answers[key].strip()) for key in _ASKED if answers.get(key, "").strip()}
    duty, layout = validate(Duty, asked), answers.get("layout", "")
    if not duty.speed or not duty.output_speed:
        raise DesignError("output_speed" if duty.speed else "speed", "missing", "Give it in rpm")
    if bool(duty.power) == bool(duty.output_torque):
        raise DesignError("power", "one load is needed", "Give either the power or the output's torque")
    if layout not in _LAYOUTS:
        raise DesignError("layout", f"{quoted(layout)} is unknown", suggestion(layout, _LAYOUTS))
    if layout == "right-angle" and answers.get("process") == "laser":
        raise DesignError("process", "flat gears cannot turn a corner", "Have it machined or printed")
    keys = _arrangement(layout, duty.speed / duty.output_speed)
    if answers.get("process", "machine") != "machine":
        keys["process"] = answers["process"]
    head = "# A value that you give is held and rated; a value left out is sized.\nformat = 1\n"
    return changed(head, keys | {f"duty.{key}": value for key, value in asked.items()})


def _arrangement(layout: str, ratio: float) -> dict[str, Any]:
    def stages(types: list[str]) -> dict[str, Any]:
        return {"kind": "gearbox"} | {f"stages.{number}.type": each for number, each in enumerate(types, 1)}

    match layout:
        case "right-angle" if ratio <= _BEVEL * _SPUR / 2:
            return stages(["bevel", *["spur"] * (ratio > _BEVEL)])
        case "right-angle":
            return stages(["worm", *["spur"] * (ratio > _WORM)])
        case "in-line":
            return stages(["planetary"] * min(max(math.ceil(math.log(ratio, _PLANETARY)), 1), 4))
        case "pair":
            return {"kind": "gear-pair"}
        case "belt":
            return {"kind": "belt-drive"}
        case "timing-belt":
            return {"kind": "belt-drive", "belt": "HTD"}
        case "chain":
            return {"kind": "chain-drive"}
    return stages([])
