"""Two milled tubs round equal shafts on a circle about Z, and one in their middle. In mm, N and N·m.

Each floor holds a bush of each outer shaft. The middle shaft has one in the front floor, and leaves
through the flange on the rear one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing, room, worst_case
from gearwright.sizing.drivetrain.space.axes import DOWN, UPRIGHT, Envelope
from gearwright.sizing.drivetrain.space.blocks import bounds
from gearwright.sizing.elements.joints.fastening import Doweled, Screwed, choose_dowel, choose_screw
from gearwright.sizing.housings.fasteners import Fasteners
from gearwright.sizing.housings.interior import BushSeat
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.necked.floors import bush_step, size_floor, sleeve
from gearwright.sizing.housings.necked.neck import Flange
from gearwright.sizing.housings.style import Housing, Steps, Style
from gearwright.sizing.parts.contours import CUTTER_RADIUS, circle_points, hull, star
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.shapes import Bore, Corner, Holes, Pad, Pocket, Shape

_FLANGES = (6.0, 8.0, 10.0, 12.0, 15.0, 20.0)
_BOSS_WALL = 4.0
_DOWEL_EDGE = 1.0  # diameters from a driven dowel's axis to the rim's edge, which would else split
_SEAT_POSITION = 0.02  # mm either way
_LARGER = "The nuts stand too close for their torque: lower it"
_NOTE = "Finish the joint face, the floor, the bushes' seats and the dowels' holes in one setting."


@dataclass(frozen=True)
class SpurCase:
    """The tubs part halfway between their floors, which hold the bushes `front` and `rear`."""

    style: Style[HousingKeys]
    flange: Flange
    front: tuple[BushSeat, ...]
    rear: tuple[BushSeat, ...]
    middle: BushSeat
    planets: tuple[Envelope, ...]
    sun: Envelope

    def size(self) -> Housing:
        """The tubs, joined against the bending moment and against the front bushes' torque."""
        style, flange, front, rear, middle = self.style, self.flange, self.front, self.rear, self.middle
        floor, ceiling, wall = middle.axis.origin[2], rear[0].axis.origin[2], style.keys.thin_wall
        distance, split = math.hypot(*front[0].axis.origin[:2]), UPRIGHT.at(round((floor + ceiling) / 2))
        lobe, *_, core = self._outline(wall)
        side = max(distance * math.cos(math.pi / len(front)) + lobe.radius, core.radius)
        joint = first_passing(self._joint(thickness, distance, side) for thickness in _FLANGES)
        lug = _lug_radius(joint.screws, joint.dowels)
        lugs = [Corner(x, y, lug) for x, y, _ in joint.screw_points]
        lugs += [Corner(x, y, _DOWEL_EDGE * joint.dowels.pin.diameter) for x, y, _ in joint.dowel_points]
        rim = hull([*self._outline(wall), *lugs])

        def tub(
            seats: Sequence[BushSeat], center: BushSeat, boss: float, height: float, moment: float
        ) -> tuple[Shape, float, Findings]:
            """A tub with a boss of that radius and height in its middle; its far face; its rating."""
            inside, way, radius = seats[0].axis.origin[2], seats[0].axis.direction[2], _boss(seats[0])
            outer = size_floor(style, seats[0], radius, lobe.radius, 0.0)
            inner = size_floor(style, center, boss, side, 0.0, moment)
            plain = max(outer.inner, inner.outer)
            height, own = max(height, inner.inner), max(sleeve(seats[0]), plain)
            lobes = [Corner(*seat.axis.origin[:2], radius) for seat in seats]
            # Bosses that a cutter cannot pass between are joined.
            gaps = distance - radius - boss, 2 * (distance * math.sin(math.pi / len(seats)) - radius)
            outlines = [star(lobes, boss - 0.1)] if min(gaps) <= 2 * CUTTER_RADIUS else [(c,) for c in lobes]
            bosses = [(outline, own) for outline in outlines]
            bosses += [((Corner(0, 0, boss),), max(height, own)), ((Corner(0, 0, inner.step),), inner.inner)]

            def span(start: float, length: float) -> tuple[float, float]:
                return min(start, start + way * length), max(start, start + way * length)

            joined, depth = split.origin[2], abs(inside - split.origin[2])
            shape: Shape = (
                Pad(hull(self._outline(wall)), *span(joined, depth + plain), "body"),
                Pad(rim, *span(joined, joint.screws.grip), "flange"),
                *(Pad(each, *span(inside, top), "boss") for each, top in bosses if top > plain),
                Pocket(hull(self._outline(0)), *span(joined, depth), "gear pocket"),
                *(Bore((bush_step(seat, own + 1),), seat.axis.origin, (0, 0, way)) for seat in seats),
            )
            return shape, inside + way * max(height, own), worst_case((outer.findings, inner.findings))

        lower, low, on_front = tub(front, middle, _boss(middle), sleeve(middle), 0.0)
        neck = replace(middle, forces=((style.interior.side_force,) * 3,))
        upper, high, on_rear = tub(
            rear, neck, flange.diameter / 2, flange.fasteners.tapped_thickness, 1000 * style.interior.moment
        )
        lower += (
            Bore((bush_step(middle, floor - low),), middle.axis.origin, DOWN),
            *joint.tapped_holes(split, through=joint.screws.grip),
        )
        upper += (
            Holes(((0, 0, high),), DOWN, flange.bore, high - ceiling, "clears the shaft", through=True),
            *flange.fasteners.tapped_holes(UPRIGHT.at(high)),
            *joint.clearance_holes(split),
        )
        fasteners = joint.pieces("case", split)
        pieces = (
            style.made("front-case", lower, _NOTE, position=_SEAT_POSITION),
            style.made("rear-case", upper, _NOTE, position=_SEAT_POSITION),
            *fasteners,
        )
        findings = (joint.findings + on_front.under("front") + on_rear.under("rear")).under("spur_case")
        gap = distance - rear[0].bush.outside_diameter / 2 - flange.fasteners.reach
        findings += room("neck_joint", gap, 1.5, "metal from the neck's holes to the bushes", _LARGER)
        gap = distance - (front[0].bush.flange_diameter + middle.bush.flange_diameter) / 2
        findings += room("sun_bush", gap, 1, "gap between the sun's bush and the spindles'", _LARGER)
        closing = FittingStep(
            f"Lower the rear case over them. Press in its dowels ({joint.dowels.pin.designation}), and "
            f"tighten its screws ({joint.screws.screw.designation}) to "
            f"{joint.screws.tightening_torque:.3g} N·m.",
            Move(("rear-case",), "front-case", DOWN),
            *one_by_one((piece.name for piece in reversed(fasteners)), "front-case", DOWN),
        )
        reach = max(math.hypot(corner.x, corner.y) + corner.radius for corner in rim)
        block = bounds(UPRIGHT.cylinder("", low, high, 2 * reach))
        return Housing(pieces, block, findings, steps=Steps(closing=(closing,)))

    def _outline(self, extra: float) -> list[Corner]:
        """A circle round each gear."""
        gap, gears = self.style.interior.clearance, (*self.planets, self.sun)
        return [Corner(*gear.start[:2], math.ceil(gear.diameter / 2 + gap) + extra) for gear in gears]

    def _joint(self, thickness: float, distance: float, side: float) -> Fasteners:
        """For rims of that thickness. A dowel stands outside the middle of each side, between two screws."""
        style, count = self.style, len(self.front)
        tension = 1000 * style.interior.moment / side / count
        shear = self.front[0].radial_force * distance / side + style.interior.side_force
        screws = choose_screw(thickness, style.material, tension, style.min_safety)
        dowels = choose_dowel(shear, style.material, thickness, style.min_safety)
        lug, middles = _lug_radius(screws, dowels), [360 * (index + 0.5) / count for index in range(count)]
        apart = max(2 * lug + 2, distance * math.sin(math.pi / count) / 2)
        reach, turn = math.hypot(apart, side + lug), math.degrees(math.atan2(apart, side + lug))
        beside = circle_points(2 * reach, (middle + hand * turn for middle in middles for hand in (-1, 1)))
        return Fasteners(screws, beside, dowels, circle_points(2 * (side + lug), middles))


def _lug_radius(screws: Screwed, dowels: Doweled) -> float:
    return max(screws.screw.size.head_diameter, dowels.pin.diameter) / 2 + 0.75


def _boss(seat: BushSeat) -> float:
    return seat.bush.outside_diameter / 2 + _BOSS_WALL
