"""Classical V belts, sections A to D, and their grooved pulleys. Lengths are mm."""

import math
from bisect import bisect_left
from dataclasses import dataclass, fields
from functools import cache
from typing import ClassVar

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import degrees, hours, kw, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.table import read_table
from gearwright.sizing.core.working import Working, formula
from gearwright.sizing.elements.belts import running as shared
from gearwright.sizing.elements.belts.running import Rim, Running, Tensions
from gearwright.sizing.parts.loops import Loop
from gearwright.sizing.parts.shapes import Revolved

_INCH, _POUND, _HORSEPOWER = 25.4, 4.4482216, 0.74569987  # mm, N, kW
_FRICTION = 0.5123  # in the groove: the tensions are as 5 to 1 at 180° of wrap
_TOP_SPEED = 30.0  # m/s
_LEAST_WRAP = 83.0  # degrees; the end of the table of wrap factors
_MOST_LENGTH_FACTOR = 1.12  # the highest that was checked against a table
_LONG = 210  # above this number, belts come in steps of 30 inches
_FEWEST_PASSES, _MOST_PASSES = 1e8, 1e9
_SEAT_GAP = 0.05  # between the belt as modelled and each flank
# ANSI/RMA IP-20: the greatest speed ratio of each step, and its K_SR.
_RATIO_STEPS = (1.01, 1.04, 1.07, 1.10, 1.14, 1.20, 1.27, 1.39, 1.64)
_RATIO_FACTORS = (1.0, 1.0112, 1.0226, 1.0344, 1.0463, 1.0586, 1.0711, 1.0840, 1.0972, 1.1106)


