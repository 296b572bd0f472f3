"""Numbers that know their unit, for results. Each is a float, and arithmetic on it gives a plain float.

>>> diameter = mm(20 * 1.5)
>>> diameter, diameter.unit
(30.0, 'mm')

A count is an int, and needs no unit.
"""

from collections.abc import Mapping
from typing import ClassVar, Self, SupportsFloat

GRAVITY = 9.80665  # m/s²


class Quantity(float):
    """A number in the unit that its class names."""

    __slots__ = ()
    unit: ClassVar[str]

    @classmethod
    def each(cls, numbers: Mapping[str, SupportsFloat]) -> dict[str, Self]:
        """Several named numbers, all in this unit."""
        return {name: cls(number) for name, number in numbers.items()}


def _unit(name: str, symbol: str) -> type[Quantity]:
    """The class of one unit. `name` is its name in this module, by which it is pickled."""
    return type(name, (Quantity,), {"__slots__": (), "__module__": __name__, "unit": symbol})


def unit_of(value: object) -> str:
    """The symbol of a value's unit; empty for a pure number, a count or text."""
    return value.unit if isinstance(value, Quantity) else ""


pure = _unit("pure", "")

mm = _unit("mm", "mm")
micrometres = _unit("micrometres", "µm")
metres = _unit("metres", "m")
per_mm = _unit("per_mm", "1/mm")
square_mm = _unit("square_mm", "mm²")
square_metres = _unit("square_metres", "m²")
cubic_mm = _unit("cubic_mm", "mm³")
litres = _unit("litres", "L")
degrees = _unit("degrees", "°")
radians = _unit("radians", "rad")
milliradians = _unit("milliradians", "mrad")
arc_minutes = _unit("arc_minutes", "arcmin")

hours = _unit("hours", "h")
seconds = _unit("seconds", "s")
hertz = _unit("hertz", "Hz")
rpm = _unit("rpm", "rpm")
metres_per_second = _unit("metres_per_second", "m/s")
km_per_hour = _unit("km_per_hour", "km/h")

grams = _unit("grams", "g")
kg = _unit("kg", "kg")
kg_per_metre = _unit("kg_per_metre", "kg/m")
kg_per_cubic_metre = _unit("kg_per_cubic_metre", "kg/m³")
kg_square_metres = _unit("kg_square_metres", "kg·m²")

newtons = _unit("newtons", "N")
newtons_per_mm = _unit("newtons_per_mm", "N/mm")
newtons_per_mm_micrometre = _unit("newtons_per_mm_micrometre", "N/(mm·µm)")
newton_metres = _unit("newton_metres", "N·m")
newton_metres_per_arc_minute = _unit("newton_metres_per_arc_minute", "N·m/arcmin")
mpa = _unit("mpa", "MPa")
root_mpa = _unit("root_mpa", "√MPa")
mpa_metres_per_second = _unit("mpa_metres_per_second", "MPa·m/s")
pascals = _unit("pascals", "Pa")
millipascal_seconds = _unit("millipascal_seconds", "mPa·s")
square_mm_per_second = _unit("square_mm_per_second", "mm²/s")

kw = _unit("kw", "kW")
celsius = _unit("celsius", "°C")
kelvin = _unit("kelvin", "K")
kelvin_per_watt = _unit("kelvin_per_watt", "K/W")
wilson_slope = _unit("wilson_slope", "(m/s)ⁿ·K/W")
watts_per_kelvin = _unit("watts_per_kelvin", "W/K")
watts_per_square_metre_kelvin = _unit("watts_per_square_metre_kelvin", "W/(m²·K)")
kg_per_second = _unit("kg_per_second", "kg/s")
litres_per_minute = _unit("litres_per_minute", "L/min")
