"""The bearings inside planets and cycloidal discs. In mm and N."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, cast

from gearwright.sizing.core.duty import Load, by_size, turning_speed
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.table import read_table
from gearwright.sizing.elements.bearings.catalogue import (
    Bearing,
    described_bearing,
    special_bearings,
    standard_bearings,
)
from gearwright.sizing.elements.bearings.life import BearingDuty, rate_bearing
from gearwright.sizing.elements.bearings.lubrication import Lubrication
from gearwright.sizing.parts.shapes import Step

Form = Literal["cage", "cup", "ball"]
PLAIN = "plain"

_BORE_FITS = {"cage": "G6", "cup": "N6", "ball": "M7"}
_FRICTION = {"cage": 0.003, "cup": 0.003, "ball": 0.0015}  # at the bore, as makers give them
_RACEWAY = 0.2  # Ra in µm
_CAGE_MASS = 0.65  # of what a bearing with rings would weigh


@dataclass(frozen=True)
class InnerBearing:
    """A bearing on a pin or an eccentric.

    A cage's needles run in the gear's own bore; a cup is pressed in.
    """

    bearing: Bearing
    form: Form

    @property
    def friction(self) -> float:
        """The coefficient of its friction."""
        return _FRICTION[self.form]

    def seat(self, length: float, allowance: float) -> Step:
        """The bore that it sits or runs in."""
        name, runs = self.bearing.designation, self.form == "cage"
        return Step(
            self.bearing.outside_diameter + 2 * allowance,
            round(length, 9),
            f"{'raceway' if runs else 'seat'} of {name}",
            "" if allowance else _BORE_FITS[self.form],
            role="bearing seat",
            roughness=_RACEWAY if runs else None,
        )

    def rated(
        self, force: float, spin: Load, factor: float, lubrication: Lubrication, idle: float = 0.0
    ) -> Findings:
        """Under the radial force at the highest step of its duty `spin`, with the application `factor` in it.

        The force is `idle` without any torque.
        """
        running = factor * max(step.torque for step in spin.steps)
        duty = BearingDuty(
            force,
            speed=spin.speed,
            life=spin.revolutions / (60 * spin.speed * turning_speed(spin.steps)),
            peak_factor=max((spin.peak or 0.0) / running, 1.0),
            top_speed=spin.speed * spin.top_speed,
            levels=by_size(spin.steps),
            idle_forces=(idle, 0.0),
            lubrication=lubrication,
        )
        return rate_bearing(self.bearing, duty)

    def give(self, force: float) -> float:
        """How far it yields under a radial force, with the sign of that, by Palmgren's formulas.

        The size and number of its balls or needles are estimated from its section.
        """
        own = self.bearing
        element = (own.outside_diameter - own.bore) * (0.5 if self.form == "cage" else 0.3)
        heaviest = 5 * abs(force) * 1.7 * element / (math.pi * own.pitch_diameter)
        if self.form == "ball":
            return math.copysign(4.36e-4 * math.cbrt(heaviest**2 / element), force)
        return math.copysign(7.68e-5 * heaviest**0.9 / (0.75 * own.width) ** 0.8, force)


@cache
def _table() -> tuple[InnerBearing, ...]:
    found = []
    for row in read_table("planet_bearings"):
        form = cast(Form, row["form"])
        figures = {name: float(text) for name, text in row.items() if name not in ("designation", "form")}
        kind: Literal["deep-groove", "needle"] = "deep-groove" if form == "ball" else "needle"
        entry = described_bearing(row["designation"], kind, figures | {"corner_radius": 0.1})
        mass = entry.mass * (_CAGE_MASS if form == "cage" else 1)
        found.append(InnerBearing(replace(entry, confirmed=False, mass=mass), form))
    found += [
        InnerBearing(entry, "ball")
        for entry in (*standard_bearings(), *special_bearings())
        if entry.type == "deep-groove" and not entry.flange_width and entry.bore == round(entry.bore)
    ]
    return tuple(sorted(found, key=lambda each: (each.bearing.bore, each.bearing.mass)))


def inner_bearings(choice: str | None, gear: Material, key: str) -> list[InnerBearing]:
    """Those that a design's `key` allows in a gear of that material, by their bores.

    Only a carburised bore is hard enough for a cage, and needles are not put in plastic unasked.
    """
    hard = gear.hardening == "carburised" or (gear.hardness or 0) >= 600
    needle = "cage" if hard else "cup"
    usual = ("ball",) if gear.family == "plastic" else (needle, "ball")
    forms = {None: usual, "needle": (needle,), "ball": ("ball",), PLAIN: ()}
    if choice in forms:
        return [each for each in _table() if each.form in forms[choice]]
    named = [each for each in _table() if each.bearing.designation.upper() == str(choice).upper()]
    if not named:
        remedy = 'Use "needle", "ball", or a size such as "K10x13x13", "HK1010" or "608"'
        raise DesignError(key, f"{choice!r} is not in the table", remedy)
    if named[0].form == "cage" and not hard:
        cause = f"a cage's needles run in the bore, and {gear.name} is too soft for that"
        raise DesignError(key, cause, 'Use "needle", or a carburised steel')
    return named