@dataclass(frozen=True)
class VBelt:
    """A section of V belt, from `tables/v_belts.csv`. In its methods, `size` is the number of belts."""

    name: str
    grooves: tuple[tuple[float, ...], ...]
    numbers: tuple[int, ...]
    height: float
    datum_width: float
    rise: float
    depth: float
    spacing: float
    edge: float
    least_diameter: float
    usual_diameter: float
    least_speed: float
    top_speed: float
    c1: float
    c2: float
    c3: float
    c4: float
    length_slope: float
    base_length: float
    bending: float
    centrifugal: float
    durability: float
    exponent: float
    extra: float
    long_extra: float

    sizes: ClassVar[tuple[float, ...]] = tuple(range(1, 11))
    efficiency: ClassVar[float] = 0.95

    @property
    def title(self) -> str:
        """The belt's name in a sentence."""
        return f"section {self.name}"

    def small_diameters(self) -> list[float]:
        """The pitch diameters of the smaller pulley that the search tries."""
        return [size for size in shared.PREFERRED_DIAMETERS if 1 <= size / self.least_diameter <= 3.5]

    def nearest_diameter(self, diameter: float) -> float:
        """The nearest pitch diameter that can be made."""
        return float(round(diameter))

    def require_diameter(self, diameter: float, member: str) -> None:
        """Refuses a pulley outside the table."""
        shared.require_diameter(diameter, self.least_diameter, self.title, f"{member}.pitch_diameter")

    def datum_length(self, number: int) -> float:
        """The datum length of the belt of that number, such as 90 for B90."""
        return round(_INCH * (number + (self.long_extra if number > _LONG else self.extra)), 2)

    @property
    def length_range(self) -> tuple[float, float]:
        """The lengths of the shortest and the longest belt."""
        return self.datum_length(self.numbers[0]), self.datum_length(self.numbers[-1])

    def lengths(self, ideal: float) -> tuple[list[float], list[float]]:
        """The standard lengths near the ideal, and the other whole inches near it."""
        place = bisect_left(self.numbers, ideal, key=self.datum_length)
        below = math.floor(ideal / _INCH - self.extra)
        inches = [n for n in (below, below + 1) if self.numbers[0] <= n <= min(self.numbers[-1], _LONG)]
        standard = self.numbers[max(place - 1, 0) : place + 1]
        return [*map(self.datum_length, standard)], [*map(self.datum_length, inches)]

    def number(self, length: float) -> int | None:
        """The number of the belt of that datum length, to the 2.5 mm by which makers' lists differ."""
        numbers = (*self.numbers, *range(self.numbers[0], _LONG))
        return next((n for n in numbers if abs(self.datum_length(n) - length) <= 2.5), None)

    def is_standard(self, length: float) -> bool:
        """Whether ANSI/RMA IP-20 lists that length."""
        return self.number(length) in self.numbers

    def designation(self, length: float, size: float) -> str:
        """The name to order it by."""
        number = self.number(length)
        return f"V belt {self.name}{number or ''}, datum length {length:.0f}"

    def length_errors(self, length: float) -> tuple[float, float, float]:
        """How much shorter and longer a new belt may be, by ISO 4184; and its stretch and wear."""
        unit = 0.8 * math.cbrt(length) + 0.006 * length
        return 0.6 * unit, 1.2 * unit, 0.02 * length

    def travel(self, length: float) -> tuple[float, float]:
        """How far the centres must close to fit the belt, and open to take up its stretch, after ISO 155."""
        return 2 * self.datum_width + 0.009 * length, 0.02 * length

    def mass(self, size: float) -> float:
        """The mass of a metre of all the belts, in kg."""
        return size * self.centrifugal * _POUND / (1000 * 12 * _INCH / 60_000) ** 2

    def face_width(self, size: float) -> float:
        """The width of both pulleys' faces."""
        return round((size - 1) * self.spacing + 2 * self.edge, 3)

    def overhang(self) -> float:
        """How far anything stands outside the pitch circle."""
        return self.rise

    def basic_power(self, diameter: float, speed: float, ratio: float) -> float:
        """What one belt carries at 180° of wrap and the base length, in kW, by ANSI/RMA IP-20.

        hp = d·r·(c1 − c2/d − c3·(d·r)² − c4·log10(d·r)) + c2·r·(1 − 1/K_SR), where d is the smaller pulley's
        diameter in inches and r its rpm in thousands. Below the table's speeds, the torque is held.
        """
        inches, thousands = diameter / _INCH, max(speed, self.least_speed) / 1000
        product = inches * thousands
        basic = product * (self.c1 - self.c2 / inches - self.c3 * product**2 - self.c4 * math.log10(product))
        ratio_factor = _RATIO_FACTORS[bisect_left(_RATIO_STEPS, round(ratio, 2))]
        added = self.c2 * thousands * (1 - 1 / ratio_factor)
        return max(basic + added, 0.0) * _HORSEPOWER * min(speed / self.least_speed, 1)

    def length_factor(self, length: float) -> float:
        """The factor on the power for the length, since a longer belt is bent less often."""
        return min(1 + self.length_slope * math.log10(length / self.base_length), _MOST_LENGTH_FACTOR)

    def passes(self, tight: float, diameters: tuple[float, float]) -> float:
        """How often one belt goes round before it fails. T is the tight tension plus bending on each pulley.

            N_p = 1/((T_1/K)**b + (T_2/K)**b)

        Units: the tight tension in N, the diameters in mm.
        Range: 10⁸ to 10⁹ passes.
        Source: Shigley's Mechanical Engineering Design, equation 17-27; the example is a B90 belt.

        >>> round(v_belts()[1].passes(254.4, (157.48, 304.8)) / 1e9, 1)
        6.7
        """
        peaks = (tight / _POUND + self.bending * _INCH / diameter for diameter in diameters)
        return 1 / sum(math.pow(peak / self.durability, self.exponent) for peak in peaks)

    def rate(self, loop: Loop, size: float, running: Running) -> tuple[Findings, Tensions]:
        """The power and the life, with the tensions at which the belts just do not slip."""
        small, wrap, working = shared.smaller(loop), min(loop.wraps), Working()
        speed = shared.belt_speed(loop.driver_diameter, running.speed)
        fastest = running.speed * loop.driver_diameter / small
        self._require_range(speed, fastest, wrap)
        basic = self.basic_power(small, fastest, max(loop.driver_diameter, loop.driven_diameter) / small)
        for_wrap, for_length = working.of(wrap_factor)(wrap), self.length_factor(loop.length)
        rated = working.of(rated_power)(size, basic, for_wrap, for_length)
        values = {"basic_power": kw(basic), "wrap_factor": pure(for_wrap), "length_factor": pure(for_length)}
        ratio = math.exp(_FRICTION * math.radians(wrap))
        tensions = Tensions.at_ratio(running.pull(loop), ratio, self.mass(size) * speed**2)
        warnings = []
        if fastest < self.least_speed:
            warnings.append(
                f"The ratings of {self.title} cover {self.least_speed:g} to {self.top_speed:g} rpm. "
                f"At {fastest:.3g} rpm the belts are given the torque of {self.least_speed:g} rpm."
            )
        method = "ANSI/RMA IP-20: belts × basic power × wrap factor × length factor, against the design power"
        findings = (
            Findings(values, warnings=tuple(warnings))
            + shared.power_findings(rated, running, method, "Use more belts, or larger pulleys", working)
            + self._life(loop, tensions.tight / size, speed, running.life)
        )
        return findings, tensions

    def _require_range(self, speed: float, fastest: float, wrap: float) -> None:
        shared.require_speed(speed, _TOP_SPEED, self.title)
        if fastest > self.top_speed:
            cause = f"{self.title} is rated from 0 to {self.top_speed:g} rpm, not at {fastest:.0f}"
            raise DesignError("duty.speed", cause, "Use a lower speed, or a timing belt")
        if wrap < _LEAST_WRAP:
            cause = f"V belts are rated from {_LEAST_WRAP:g}° to 180° of wrap, not at {wrap:.0f}°"
            raise DesignError("center_distance", cause, "Move the pulleys apart")

    def _life(self, loop: Loop, tight: float, speed: float, wanted: float) -> Findings:
        passes = self.passes(tight, (loop.driver_diameter, loop.driven_diameter))
        life = hours(min(passes, _MOST_PASSES) * loop.length / 3.6e6 / speed)
        method = "Shigley 17-27 and 17-28 at the design power; no more than 10⁹ passes are counted"
        remedy = "Use larger pulleys, more belts or longer ones"
        check = Check("life", life, wanted, "min", method, remedy, code="belt.life")
        warning = (
            "The belts last under 10⁸ passes, where the life's formula is outside its range of 10⁸ to 10⁹."
        )
        return Findings({"life": life}, (check,), (warning,) if passes < _FEWEST_PASSES else ())

    def groove(self, diameter: float) -> tuple[float, float]:
        """The groove's angle in degrees and its width at the rim."""
        return next((angle, width) for most, angle, width in self.grooves if diameter <= most)

    def rim(self, diameter: float, size: float) -> Rim:
        """The grooved pulley of that datum diameter."""
        (angle, width), face, outer = self.groove(diameter), self.face_width(size), diameter / 2 + self.rise
        floor, half = outer - self.depth, width / 2 - self.depth * math.tan(math.radians(angle / 2))
        points = [(0.0, 0.0), (outer, 0.0)]
        for z in self._middles(size):
            points += [(outer, z - width / 2), (floor, z - half), (floor, z + half), (outer, z + width / 2)]
        notes = (
            f"{size:g} × groove {self.name} to ANSI/RMA IP-20: {angle:g}° ±0.33°, {width:g} ±0.13 mm wide at "
            f"the rim, {self.depth:g} mm deep at least; datum diameter {diameter:g} mm.",
            f"First groove's middle {self.edge:g} mm from the face"
            + (f", then every {self.spacing:g} ±0.6 mm." if size > 1 else "."),
        )
        shape = (Revolved((*points, (outer, face), (0.0, face)), "grooves", role="belt grooves"),)
        return Rim(
            shape, face, 2 * floor, 2 * outer, 0.5 * self.depth, notes, {"groove_angle": degrees(angle)}
        )

    def _middles(self, size: float) -> list[float]:
        return [self.edge + index * self.spacing for index in range(int(size))]

    def sections(self, loop: Loop, size: float) -> list[tuple[tuple[float, float], ...]]:
        """Each belt's section as (distance outside the pitch line, z), flush with the rims."""
        angles, widths = zip(
            self.groove(loop.driver_diameter), self.groove(loop.driven_diameter), strict=True
        )
        top = min(widths) / 2 - _SEAT_GAP
        bottom = top - self.height * math.tan(math.radians(max(angles) / 2))
        inner = self.rise - self.height
        return [
            ((inner, z - bottom), (self.rise, z - top), (self.rise, z + top), (inner, z + bottom))
            for z in self._middles(size)
        ]


