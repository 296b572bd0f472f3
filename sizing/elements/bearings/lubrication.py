"""What the oil's film and its dirt do to a rolling bearing's life: aISO of ISO 281. In mm, N and rpm."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.units import Temperature, Viscosity
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.oil import Oil

Cleanliness = Literal["very clean", "clean", "typical", "dirty", "very dirty"]

LEAST_RATIO, MOST_RATIO = 0.1, 4.0  # of viscosities
MOST_LIFE_FACTOR = 50.0
# ISO 281, annex A: k and c of `contamination_factor`, in oil without a filter and in grease.
_CONTAMINATION = {
    "very clean": ((0.0864, 0.6796), (0.0864, 0.6796)),
    "clean": ((0.0288, 1.141), (0.0432, 1.141)),
    "typical": ((0.0133, 1.67), (0.0177, 1.887)),
    "dirty": ((0.00864, 2.5164), (0.0115, 2.662)),
    "very dirty": ((0.00411, 3.8974), (0.00617, 4.06)),
}
GREASE_GRADE = 100.0  # of the base oil in a grease


@dataclass(frozen=True)
class Lubrication:
    """The oil in a bearing, or the base oil of its grease, and how clean it is.

    Unless it is `counted`, the basic life is checked, and a warning says where the oil would shorten it.
    """

    oil: Oil
    cleanliness: Cleanliness = "typical"
    grease: bool = False
    counted: bool = True

    @cached_property
    def viscosity(self) -> float:
        """As it runs, in mm²/s."""
        return self.oil.viscosity


class BearingOil(Section):
    """The oil or grease of the bearings, for ISO 281's aISO."""

    viscosity: Annotated[Viscosity, Field(ge=2, le=3200)]
    """At 40 °C: a mineral oil's ISO grade, or that of a grease's base oil."""
    temperature: Annotated[Temperature, Field(ge=-50, le=250)] = 70
    """Of the bearings as they run."""
    cleanliness: Cleanliness = "typical"
    """For oil, from ISO 4406's –/13/10 to –/21/18; "typical" is –/17/14, as in a bath without a filter."""
    grease: bool = False
    """Whether it is a grease, which is taken to be renewed in time."""

    @property
    def lubrication(self) -> Lubrication:
        """The same, for a rating."""
        return Lubrication(Oil(self.viscosity, self.temperature), self.cleanliness, self.grease)


def rated_viscosity(pitch_diameter: float, speed: float) -> float:
    """The viscosity that just parts a bearing's surfaces. From 1,000 rpm it is 4500/sqrt(n*D_pw).

        ν_1 = 45000*n**-0.83*D_pw**-0.5

    Units: mm, rpm and mm²/s.
    Range: mineral oils, and raceways of the usual finish.
    Source: ISO 281.

    >>> round(rated_viscosity(100, 2500), 1)
    9.0
    """
    at_one_mm = 45_000 * math.pow(speed, -0.83) if speed < 1000 else 4500 / math.sqrt(speed)
    return at_one_mm / math.sqrt(pitch_diameter)


def fatigue_load_limit(bearing: Bearing) -> float:
    """The load under which a clean, well oiled bearing does not tire. For rollers, read 8.2 and 0.3.

        C_u = C_0/22*min(100/D_pw, 1)**0.5

    Units: N and mm.
    Range: bearing steel of good quality.
    Source: ISO 281, annex B, the simplified method.

    >>> from gearwright.sizing.elements.bearings.catalogue import bearing
    >>> round(bearing("6205").static_rating / fatigue_load_limit(bearing("6205")))
    22
    """
    divisor, exponent = (8.2, 0.3) if bearing.has_rollers else (22, 0.5)
    return bearing.static_rating / divisor * math.pow(min(100 / bearing.pitch_diameter, 1), exponent)


def contamination_factor(viscosity_ratio: float, pitch_diameter: float, lubrication: Lubrication) -> float:
    """eC: from 1 in a clean film to 0 where dirt dents the raceways all over.

        e_C = min(k*κ**0.68*D_pw**0.55, 1)*(1 - c/D_pw**(1/3))

    Units: mm.
    Range: hard particles; water and other fluids are not covered.
    Source: ISO 281, annex A.

    >>> round(contamination_factor(2, 100, Lubrication(Oil(220, 70))), 2)
    0.17
    """
    k, c = _CONTAMINATION[lubrication.cleanliness][lubrication.grease]
    film = min(k * math.pow(viscosity_ratio, 0.68) * math.pow(pitch_diameter, 0.55), 1.0)
    return film * max(1 - c / math.cbrt(pitch_diameter), 0.0)


def life_factor(viscosity_ratio: float, relative_limit: float, *, rollers: bool) -> float:
    """aISO, from κ and x = eC·Cu/P. The equation is that of balls with κ from 1; five more follow it.

        a_ISO = 0.1*(1 - (2.5671 - 1.9987/κ**0.071739)**0.83*x**(1/3))**-9.3

    Units: none.
    Range: κ from 0.1 to 4, and a result up to 50.
    Source: ISO 281.

    >>> round(life_factor(1, 0.2, rollers=False), 1)
    6.9
    """
    power = 0.054381 if viscosity_ratio < 0.4 else 0.19087 if viscosity_ratio < 1 else 0.071739
    film = math.pow(viscosity_ratio, power)
    if rollers:
        gain = max(1.5859 - (1.3993 if viscosity_ratio < 0.4 else 1.2348) / film, 0.0)
        left, slope = 1 - gain * math.pow(relative_limit, 0.4), -9.185
    else:
        gain = math.pow(max(2.5671 - (2.2649 if viscosity_ratio < 0.4 else 1.9987) / film, 0.0), 0.83)
        left, slope = 1 - gain * math.cbrt(relative_limit), -9.3
    return min(0.1 * math.pow(max(left, 0.1), slope), MOST_LIFE_FACTOR)


@dataclass(frozen=True)
class Film:
    """κ as it is, and eC and aISO with κ held within its range."""

    viscosity_ratio: float
    contamination_factor: float
    life_factor: float


def film_of(bearing: Bearing, lubrication: Lubrication, load: float, speed: float) -> Film:
    """Under an equivalent load at a speed."""
    ratio = lubrication.viscosity / rated_viscosity(bearing.pitch_diameter, speed)
    held = min(max(ratio, LEAST_RATIO), MOST_RATIO)
    dirt = contamination_factor(held, bearing.pitch_diameter, lubrication)
    relative = dirt * fatigue_load_limit(bearing) / load / (3 if bearing.type == "thrust" else 1)
    return Film(ratio, dirt, life_factor(held, relative, rollers=bearing.has_rollers))
