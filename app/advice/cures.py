"""Gives each failing check its cures, and words its remedy from them.

A size is only advised where the design holds it: one that was left out, sizing has already tried.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import islice
from typing import Any

from gearwright.advice.helps import HELPS, ROWS, Term
from gearwright.design_keys import toml_value
from gearwright.sizing.core.design import Design
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material, material_names
from gearwright.sizing.core.results import Check, Cure, Findings
from gearwright.sizing.elements.bearings.catalogue import bearing, standard_bearings
from gearwright.sizing.inputs.validation import validate

_IN_HAND = 1.05  # on the shortfall, since the powers are rough
_MOST_GROWTH = 3.0  # of a size in one step
_MOST_WIDENING = 1.5  # A much wider face bears unevenly, and gains nothing.
_MODULES = (0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50)
_PITCHES = (64, 48, 32, 24, 20, 16, 12, 10, 8, 6, 5, 4, 3, 2, 1)
_NOT_FOR_PARTS = ("spring steel", "bearing steel")
_STRENGTHS: Mapping[Term, Callable[[Material], tuple[float | None, ...]]] = {
    "stronger": lambda each: (each.yield_strength, each.tensile_strength),
    "tougher": lambda each: (each.bending_strength, each.iso_bending_strength),
    "harder": lambda each: (each.contact_strength, each.iso_contact_strength),
}


def advised(design: Design, resolved: Design, findings: Findings) -> Findings:
    """The findings, in which each failing check that has cures names them in its remedy."""
    if findings.ok:
        return findings
    held, sized = _flat(_tables(design)), _flat(_tables(resolved))
    checks = []
    for check in findings.checks:
        cures = () if check.ok else _cures(design, held, sized, check, findings)
        checks.append(replace(check, cures=cures, remedy=_sentence(cures)) if cures else check)
    return replace(findings, checks=tuple(checks))


def cured(design: Design, cure: Cure) -> Design:
    """The design with that change. Raises DesignError if a key does not take its value."""
    tables = _tables(design)
    for key, value in (dict.fromkeys(cure.frees) | dict.fromkeys(cure.keys, cure.value)).items():
        holder: Any = tables
        *path, name = key.split(".")
        for step in path:
            holder = holder[int(step) - 1] if isinstance(holder, list) else holder.setdefault(step, {})
        holder.pop(name, None)
        if value is not None:
            holder[name] = value
    return validate(type(design), tables)


def _tables(design: Design) -> dict[str, Any]:
    """What the design gives, without the defaults."""
    tables = design.model_dump(mode="json", by_alias=True, exclude_none=True, exclude_unset=True)
    return tables | {"kind": design.kind}


def _flat(tables: Mapping[Any, Any], prefix: str = "") -> dict[str, Any]:
    """The values by dotted key. Items of a list of tables count from 1."""
    values = {}
    for name, value in tables.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            value = dict(enumerate(value, 1))
        values[f"{prefix}{name}"] = value
        if isinstance(value, dict):
            values |= _flat(value, f"{prefix}{name}.")
    return values


def _cures(
    design: Design, held: Mapping[str, Any], sized: Mapping[str, Any], check: Check, findings: Findings
) -> tuple[Cure, ...]:
    """One cure for each term that helps the check and has a key in this design."""
    rows = [row for row in ROWS.get(design.kind, ()) if row.suits(check)]
    places = defaultdict[str, str](str, check.about)
    over, under = (check.limit, check.value) if check.sense == "min" else (check.value, check.limit)
    need = _IN_HAND * min(over / under, 1e3) if under > 0 and over > 0 else _MOST_GROWTH
    standing = _flat(design.model_dump(mode="json", by_alias=True, exclude_none=True))  # with the defaults

    def accepted(cure: Cure) -> bool:
        with suppress(DesignError):
            return cured(design, cure) is not None
        return False

    cures: list[Cure] = []
    for term, power in HELPS.get(check.code, {}).items():
        text = next((row.keys[term].format_map(places) for row in rows if term in row.keys), "")
        keys, _, others = (part.split() for part in text.partition("/"))
        freed = tuple(
            key for each in (keys if term == "sized" else others) for key in held if fnmatchcase(key, each)
        )
        factor = need ** (1 / power) if power else need
        key = next((key for key in keys if key in standing), "")
        if term == "sized":
            options = [Cure("leave out", freed)] if freed else []
        elif term == "bearing" and keys:
            options = list(_bearings(keys[0], sized.get(keys[0]), check, freed, keys[0] in held))
        elif key:
            options = [
                replace(each, frees=freed)
                for each in _steps(term, key, standing[key], factor, check, findings)
            ]
        else:
            options = []
        cures += islice(filter(accepted, options), 1)
    return tuple(cures)


def _steps(term: Term, key: str, now: Any, factor: float, check: Check, findings: Findings) -> Iterator[Cure]:
    """New values for a key, the best first. Lesser ones follow, in case the key's range ends sooner."""
    if term in _STRENGTHS:
        if isinstance(now, str):
            yield from (Cure("set", (key,), name) for name in _materials(now, _STRENGTHS[term], factor))
    elif term == "allowed" and isinstance(now, list):
        sides = (max(each.value, each.limit) for each in findings.checks if each.code == check.code)
        yield Cure("set", (key,), tuple(map(math.ceil, sides)))
    elif term == "allowed":
        yield Cure("raise", (key,), math.ceil(check.value))
    elif term in ("lighter", "smoother", "cooler"):
        yield Cure("lower", (key,), _rounded_down(now / factor))
    elif term == "coarser":
        factor = min(factor, _MOST_GROWTH)
        if key.endswith("diametral_pitch"):
            yield from (Cure("lower", (key,), pitch) for pitch in _PITCHES if pitch <= now / factor)
        else:
            yield from (Cure("raise", (key,), module) for module in _MODULES if module >= now * factor)
    else:
        factor = min(factor, _MOST_WIDENING if key.endswith("face_width") else _MOST_GROWTH)
        # Only the straight part of a key bears, and it comes in steps.
        most = math.ceil(now * factor + 4 * key.endswith("end_length"))
        yield from (Cure("raise", (key,), value) for value in range(most, math.floor(now), -1))


