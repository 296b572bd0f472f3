"""Mineral gear oil of an ISO viscosity grade, with a viscosity index of 95. Temperatures are °C."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

# ISO 3448's grades, and their viscosities at 100 °C in mm²/s.
GRADES = (32, 46, 68, 100, 150, 220, 320, 460, 680)
_AT_100 = (5.3, 6.7, 8.6, 11.1, 14.5, 18.7, 24.0, 30.5, 39.2)
_ZERO = 273.15


@dataclass(frozen=True)
class Oil:
    """An oil at its running temperature. `grade` is its kinematic viscosity at 40 °C, in mm²/s."""

    grade: float
    temperature: float

    @property
    def viscosity(self) -> float:
        """The kinematic viscosity in mm²/s."""
        return kinematic_viscosity(self.grade, self.temperature)

    @property
    def density(self) -> float:
        """In kg/m³."""
        return 890 - 0.65 * (self.temperature - 15)

    @property
    def dynamic_viscosity(self) -> float:
        """In mPa·s."""
        return self.viscosity * self.density / 1000

    @property
    def pressure_coefficient(self) -> float:
        """How steeply it thickens under pressure, in 1/MPa, by the estimate of ISO/TS 6336-22."""
        at_38 = 0.02657 * math.pow(Oil(self.grade, 38).dynamic_viscosity / 1000, 0.1348)
        return at_38 * (1 + 516 * (1 / (self.temperature + _ZERO) - 1 / 311))


@lru_cache
def kinematic_viscosity(grade: float, temperature: float) -> float:
    """The viscosity at a temperature, on Walther's line through those at 40 and 100 °C.

        ν = 10**10**(A - B*log10(T)) - 0.7

    Units: mm²/s, and °C; T in K.
    Range: mineral oils above their pour point, of 2 mm²/s and more.
    Source: ASTM D341.

    >>> round(kinematic_viscosity(220, 70))
    51
    """
    nearest = min(max(grade, GRADES[0]), GRADES[-1])
    hot = math.exp(np.interp(math.log(nearest), np.log(GRADES), np.log(_AT_100))) * (grade / nearest) ** 0.63
    first, second = (math.log10(math.log10(max(each, 1.0) + 0.7)) for each in (grade, hot))
    share = math.log10((temperature + _ZERO) / (40 + _ZERO)) / math.log10((100 + _ZERO) / (40 + _ZERO))
    return math.pow(10, min(math.pow(10, first + share * (second - first)), 9)) - 0.7


def advised_grade(pitch_line_speed: float) -> int:
    """The grade for an enclosed drive, from the speed of its slowest mesh.

        ν_40 = 500/sqrt(v)

    Units: m/s and mm²/s.
    Range: spur, helical and bevel gears in oil at about 70 °C; taken to the nearest grade from 68 to 320.
    Source: AGMA 9005's rule, as Errichello gives it.

    >>> advised_grade(5)
    220
    """
    wanted = 500 / math.sqrt(pitch_line_speed)
    return min(GRADES[2:-2], key=lambda grade: abs(math.log(grade / wanted)))
