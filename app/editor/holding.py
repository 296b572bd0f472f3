"""What else must be written into a design, so that a change means what it does in the form."""

from collections.abc import Mapping
from typing import Any

from gearwright.editor.design_text import Changes
from gearwright.overrides import read_value
from gearwright.sizing.core.design import dotted

_INSTEAD_OF = {"rack.length": "rack.teeth"}
_HELD_WITH = {"bearing": "second_bearing", "second_bearing": "bearing"}


def completed(changes: Changes, given: Mapping[str, Any], sized: Mapping[str, Any]) -> dict[str, Any]:
    """The changes, after those that they need. `given` has the design's tables, and `sized` the form's texts.

    A list that is left to sizing is written out as it was sized. A shaft's bearing is held with its other.
    """
    texts = dotted(sized)
    needed: dict[str, Any] = {}
    for key, value in changes.items():
        if value is None:
            continue
        name, *steps = key.split(".")
        own, found = _tables(given, name), _tables(sized, name)
        if steps and steps[0].isdigit():
            is_new = int(steps[0]) > len(own)
            if (name == "shafts" and is_new) or (name == "stages" and (is_new or steps[1:] != ["type"])):
                needed |= _stages_as_sized(given, _tables(sized, "stages"))
            needed |= {f"{name}.{number + 1}": {} for number in range(len(own), len(found))}
        if isinstance(text := texts.get(key), str) and value == read_value(key, text):
            if key in _INSTEAD_OF:
                needed[_INSTEAD_OF[key]] = None
            table, _, ending = key.rpartition(".")
            other = f"{table}.{_HELD_WITH.get(ending)}"
            if other in texts and other not in dotted(given):
                needed[other] = read_value(other, str(texts[other]))
    return {key: value for key, value in needed.items() if key not in changes} | dict(changes)


def _tables(design: Mapping[str, Any], name: str) -> list[Mapping[str, Any]]:
    listed = design.get(name)
    return listed if isinstance(listed, list) and all(isinstance(each, Mapping) for each in listed) else []


def _stages_as_sized(given: Mapping[str, Any], found: list[Mapping[str, Any]]) -> dict[str, Any]:
    """The type of each stage that sizing chose. Where one "auto" became several, later tables move along."""
    from gearwright.sizing.stages.table import STAGE_TYPES, AnyStageKeys  # Only a gearbox needs these.

    usual = AnyStageKeys.model_fields["type"].default
    # As a first stage, the driver of one of these is on no shaft of the gearbox.
    outside = [name for name, each in STAGE_TYPES.items() if each.site == "outside"]
    stages, shafts = _tables(given, "stages"), _tables(given, "shafts")
    types = [each.get("type", usual) for each in stages]
    changes: dict[str, Any] = {}
    if "auto" in types and (more := len(found) - len(stages)) > 0:
        at = types.index("auto")
        after = at + (types[0] not in outside)
        changes |= _rewritten("stages", stages, [*stages[:at], *[stages[at]] * more, *stages[at:]])
        if shafts[after:]:
            changes |= _rewritten("shafts", shafts, [*shafts[:after], *[{}] * more, *shafts[after:]])
        types[at:at] = ["auto"] * more
    for index, stage in enumerate(found):
        if index >= len(types) or types[index] == "auto":
            is_usual = index >= len(types) and stage.get("type", usual) == usual
            changes |= (
                {f"stages.{index + 1}": {}} if is_usual else {f"stages.{index + 1}.type": stage.get("type")}
            )
    return changes


def _rewritten(name: str, old: list[Mapping[str, Any]], new: list[Mapping[str, Any]]) -> dict[str, Any]:
    """The changes that turn one list of tables into a longer one."""
    changes: dict[str, Any] = {}
    for index, table in enumerate(new):
        was = old[index] if index < len(old) else {}
        changes[f"{name}.{index + 1}"] = {}
        for key in dict.fromkeys((*was, *table)):
            if was.get(key) != table.get(key):
                changes[f"{name}.{index + 1}.{key}"] = table.get(key)
    return changes