def _rounded_down(value: float) -> float:
    """To two figures."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.floor(value / step) * step:.2g}")


def _materials(
    name: str, strengths: Callable[[Material], tuple[float | None, ...]], need: float
) -> list[str]:
    """The weakest of the same family that is strong enough by every measure, or else the strongest."""
    now = material(name)

    def gain(other: str) -> float:
        pairs = zip(strengths(material(other)), strengths(now), strict=True)
        return min(((new or 0) / old for new, old in pairs if old), default=0)

    kin = (n for n in material_names() if material(n).family == now.family and n not in _NOT_FOR_PARTS)
    better = sorted((other for other in kin if gain(other) > _IN_HAND), key=gain)
    return [other for other in better if gain(other) >= need][:1] or better[-1:]


def _bearings(
    key: str, designation: object, check: Check, frees: tuple[str, ...], held: bool
) -> Iterator[Cure]:
    """Bearings of the same bore with rating enough: those of the same type first, then a tapered one."""
    try:
        now = bearing(str(designation))
    except DesignError:  # It is the user's own.
        return
    need, static = check.limit / max(check.value, 1e-9), check.code == "bearing.static"
    # A tapered bearing needs a second one facing it, which a shaft's other support may not be.
    types = dict.fromkeys((now.type, "tapered") if key == "bearing" else (now.type,))
    for wanted in types:
        for entry in sorted(standard_bearings(), key=lambda entry: entry.mass):
            gain = (
                entry.static_rating / now.static_rating
                if static
                else (entry.dynamic_rating / now.dynamic_rating) ** 3
            )
            if entry.type == wanted and entry.bore == now.bore and gain >= need:
                if wanted == now.type:
                    yield Cure("set", (key,), entry.designation, frees)
                else:
                    others = (*[key] * held, *(each for each in frees if each != "bearing_type"))
                    yield Cure("set", ("bearing_type",), wanted, others)


def _sentence(cures: tuple[Cure, ...]) -> str:
    text = "; or ".join(map(phrase, cures))
    return text[0].upper() + text[1:]


def phrase(cure: Cure) -> str:
    """A cure in words, without a capital."""
    if cure.value is None:
        return f"leave out {_listed(cure.keys)}, to be sized"
    text = f"{cure.change} {_listed(cure.keys)} to {toml_value(cure.value)}"
    return f"{text}, leaving out {_listed(cure.frees)}" if cure.frees else text


def _listed(keys: tuple[str, ...]) -> str:
    """The keys in words. One that several items of a list have is named once, with `*` for the number."""
    general = [re.sub(r"\.\d+\.", ".*.", key) for key in keys]
    names = [each if general.count(each) > 1 else key for key, each in zip(keys, general, strict=True)]
    *first, last = dict.fromkeys(names)
    return f"{', '.join(first)} and {last}" if first else last
