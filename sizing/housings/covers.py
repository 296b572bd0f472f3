"""What closes a bearing's seat: its cover and seal, and the cartridge of an overhung shaft. In mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.bearings.cover import Cover, CoverDuty, size_cover, spigot_bevel
from gearwright.sizing.elements.bearings.seals import Seal, shaft_seal
from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.housings.fasteners import BellFoot, Piece
from gearwright.sizing.housings.interior import BearingSeat, Cartridge
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.parts.fitting import FittingStep, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.drilled import DRILL_REACH
from gearwright.sizing.parts.shapes import Bore, Holes, Pad, Revolved, Shape, Step, Turned

_RELIEF = 2.0
_RING_RELIEF = 5.0  # over the retaining ring of an overhung shaft
_NECK = 20.0  # of a bell
_LEAST_FLANGE = 8.0  # of a cartridge
_RUBBER = Material("rubber on steel", "plastic", 2200, 10, 0.49, 10, 15)


@dataclass(frozen=True)
class Closure:
    """A seat in a wall of thickness `wall`. The cover lies at the depth `face`, on any cartridge's flange.

    `least_wall` is the thinnest wall that takes its spigot or its sleeve, and whose tapped holes stay blind.
    It comes so far out to meet a long cartridge that standard screws reach it.
    """

    seat: BearingSeat
    wall: float
    face: float
    cover: Cover
    seal: Seal | None
    least_wall: float
    half_width: float
    """How far from the axis the wall must be flat and whole."""
    gallery: Shape = ()
    """What leads oil between a cartridge's bearings and away, if it lies level and has room for that."""

    @property
    def top(self) -> float:
        """The depth of the cover's outer face."""
        return self.face + self.cover.thickness

    @property
    def reach(self) -> float:
        """The depth of its screws' heads."""
        return self.top + self.cover.screws.screw.size.head_height

    def pieces(self, made_of: Material, covers: dict[Shape, Part]) -> list[Piece]:
        """The cover, its seal and its cartridge. Equal covers share their part in `covers`."""
        name, axis, shape = self.seat.name, self.seat.axis, self.cover.shape
        cover = covers.setdefault(shape, Part(f"cover-{name}", shape, made_of))
        pieces = [
            Piece(f"cover-{name}", cover, axis.at(self.face), self._bell_foot() if self.seat.bell else None)
        ]
        if self.seat.cartridge:
            notes = ("Fit it with its oil holes upright: one feeds, and the other drains.",) * bool(
                self.gallery
            )
            sleeve = Part(
                f"cartridge-{name}", self._cartridge_shape(self.seat.cartridge), made_of, notes=notes
            )
            pieces.append(Piece(sleeve.name, sleeve, axis.at(self.wall)))
        if self.seal:
            pieces.append(Piece(f"seal-{name}", seal_part(self.seal), axis.at(self.top - self.seal.width)))
        return pieces

    def _bell_foot(self) -> BellFoot:
        """A neck on the cover, which lifts the cup over those beside it, with ways to its screws and seal."""
        cover, size = self.cover, self.cover.screws.screw.size
        assert self.seal
        base = cover.thickness + _NECK
        floor, rise = base + size.diameter, _NECK + size.diameter
        mouths = tuple((x, y, floor) for x, y, _ in cover.points)
        ways = (
            Bore((Step(self.seal.outside_diameter + 2, rise, "way to the seal"),), (0, 0, floor), DOWN),
            Holes(mouths, DOWN, size.counterbore, rise, "way to the screws"),
        )
        inside = 2 * math.hypot(*mouths[0][:2]) + size.counterbore + 1
        neck = Pad(cover.outline, cover.thickness, base, "neck")
        return BellFoot(self.seat.axis.at(self.face), inside, base, floor, floor, (neck,), ways)

    def _cartridge_shape(self, sleeve: Cartridge) -> Shape:
        """The flanged sleeve, with the wall's outer face at z = 0. The cover's screws pass through it."""
        bearing, flange, depth = self.seat.bearing, self.face - self.wall, self.face - sleeve.depth
        end = min(sleeve.depth - sleeve.lip, self.wall - _LEAST_FLANGE)
        seat = Step(bearing.outside_diameter, depth, "bearings", "H7", chamfer=0.5, role="bearing seat")
        lip = Step(bearing.outer_ring_bore, sleeve.depth - end, "lip", role="shoulder")
        outside = Step(self.seat.bore, self.wall - end, "in the wall", "h6", role="locating")
        return (
            Pad(self.cover.outline, 0, flange, "flange"),
            Turned((outside,), end - self.wall),
            Bore((seat, lip), (0, 0, flange), DOWN),
            Screwed(self.cover.screws.screw, flange).clearance_holes(self.cover.points, Z),
            *self.gallery,
        )