@formula(pure, θ=degrees)
def wrap_factor(wrap: float) -> float:
    """The share of its power that a V belt carries with less than 180° of wrap, at the same tight tension.

        K_θ = 1.25*(1 - 5**(-θ/π))

    Units: degrees.
    Range: 83° to 180°.
    Source: ANSI/RMA IP-20.

    >>> round(wrap_factor(120), 2)
    0.82
    """
    return 1.25 * (1 - math.pow(5, -wrap / 180))


@formula(kw, N=pure, P_b=kw, K_θ=pure, K_L=pure)
def rated_power(belts: float, basic_power: float, wrap_factor: float, length_factor: float) -> float:
    """The power that a set of V belts carries.

        P_r = N*P_b*K_θ*K_L

    Units: kW.
    Range: matched belts, up to 30 m/s.
    Source: ANSI/RMA IP-20.

    >>> round(rated_power(3, 2, 0.95, 0.9), 2)
    5.13
    """
    return belts * basic_power * wrap_factor * length_factor


@cache
def v_belts() -> tuple[VBelt, ...]:
    """The sections, from the smallest."""
    return tuple(
        VBelt(
            row["section"],
            tuple(tuple(map(float, groove.split("/"))) for groove in row["grooves"].split()),
            tuple(map(int, row["numbers"].split())),
            *(float(row[column.name]) for column in fields(VBelt)[3:]),
        )
        for row in read_table("v_belts")
    )
