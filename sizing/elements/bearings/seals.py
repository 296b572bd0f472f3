"""Radial shaft seals, in mm."""

import math
from dataclasses import dataclass
from functools import lru_cache

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.table import read_table

_NITRILE_LIMITS = (10.0, 100.0)  # m/s at the lip, and °C


@dataclass(frozen=True)
class Seal:
    """A lip seal that is pressed into an H8 bore."""

    shaft: float
    outside_diameter: float
    width: float
    rubber: str

    @property
    def designation(self) -> str:
        """The name to order it by."""
        return f"DIN 3760 A {self.shaft:g}×{self.outside_diameter:g}×{self.width:g} {self.rubber}"


def lip_speed(shaft: float, speed: float) -> float:
    """The sliding speed in m/s under a seal's lip, on a shaft that turns at `speed` rpm."""
    return math.pi * shaft * abs(speed) / 60_000


@lru_cache
def has_seal(shaft: float) -> bool:
    """Whether the table has one for that diameter."""
    return any(float(row["shaft"]) == shaft for row in read_table("shaft_seals"))


def shaft_seal(shaft: float, speed: float, temperature: float) -> Seal:
    """The seal for a shaft at a speed in rpm, in oil of a temperature in °C; nitrile if that will do."""
    mild = lip_speed(shaft, speed) <= _NITRILE_LIMITS[0] and temperature <= _NITRILE_LIMITS[1]
    for row in read_table("shaft_seals"):
        if float(row["shaft"]) == shaft:
            return Seal(shaft, float(row["outside_diameter"]), float(row["width"]), "NBR" if mild else "FKM")
    raise DesignError("shafts", f"no seal of the table fits a {shaft:g} mm shaft", "Use another bearing")