def _gallery(seat: BearingSeat, wall: float, keys: HousingKeys) -> Shape:
    """A hole across the sleeve, behind the inner bearing. Within the wall, gutters join it to the cavity."""
    sleeve, (x, y, upright) = seat.cartridge, seat.axis.own_vector(keys.up)
    metal = (seat.bore - seat.bearing.outside_diameter) / 2
    size = float(min(math.floor(2 * (metal - keys.min_wall)), 6))
    if (
        not sleeve
        or upright
        or size < 3
        or (at := math.ceil(sleeve.depth + seat.bearing.width + 1 + size / 2)) + size > wall - 2
    ):
        return ()
    end, radius = min(sleeve.depth - sleeve.lip, wall - _LEAST_FLANGE), seat.bore / 2
    gutters = tuple((way * x * radius + 0.0, way * y * radius + 0.0, end - wall) for way in (1, -1))
    # A wide sleeve is drilled from both sides.
    ways, depth = ((1,), seat.bore + 2) if seat.bore <= DRILL_REACH * (size - 1) else ((1, -1), metal + 2)
    across = tuple(
        Holes(
            ((way * x * (radius + 1), way * y * (radius + 1), at - wall),),
            (-way * x + 0.0, -way * y + 0.0, 0.0),
            size - 1,
            depth,
            "oil",
            through=True,
        )
        for way in ways
    )
    return (Holes(gutters, Z, size, round(at + size / 2 - end, 6), "oil gutter"),) * (at + size > 0) + across


def close_seat(seat: BearingSeat, wall: float, keys: HousingKeys, min_safety: float) -> Closure:
    """The closure of a seat in a wall that is at least `wall` thick."""
    proud = 0.0 if seat.seal_diameter else max(seat.shaft_end - seat.depth, 0.0)
    bevel = spigot_bevel(seat.bearing, keys.min_wall)
    relief = float(math.ceil(max(_RING_RELIEF if seat.cartridge else 0, bevel + 0.5, proud + _RELIEF)))
    seated = seat.depth + seat.end_float + relief + 1
    face = float(math.ceil(max(seated, wall + (_LEAST_FLANGE if seat.cartridge else 0))))
    if seat.cartridge:
        seated, moment = 0.3 * seat.bore, seat.tilting_moment + seat.radial_force * wall / 1000
    else:
        wall, moment = face, 0.0
    moment += seat.bell.moment if seat.bell else 0.0
    seal = None
    if seat.seal_diameter:
        seal = shaft_seal(seat.seal_diameter, seat.speed, keys.max_oil_temperature)
    spigot = round(face - seat.depth - seat.end_float, 6)
    duty = CoverDuty(seat.bearing, spigot, relief, seat.axial_force, seat.bore, seal, face - wall, moment)
    cover = size_cover(duty, material(keys.material), keys.min_wall, min_safety)
    least_wall = math.ceil(max(seated, cover.screws.tapped_depth + keys.min_wall))
    if seat.cartridge and (excess := cover.screws.screw.length - cover.screws.screw.size.longest) > 0:
        least_wall = max(least_wall, math.ceil(wall + excess))
    half_width = math.ceil(max(cover.half_side, seat.bore / 2 + keys.min_wall))
    return Closure(seat, wall, face, cover, seal, least_wall, half_width, _gallery(seat, wall, keys))


def seal_part(seal: Seal) -> Part:
    """On Z from z = 0, where its open side faces the oil."""
    inner, outer, back = seal.shaft / 2, seal.outside_diameter / 2, seal.width - 2
    ring = ((inner, 1.0), (inner + 1.5, 1.0), (inner + 1.5, back), (outer - 1.5, back), (outer - 1.5, 0.0))
    closed = ((outer, 0.0), (outer, seal.width), (inner + 1, seal.width), (inner, 2.0))
    name = f"seal-{seal.shaft:g}x{seal.outside_diameter:g}-{seal.rubber.lower()}"
    return Part(name, (Revolved((*ring, *closed)),), _RUBBER, seal.designation, color=(0.12, 0.12, 0.12))


def covering_step(closures: Sequence[Closure], onto: str) -> FittingStep:
    """The covers go on dry, so that the shims under them can be changed. A bell overhangs the others."""
    moves = []
    for closure in sorted(closures, key=lambda each: bool(each.seat.bell)):
        name = closure.seat.name
        screws = (f"screw-cover-{name}-{number}" for number in range(1, len(closure.cover.points) + 1))
        moves += one_by_one((f"cover-{name}", *screws), onto, closure.seat.axis.outward(-1))
    own = (closure.cover.screws for closure in closures)
    torques = dict.fromkeys(f"{each.screw.size.name} to {each.tightening_torque:.2g} N·m" for each in own)
    return FittingStep(f"Fit the covers dry, and tighten their screws: {', '.join(torques)}.", *moves)
