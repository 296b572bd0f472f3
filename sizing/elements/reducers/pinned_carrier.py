"""Planets on bare dowels between two flat plates, as an epicyclic stage rates them. In mm and N."""

import cmath
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.elements.bearings.bare_pins import rubbing_check, sliding_friction
from gearwright.sizing.elements.gears.cylindrical import doweled_carrier as doweled
from gearwright.sizing.elements.gears.cylindrical.designs import PlanetaryDesign
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.members import GearPart
from gearwright.sizing.elements.joints.dowels import Dowel, rate_dowel
from gearwright.sizing.elements.joints.fastening import Doweled
from gearwright.sizing.elements.reducers.carrier import Planets
from gearwright.sizing.parts.contours import circle_points, equal_angles
from gearwright.sizing.parts.shapes import Vector

RING_RIM = 3.5  # modules, behind a ring's roots
_RING_DOWELS = ((3, 4), (3, 6), (3, 8), (4, 8), (5, 8), (6, 10), (8, 12))  # their diameter, and how many
_WEAR = "The planets run directly on their pins, in grease. Their wear is not rated."


@dataclass(frozen=True)
class PinnedCarrier:
    """Its `plates`, and the least and the most `play` of a planet across its pin."""

    planets: Planets
    plates: doweled.DoweledCarrier
    play: tuple[float, float]
    misalignment = 0.0
    """A planet on a bare pin is as free to settle as its clearance."""

    @property
    def pin(self) -> float:
        return self.plates.pinning.pin.diameter

    @property
    def bore(self) -> float:
        return round(self.pin + self.play[1], 6)

    @property
    def friction(self) -> float:
        return sliding_friction(self.planets.material)

    @property
    def slack(self) -> tuple[float, float]:
        """The sum of each nominal force on one pin times its least and its most play, in N·mm."""
        forces = sum(abs(each.real) for each in self.planets.row_forces(self.planets.plain_rows))
        return forces * self.play[0], forces * self.play[1]

    @property
    def work(self) -> float:
        """The sum of each nominal force on one pin times its shift as the pin tilts in its seat, in N·mm."""
        (force, moment), seat = _at_seat(self.planets), self.plates.pinning.seat
        couple = moment / seat
        return (4 * force**2 + 12 * force * couple + 12 * couple**2) / (
            self.plates.material.elastic_modulus * seat
        )

    @property
    def findings(self) -> Findings:
        """The pins, their seats, and the planets that rub on them."""
        planets, spin = self.planets, self.planets.spin
        force = 2 * max(map(abs, planets.row_forces(planets.plain_rows))) * planets.running / planets.factor
        loading = force + planets.whirl, spin.speed * spin.top_speed, planets.length
        check = rubbing_check("pin.pv", *loading, planets.material, "Use a wider face, or less speed")
        sizes = mm.each({"pin.diameter": self.pin, "carrier.thickness": self.plates.thickness})
        return self.plates.pinning.findings + Findings({**sizes, check.name: check.value}, (check,), (_WEAR,))


def _at_seat(planets: Planets) -> tuple[float, float]:
    """The nominal force of a planet on its pin, and its moment at the plate's face."""
    forces = [(each.height + doweled.PLANET_PLAY / 2, complex(*each[1:])) for each in planets.forces]
    return abs(sum(force for _, force in forces)), abs(sum(height * force for height, force in forces))


def pinned_carrier(
    design: PlanetaryDesign, planets: Planets, gears: Mapping[str, CylindricalGear]
) -> PinnedCarrier:
    """With the thinnest dowels that pass. `gears` are the stage's, by their names."""
    steps = (gear for name, gear in gears.items() if name != "sun" and not gear.internal)
    smallest, (force, moment) = min(steps, key=lambda gear: gear.root_diameter), _at_seat(planets)
    peak = math.hypot(planets.peak * force, planets.whirl)
    pinning = doweled.choose_pinning(design, smallest, planets.length, peak, moment / force)
    centers = tuple(cmath.rect(planets.distance, math.tau * n / planets.count) for n in range(planets.count))
    room = gears["sun"].tip_diameter, min(gear.tip_diameter for gear in gears.values() if gear.internal)
    plates, _ = doweled.doweled_carrier(design, pinning, centers, room)
    clearance = doweled.running_clearance(design)
    return PinnedCarrier(planets, plates, (clearance, clearance + 2 * design.print_allowance))


@dataclass(frozen=True)
class DoweledRing:
    """A ring that turns: its `outside`, and the dowels on a `circle` that join it to the driven plate."""

    outside: float
    circle: float
    count: int
    dowels: Doweled
    findings: Findings

    def points(self, height: float = 0.0) -> tuple[Vector, ...]:
        return circle_points(self.circle, equal_angles(self.count), height)


def doweled_ring(
    ring: GearPart,
    plate: Material,
    torque: float,
    wall: float,
    pins: Callable[[float], tuple[Dowel, float] | None],
) -> DoweledRing:
    """With the fewest and thinnest dowels that pass on a peak `torque` in N·m, and a `wall` round each.

    `pins` gives the dowel of a diameter with its shorter seat, if one is sold.
    """
    softer = min(ring.material, plate, key=lambda each: each.yield_strength)

    def joined(pin: Dowel, seat: float, count: int) -> DoweledRing:
        rim = max(pin.diameter + 2 * wall, RING_RIM * ring.gear.module)
        circle = round(ring.gear.root_diameter + rim, 1)
        rated = rate_dowel(pin, 2000 * torque / circle / count, softer, seat, min_safety=doweled.CREEP_SAFETY)
        found = rated + Findings({"count": count, "circle": mm(circle)})
        return DoweledRing(
            round(circle + rim, 1), circle, count, Doweled(pin, rated), found.under(f"{ring.name}.dowels")
        )

    sold = [(*own, count) for diameter, count in _RING_DOWELS if (own := pins(diameter))]
    if not sold:
        raise DesignError(
            "face_width", "no dowel is sold that passes through such a ring", "Use a narrower one"
        )
    return first_passing(joined(*each) for each in sold)
