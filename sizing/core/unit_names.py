"""The units that a quantity may be written in. The factors are the exact ones of NIST SP 811.

Angle, force and power are dimensions of their own, so that a hertz is no angular speed by accident and a
kilowatt hour no torque. pint allows both, and takes a second to load, so it is asked only for rare names.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from gearwright.sizing.core.quantities import GRAVITY

_BASES = ("length", "time", "mass", "angle", "force", "power", "temperature")


@dataclass(frozen=True)
class Unit:
    """A multiple of the base units: metre, second, kilogram, degree, newton, watt and kelvin."""

    size: float = 1.0
    powers: tuple[int, ...] = (0,) * len(_BASES)

    def __mul__(self, other: "Unit") -> "Unit":
        powers = (mine + theirs for mine, theirs in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size, tuple(powers))

    def __rmul__(self, factor: float) -> "Unit":
        return Unit(factor * self.size, self.powers)

    def __pow__(self, power: int) -> "Unit":
        return Unit(self.size**power, tuple(power * each for each in self.powers))

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1


_METER, _SECOND, _KILOGRAM, _DEGREE, _NEWTON, _WATT, KELVIN = (
    Unit(1.0, tuple(int(base == other) for other in _BASES)) for base in _BASES
)
_INCH = 0.0254 * _METER
_FOOT = 12 * _INCH
_MINUTE = 60 * _SECOND
_HOUR = 3600 * _SECOND
_POUND = 0.45359237 * _KILOGRAM
_KILOPOND = GRAVITY * _NEWTON
_POUND_FORCE = 0.45359237 * _KILOPOND
_PASCAL = _NEWTON / _METER**2
_PSI = _POUND_FORCE / _INCH**2
_LITER = 1e-3 * _METER**3
_GALLON = 231 * _INCH**3
REVOLUTION = 360 * _DEGREE
HERTZ = _SECOND**-1

# A name of four letters or more may also take a plural s.
_SPELLINGS = {
    "m meter metre": _METER,
    "km kilometer kilometre": 1e3 * _METER,
    "dm": 0.1 * _METER,
    "cm centimeter centimetre": 0.01 * _METER,
    "mm millimeter millimetre": 1e-3 * _METER,
    "µm μm um micron micrometer micrometre": 1e-6 * _METER,
    "in ins inch inches": _INCH,
    "thou mil mils": 1e-3 * _INCH,
    "ft foot feet": _FOOT,
    "yd yard": 3 * _FOOT,
    "mi mile": 5280 * _FOOT,
    "s sec secs second": _SECOND,
    "ms": 1e-3 * _SECOND,
    "min mins minute": _MINUTE,
    "h hr hrs hour": _HOUR,
    "day days": 24 * _HOUR,
    "week": 168 * _HOUR,
    "yr yrs year": 8766 * _HOUR,
    "g gram": 1e-3 * _KILOGRAM,
    "kg kgs kilogram": _KILOGRAM,
    "t tonne": 1e3 * _KILOGRAM,
    "lb lbs lbm pound": _POUND,
    "oz ounce": (1 / 16) * _POUND,
    "deg degree": _DEGREE,
    "rad radian": (180 / math.pi) * _DEGREE,
    "mrad": (0.18 / math.pi) * _DEGREE,
    "arcmin arcminute": (1 / 60) * _DEGREE,
    "r rev revs revolution turn U tr": REVOLUTION,
    "rpm": REVOLUTION / _MINUTE,
    "rps": REVOLUTION / _SECOND,
    "Hz hertz": HERTZ,
    "N newton": _NEWTON,
    "mN": 1e-3 * _NEWTON,
    "cN": 0.01 * _NEWTON,
    "daN": 10 * _NEWTON,
    "kN kilonewton": 1e3 * _NEWTON,
    "MN": 1e6 * _NEWTON,
    "gf": 1e-3 * _KILOPOND,
    "kgf kp": _KILOPOND,
    "tf": 1e3 * _KILOPOND,
    "lbf": _POUND_FORCE,
    "ozf": (1 / 16) * _POUND_FORCE,
    "kip kips": 1e3 * _POUND_FORCE,
    "Nm": _NEWTON * _METER,
    "Ncm cNm": 0.01 * _NEWTON * _METER,
    "Nmm mNm": 1e-3 * _NEWTON * _METER,
    "daNm": 10 * _NEWTON * _METER,
    "kNm": 1e3 * _NEWTON * _METER,
    "MNm": 1e6 * _NEWTON * _METER,
    "kgfm kgm kpm mkgf": _KILOPOND * _METER,
    "kgfcm kgcm": 0.01 * _KILOPOND * _METER,
    "ftlb ftlbf lbft lbfft": _POUND_FORCE * _FOOT,
    "inlb inlbf lbin lbfin": _POUND_FORCE * _INCH,
    "ozin inoz": (1 / 16) * _POUND_FORCE * _INCH,
    "Pa pascal": _PASCAL,
    "hPa mbar": 100 * _PASCAL,
    "kPa": 1e3 * _PASCAL,
    "MPa megapascal": 1e6 * _PASCAL,
    "GPa": 1e9 * _PASCAL,
    "bar": 1e5 * _PASCAL,
    "psi": _PSI,
    "ksi kpsi": 1e3 * _PSI,
    "Msi Mpsi": 1e6 * _PSI,
    "mmwater": GRAVITY * _PASCAL,
    "cmwater": 98.0665 * _PASCAL,
    "inwater": 249.08891 * _PASCAL,
    "W watt": _WATT,
    "mW": 1e-3 * _WATT,
    "kW kilowatt": 1e3 * _WATT,
    "MW": 1e6 * _WATT,
    "hp bhp horsepower": 745.6998715822702 * _WATT,
    "PS cv": 735.49875 * _WATT,
    "kph kmh": 1e3 * _METER / _HOUR,
    "mph": 5280 * _FOOT / _HOUR,
    "kt kts knot": 1852 * _METER / _HOUR,
    "fpm": _FOOT / _MINUTE,
    "L liter litre": _LITER,
    "mL cc": 1e-3 * _LITER,
    "gal gallon": _GALLON,
    "lpm": _LITER / _MINUTE,
    "gpm": _GALLON / _MINUTE,
    "cSt": 1e-6 * _METER**2 / _SECOND,
    "K kelvin C degC celsius": KELVIN,
    "F degF fahrenheit": (5 / 9) * KELVIN,
}
UNITS = {name: unit for names, unit in _SPELLINGS.items() for name in names.split()}


def named_unit(name: str) -> Unit | None:
    """The unit of that name. Letter case counts only where it tells two units apart, as in mN and MN."""
    if name in UNITS:
        return UNITS[name]
    lower = name.lower()
    forms = (lower, lower.removesuffix("s")) if len(name) > 4 else (lower,)
    alike = {unit for known, unit in UNITS.items() if known.lower() in forms}
    return alike.pop() if len(alike) == 1 else None


def rare_unit(name: str) -> Unit | None:
    """A unit that the table lacks and pint knows, if its name is spelt out: kilopascal, hectometre."""
    if len(name) < 4:
        return None
    spelt = name.lower().removesuffix("s").replace("metre", "meter").replace("litre", "liter")
    if not any(prefix + unit == spelt for prefix, unit, _ in _pint().parse_unit_name(spelt)):
        return None
    one = _pint().Quantity(1.0, spelt)
    for base in ("m", "s", "kg", "N", "W", "Pa", "L"):
        if one.is_compatible_with(base):
            return float(one.m_as(base)) * UNITS[base]
    return None


@cache
def _pint() -> Any:
    from pint import UnitRegistry

    return UnitRegistry()
