"""Polyamide flat belts and their crowned pulleys, after Shigley, section 17-2. Lengths are mm."""

import math
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

from gearwright.sizing.core.quantities import GRAVITY, kw, metres_per_second, mm, newtons, pure, radians
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.table import read_table
from gearwright.sizing.core.working import Working, formula
from gearwright.sizing.elements.belts import running as shared
from gearwright.sizing.elements.belts.running import Rim, Running, Tensions
from gearwright.sizing.parts.loops import Loop
from gearwright.sizing.parts.shapes import Revolved

_TOP_SPEED = 30.0  # m/s, for the sake of an iron rim
_WIDTHS = (16, 20, 25, 32, 40, 50, 63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355)
# ISO 22: the greatest diameter of each step, and its crown.
_CROWNS = ((112, 0.3), (140, 0.4), (180, 0.5), (224, 0.6), (280, 0.8), (500, 1.0), (1000, 1.2), (1400, 1.5))
_GREATEST_CROWN = 1.8
_SEAT_GAP = 0.03  # between the belt as modelled and the crown


@dataclass(frozen=True)
class FlatBelt:
    """A grade of flat belt, from `tables/flat_belts.csv`. In its methods, `size` is the width."""

    name: str
    thickness: float
    tension: float
    weight: float
    friction: float
    pulley_factors: tuple[tuple[float, ...], ...]

    sizes: ClassVar[tuple[float, ...]] = tuple(map(float, _WIDTHS[:-1]))
    efficiency: ClassVar[float] = 0.98
    length_range: ClassVar[tuple[float, float]] = (200.0, 50_000.0)

    @property
    def title(self) -> str:
        """The belt's name in a sentence."""
        return f"grade {self.name}"

    @property
    def usual_diameter(self) -> float:
        """The least pitch diameter that does not shorten the belt's life."""
        return self.pulley_factors[0][0]

    def small_diameters(self) -> list[float]:
        """The pitch diameters of the smaller pulley that the search tries."""
        return [size for size in shared.PREFERRED_DIAMETERS[::2] if size >= self.usual_diameter]

    def nearest_diameter(self, diameter: float) -> float:
        """The nearest pitch diameter that can be made."""
        return float(round(diameter))

    def require_diameter(self, diameter: float, member: str) -> None:
        """Refuses a pulley outside the table."""
        shared.require_diameter(diameter, self.usual_diameter, self.title, f"{member}.pitch_diameter")

    def lengths(self, ideal: float) -> tuple[list[float], list[float]]:
        """The usual and the less usual lengths near the ideal: only the ideal itself."""
        return [max(ideal, self.length_range[0])], []

    def is_standard(self, length: float) -> bool:
        """Whether that length can be bought; any can, as a flat belt is joined to order."""
        return True

    def designation(self, length: float, size: float) -> str:
        """The name to order it by."""
        return f"flat belt {self.name}, {size:g} × {self.thickness:g}, {length:.0f} inside as tensioned"

    def length_errors(self, length: float) -> tuple[float, float, float]:
        """How much shorter and longer a new belt may be, and its stretch."""
        return 0.01 * length, 0.01 * length, 0.02 * length

    def travel(self, length: float) -> tuple[float, float]:
        """How far the centres must close to fit the belt, and open to take up its stretch, after ISO 155."""
        return 0.02 * length, 0.016 * length

    def mass(self, size: float) -> float:
        """The mass of a metre of belt, in kg."""
        return self.weight * size * self.thickness / 1000 / GRAVITY

    def face_width(self, size: float) -> float:
        """The width of both pulleys' faces."""
        return float(next((width for width in _WIDTHS if width >= 1.11 * size), math.ceil(1.12 * size)))

    def overhang(self) -> float:
        """How far anything stands outside the pitch circle."""
        return self.thickness

    def rate(self, loop: Loop, size: float, running: Running) -> tuple[Findings, Tensions]:
        """The power at the onset of slip, with the tight span at its allowable tension b·Fa·Cp."""
        speed, wrap = shared.belt_speed(loop.driver_diameter, running.speed), math.radians(min(loop.wraps))
        shared.require_speed(speed, _TOP_SPEED, "a flat belt")
        factor = [factor for least, factor in self.pulley_factors if shared.smaller(loop) >= least][-1]
        allowed, centrifugal = size * self.tension * factor, self.mass(size) * speed**2
        pull, ratio = running.pull(loop), math.exp(self.friction * wrap)
        working = Working()
        rated = working.of(slip_power)(allowed, centrifugal, self.friction, wrap, speed)
        # An overloaded belt is shown with the tension that it would need.
        tight = max(allowed, Tensions.at_ratio(pull, ratio, centrifugal).tight)
        values = {
            "pulley_factor": pure(factor),
            "allowable_tension": newtons(allowed),
            "friction_used": pure(math.log((tight - centrifugal) / (tight - pull - centrifugal)) / wrap),
        }
        method = "Shigley 17-2: (b·Fa·Cp − Fc)·(1 − exp(−fθ))·v, against the design power"
        remedy = "Use a wider belt, or larger pulleys"
        findings = shared.power_findings(rated, running, method, remedy, working)
        return Findings(values) + findings, Tensions(tight, tight - pull, centrifugal)

    def rim(self, diameter: float, size: float) -> Rim:
        """The pulley: level over the middle two fifths of its face, and tapered from there to each edge."""
        face, outer = self.face_width(size), diameter / 2
        crown = next((height for most, height in _CROWNS if diameter <= most), _GREATEST_CROWN)
        edge, taper = outer - crown, round(0.3 * face, 1)
        points = ((0, 0), (edge, 0), (outer, taper), (outer, face - taper), (edge, face), (0, face))
        note = f"Crown {crown:g} mm on the radius, over {taper:g} mm at each side. Blend the two ridges."
        wall = 3 + diameter / 200
        return Rim(
            (Revolved(points, "crown"),), face, 2 * edge, diameter, wall, (note,), {"crown": mm(crown)}
        )

    def sections(self, loop: Loop, size: float) -> list[tuple[tuple[float, float], ...]]:
        """The belt's section as (distance outside the pitch line, z), level on the crown."""
        low, back = (self.face_width(size) - size) / 2, _SEAT_GAP + self.thickness
        return [((_SEAT_GAP, low), (back, low), (back, low + size), (_SEAT_GAP, low + size))]


@formula(kw, F_a=newtons, F_c=newtons, f=pure, θ=radians, v=metres_per_second)
def slip_power(
    allowable_tension: float, centrifugal: float, friction: float, wrap: float, speed: float
) -> float:
    """The power at which a flat belt slips, with its tight span at the allowable tension.

        P_r = max(F_a - F_c, 0)*(1 - exp(-f*θ))*v/1000

    Units: N, radians, m/s and kW.
    Range: up to 30 m/s.
    Source: Shigley's Mechanical Engineering Design, section 17-2.

    >>> round(slip_power(1890, 108.7, 0.8, 3.0165, 13.744), 1)
    22.3
    """
    return max(allowable_tension - centrifugal, 0) * (1 - math.exp(-friction * wrap)) * speed / 1000


@cache
def flat_belts() -> tuple[FlatBelt, ...]:
    """The grades, from the lightest."""
    return tuple(
        FlatBelt(
            row["section"],
            float(row["thickness"]),
            float(row["tension"]),
            float(row["weight"]),
            float(row["friction"]),
            tuple(tuple(map(float, step.split("/"))) for step in row["pulley_factors"].split()),
        )
        for row in read_table("flat_belts")
    )
