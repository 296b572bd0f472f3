"""Timing belts and their pulleys, and the round teeth of GT2 and HTD. Lengths are mm."""

import math
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import ClassVar

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import mm, newtons, pure
from gearwright.sizing.core.results import Findings, Value
from gearwright.sizing.core.table import read_table
from gearwright.sizing.core.working import Working
from gearwright.sizing.elements.belts import running as shared
from gearwright.sizing.elements.belts.running import Rim, Running, Tensions
from gearwright.sizing.elements.belts.timing_rating import rated_power, rating_curve
from gearwright.sizing.elements.belts.timing_teeth import (
    BeltTooth,
    PulleyTeeth,
    belt_teeth,
    pitch_diameter,
    round_tooth,
)
from gearwright.sizing.parts.loops import Loop
from gearwright.sizing.parts.outlines import Vertex
from gearwright.sizing.parts.shapes import Shape, Step, Teeth, Turned

_INCH = 25.4
_MOST_TEETH = 300
_TOP_SPEED = 33.0  # m/s
_TENSION_RATIO = 8.0
_FULL_MESH = 6  # teeth; each one fewer takes a fifth off the rating
_FLARE = 1.8  # A belt's tooth swings further as it enters a small pulley, whose grooves so open wider.
_LEAST_FILLET = _LEAST_LAND = 0.02
SEAT_GAP = 0.03  # between the belt's lands as modelled and the rim
_MOST_MODELLED_TEETH = 400
_SLIMMER = 0.94  # a tooth, than its groove
_STIFFNESS = 1500.0  # N for each mm of pitch and of width


@dataclass(frozen=True)
class TimingBelt:
    """A pitch of timing belt, from `tables/timing_belts.csv`. In its methods, `size` is the width."""

    family: str
    sizes: tuple[float, ...]
    specific_mass: float
    pitch: float
    offset: float
    height: float
    tooth_height: float
    depth: float
    root_radius: float
    fillet: float
    mouth: float
    tension: float
    least_teeth: float
    usual_teeth: float

    efficiency: ClassVar[float] = 0.98

    @property
    def name(self) -> str:
        """The name that it is sold by."""
        return f"GT2 {self.pitch:g} mm" if self.family == "GT2" else f"HTD {self.pitch:g}M"

    @property
    def title(self) -> str:
        """The belt's name in a sentence."""
        return self.name

    @property
    def rated(self) -> bool:
        """Whether a maker's tables give its power."""
        return rating_curve(self.pitch) is not None

    def diameter(self, teeth: float) -> float:
        """The pitch diameter of a pulley."""
        return pitch_diameter(teeth, self.pitch)

    def teeth(self, diameter: float) -> int:
        """The teeth of the pulley nearest to that pitch diameter."""
        return round(math.pi * diameter / self.pitch)

    @property
    def usual_diameter(self) -> float:
        """The least pitch diameter that does not shorten the belt's life."""
        return self.diameter(self.usual_teeth)

    def small_diameters(self) -> list[float]:
        """The pitch diameters of the smaller pulley that the search tries."""
        return [self.diameter(teeth) for teeth in (*range(int(self.least_teeth), 41), *range(44, 81, 4))]

    def nearest_diameter(self, diameter: float) -> float:
        """The nearest pitch diameter that can be made."""
        return self.diameter(self.teeth(diameter))

    def require_diameter(self, diameter: float, member: str) -> None:
        """Refuses a pulley outside the table."""
        if not self.least_teeth <= (teeth := self.teeth(diameter)) <= _MOST_TEETH:
            cause = f"{self.name} pulleys have {self.least_teeth:g} to {_MOST_TEETH} teeth, not {teeth}"
            raise DesignError(f"{member}.teeth", cause, "Change the teeth, the ratio or the pitch")

    @property
    def length_range(self) -> tuple[float, float]:
        """The lengths of the shortest and the longest belt."""
        return 30 * self.pitch, 2000 * self.pitch

    def lengths(self, ideal: float) -> tuple[list[float], list[float]]:
        """The lengths near the ideal with a multiple of five teeth, and with any whole number."""
        fives, ones = (
            [round(step * (max(ideal, self.length_range[0]) // step + more), 6) for more in (0, 1)]
            for step in (5 * self.pitch, self.pitch)
        )
        return fives, ones

    def is_standard(self, length: float) -> bool:
        """Whether a standard lists that length. None does: each maker has a list of its own."""
        return False

    def designation(self, length: float, size: float) -> str:
        """The name to order it by."""
        return f"timing belt {self.name}, {length:g} long ({length / self.pitch:.0f} teeth), {size:g} wide"

    def length_errors(self, length: float) -> tuple[float, float, float]:
        """How much shorter and longer a new belt may be, after ISO 5296; and its stretch."""
        return 0.4 + 0.0003 * length, 0.4 + 0.0003 * length, 0.002 * length

    def travel(self, length: float) -> tuple[float, float]:
        """How far the centres must close to lift the belt over a flange, and open to tension it."""
        return 2.5 * self.pitch, max(0.005 * length, 1.0)

    def mass(self, size: float) -> float:
        """The mass of a metre of belt, in kg."""
        return self.specific_mass * size / 1000

    def stiffness(self, size: float) -> float:
        """The tension over the strain, in N: an estimate for glass cords, with the give of the teeth."""
        return _STIFFNESS * self.pitch * size

    @property
    def play(self) -> float:
        """Of a tooth in its groove, along the belt: an estimate."""
        return 2 * (1 - _SLIMMER) * self.root_radius

    def face_width(self, size: float) -> float:
        """The width of both pulleys' faces, between any flanges."""
        return size + max(1, round(size / 10))

    @property
    def _back(self) -> float:
        return self.height - self.tooth_height

    def overhang(self) -> float:
        """How far anything stands outside the pitch circle: a flange, which rises above the belt's back."""
        return self._back + 0.3 * self.pitch

    def rate(self, loop: Loop, size: float, running: Running) -> tuple[Findings, Tensions]:
        """The power by the maker's curve for its pitch. A GT2 belt is held to its working tension too."""
        speed = shared.belt_speed(loop.driver_diameter, running.speed)
        shared.require_speed(speed, _TOP_SPEED, self.name)
        mesh_factor = min(1 - 0.2 * (_FULL_MESH - self.teeth_in_mesh(loop)), 1.0)
        curve, working, centrifugal = rating_curve(self.pitch), Working(), self.mass(size) * speed**2
        tensions = Tensions.at_ratio(running.pull(loop), _TENSION_RATIO, centrifugal)
        if curve is None or not self.rated:
            warning = (
                f"The {self.name} belt is not rated: nothing here says that it carries this duty. Check "
                f"{running.pull(loop):.0f} N of pull on {self.teeth_in_mesh(loop)} teeth with its maker."
            )
            return Findings(warnings=(warning,)), tensions
        small = shared.smaller(loop)
        fastest = running.speed * loop.driver_diameter / small
        allowed = curve.pull(size, self.teeth(small), fastest, working)
        length_factor = curve.length_factor(round(loop.length, 3))
        method = "Optibelt's tables, as fitted, with its factors for mesh and length"
        if self.tension:
            # The cords that are cut at the edges carry nothing, which matters most in a narrow belt.
            cords = self.tension * min(size / _INCH, math.pow(size / _INCH, 1.14))
            allowed = max(min(allowed, (cords - centrifugal) / max(length_factor, 1)), 0.0)
            method += ", up to SDP/SI's working tension"
        rated = working.of(rated_power)(mesh_factor, length_factor, allowed, speed)
        factors = pure.each({"mesh_factor": mesh_factor, "length_factor": length_factor})
        warning = f"The ratings of {self.name} are fitted up to {curve.table_speed:g} rpm, and are extended."
        warnings = (warning,) if fastest > curve.table_speed else ()
        findings = Findings({**factors, "allowable_tension": newtons(allowed)}, (), warnings)
        findings += shared.power_findings(rated, running, method, "Use a wider belt, or more teeth", working)
        return findings, tensions

    def teeth_in_mesh(self, loop: Loop) -> int:
        """The whole teeth in mesh on the smaller pulley."""
        return math.floor(min(loop.arcs) / self.pitch + 1e-9)

    def groove(self, teeth: int) -> tuple[float, float, float]:
        """A groove's depth, mouth and flat floor, as `PulleyTeeth` has them, on a pulley of so many teeth."""
        return self.depth, self.mouth + _FLARE * self.depth / teeth, 0.0

    def tooth(self) -> BeltTooth:
        """The belt's tooth as it is modelled, a little slimmer than the grooves."""
        return round_tooth(self.tooth_height, _SLIMMER * self.root_radius)

    def pulley_teeth(self, diameter: float, size: float, allowance: float = 0.0) -> PulleyTeeth:
        """The teeth, with `allowance` taken off all round."""
        fillet = max(self.fillet - allowance, _LEAST_FILLET)
        depth, mouth, floor = self.groove(self.teeth(diameter))
        teeth = PulleyTeeth(
            self.name,
            self.teeth(diameter),
            self.pitch,
            diameter - 2 * (self.offset + allowance),
            self.face_width(size),
            depth,
            self.root_radius + allowance,
            fillet,
            mouth + 2 * (allowance + fillet - self.fillet),
            floor,
        )
        if teeth.land < _LEAST_LAND:
            cause = f"{allowance:g} leaves the teeth of {self.name} no tips"
            raise DesignError("print_allowance", cause, f"Use {self.fillet:g} or less")
        return teeth

    def rim(
        self, diameter: float, size: float, flanges: int = 0, allowance: float = 0.0, printed: bool = False
    ) -> Rim:
        """The pulley. A single flange is the upper one, which is a cone beneath if it is `printed`."""
        teeth = self.pulley_teeth(diameter, size, allowance)
        thickness, face = max(1.0, round(0.6 * self.pitch) / 2), teeth.face_width
        outside = math.ceil(2 * (diameter + 2 * self.overhang()) - 1) / 2
        flange = Step(outside, thickness, "flange", chamfer=0.3 * thickness)
        neck = round((teeth.root_diameter + teeth.tip_diameter) / 2, 1)
        cone = (Step(neck, round(0.55 * (outside - neck), 1), "cone", end_diameter=outside),) * printed
        upper = Turned((*cone, replace(flange, chamfer=0.0) if printed else flange), face)
        shape: Shape = (Teeth(teeth), *(upper, Turned((flange,), -thickness))[:flanges])
        note = "To hob or wire-cut the teeth, make each flange as a ring and fix it afterwards."
        values: dict[str, Value] = {"teeth": teeth.teeth, "tip_diameter": mm(teeth.tip_diameter)}
        return Rim(
            shape,
            face,
            teeth.root_diameter,
            outside if flanges else teeth.tip_diameter,
            self.depth,
            (note,) if flanges and not printed else (),
            values,
            (thickness * (flanges == 2), sum(step.length for step in upper.steps) * (flanges > 0)),
        )

    def sections(self, loop: Loop, size: float) -> list[tuple[tuple[float, float], ...]]:
        """The section of the belt's back, without its teeth, as (distance outside the pitch line, z)."""
        low = (self.face_width(size) - size) / 2
        inner, outer = SEAT_GAP - self.offset, self._back - self.offset
        return [((inner, low), (outer, low), (outer, low + size), (inner, low + size))]

    def inside(self, loop: Loop) -> tuple[Vertex, ...]:
        """The belt's teeth, a little slimmer than the grooves. A long belt is modelled without them."""
        if round(loop.length / self.pitch) > _MOST_MODELLED_TEETH:
            return ()
        return belt_teeth(loop, self.pitch, self.offset - SEAT_GAP, self.tooth())


@cache
def timing_belts(family: str) -> tuple[TimingBelt, ...]:
    """The pitches of "GT2" or "HTD", from the finest."""
    return tuple(
        TimingBelt(
            family,
            tuple(map(float, row["widths"].split())),
            float(row["mass"]),
            *(float(row[column.name] or 0) for column in fields(TimingBelt)[3:]),
        )
        for row in read_table("timing_belts")
        if row["belt"] == family
    )
