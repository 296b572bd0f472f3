"""The record of a shaft with all that is fitted to it. Heights and lengths are mm along its axis."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from gearwright.sizing.core.materials import Material
from gearwright.sizing.drivetrain.shaft_assembly.hubs import hub_fillet
from gearwright.sizing.drivetrain.shaft_assembly.seats import CHAMFER, Seat
from gearwright.sizing.elements.bodies.splined_bores import involute_bore
from gearwright.sizing.elements.joints.hexagons import HexDrive
from gearwright.sizing.elements.joints.keys import Key
from gearwright.sizing.elements.joints.retaining_rings import RetainingRing
from gearwright.sizing.elements.joints.screws import Screw, screw_size
from gearwright.sizing.elements.joints.woodruff import WoodruffKey
from gearwright.sizing.elements.shafts.finishing import centre_hole, centre_seat, is_ground
from gearwright.sizing.elements.shafts.profile import Span, shaft_profile
from gearwright.sizing.elements.splines.involute import Spline
from gearwright.sizing.parts.process.drilled import deepest_hole
from gearwright.sizing.parts.shapes import Bore, Broached, Feature, Hexagon, Holes, Shape, Step, Teeth, Turned
from gearwright.sizing.parts.surfaces import is_coaxial

BUSH_WALL = 2.0  # of the bronze bush that a loose part runs on
BUSH_FILLET = 0.6  # of the bush's seat
LOOSE_PLAY = 0.2  # the end play of that part
KEYWAY_RELIEF = 5.0  # its length, at the bottom of a blind bore
_THRUST_FACE = 3.0
_SPACER_END, _WAIST_WALL = 6.0, 1.5
_SPACER_RELIEF = 0.5


@dataclass(frozen=True)
class Spacer:
    """A tube from the height `start` towards `way`. One with a `journal` of that length is a bush."""

    start: float
    way: int
    length: float
    bore: float
    tube_diameter: float
    journal: float = 0.0

    @property
    def diameter(self) -> float:
        """Over all: of a bush, that of its thrust face."""
        thrust_face = max(self.bore + 2 * BUSH_WALL + 6, self.tube_diameter + 1)
        return thrust_face if self.journal else self.tube_diameter

    @property
    def span(self) -> tuple[float, float]:
        """Its lower and its upper height."""
        return min(self.start, far := self.start + self.way * self.length), max(self.start, far)

    @property
    def _outside(self) -> tuple[Step, ...]:
        """Only its ends need the width of what they bear on, so a long one is turned thinner between them."""
        waist = float(math.ceil(self.bore + 2 * max(_WAIST_WALL, 0.06 * self.bore)))
        if self.length < 2 * self.bore + 4 * _SPACER_END or self.diameter - waist < 3:
            return (Step(self.diameter, self.length),)
        end = Step(self.diameter, _SPACER_END)
        return end, Step(waist, round(self.length - 2 * _SPACER_END, 6), "waist", fillet=1.0), end

    @property
    def shape(self) -> tuple[Turned, Bore]:
        """From z = 0 at its start."""
        bore = Step(self.bore, self.length, "bore", "E9", role="hub bore")
        if not self.journal:
            steps: tuple[Step, ...] = (bore,)
            if self.length > deepest_hole(self.bore, through=True, fitted=True):
                # It is bored from both ends. One half centres it, so that the two need not line up.
                half = float(math.floor(self.length / 2))
                clear = Step(self.bore + _SPACER_RELIEF, round(self.length - half, 6), "clear of the shaft")
                steps = clear, replace(bore, length=half)
            return Turned(self._outside), Bore(steps)
        running = Step(self.bore + 2 * BUSH_WALL, self.journal, "journal", "f7", role="journal")
        steps = (
            running,
            Step(self.diameter, _THRUST_FACE, "thrust face", role="shoulder"),
            Step(self.tube_diameter, round(self.length - self.journal - _THRUST_FACE, 6)),
        )
        return Turned(steps), Bore((replace(bore, fit="H7", chamfer=BUSH_FILLET + 0.1),))


@dataclass(frozen=True)
class EndScrew:
    """A screw and a washer on a shaft's end of that diameter, which is flush with its hub."""

    shaft_diameter: float
    washer_thickness: float = 4.0

    @property
    def screw(self) -> Screw:
        return Screw(screw_size("M8" if self.shaft_diameter > 16 else "M6"), 20.0)

    @property
    def washer_diameter(self) -> float:
        return float(math.ceil(1.6 * self.shaft_diameter))

    def hole(self, height: float, side: int) -> Holes:
        """The tapped hole in the lower (−1) or upper (1) end, which lies at that height."""
        size, mouth, inward = self.screw.size, (0.0, 0.0, height), (0.0, 0.0, -float(side))
        depth = self.screw.length + 2
        return Holes(
            (mouth,), inward, size.tap_drill, depth, "end screw", thread=size.name, role="screw holes"
        )


@dataclass(frozen=True)
class Hollow:
    """A hole along a shaft, from its lower (`side` −1) or upper (1) end; right through if it has no `depth`.

    With a `key` it is the bore for the user's own shaft, and its keyway lies square to the keyseats.
    A blind one ends in a relief, in which the slotting tool runs out.
    """

    diameter: float
    side: int = -1
    depth: float | None = None
    key: Key | None = None

    @property
    def relief(self) -> Step | None:
        """At the bottom of a blind bore with a keyway."""
        if not (self.key and self.depth):
            return None
        corner = math.hypot(self.diameter + 2 * self.key.section.hub_depth, self.key.section.width)
        return Step(math.ceil(2 * corner + 1) / 2, KEYWAY_RELIEF, "relief", fillet=1.0)

    def features(self, low: float, high: float, chamfer: float) -> Shape:
        """In a shaft whose ends are at those heights."""
        length = round(self.depth or high - low, 9)
        step = Step(self.diameter, length, "bore", chamfer=chamfer)
        if self.key:
            step = replace(step, fit="H7", role="hub bore")
        steps: tuple[Step, ...] = (step,)
        if relief := self.relief:
            length -= relief.length
            steps = replace(step, length=length), relief
        bore = Bore(steps, (0.0, 0.0, high if self.side > 0 else low), (0.0, 0.0, -float(self.side)))
        start = high - length if self.side > 0 else low
        return bore, *(self.key.keyways(start, length, 90.0) if self.key else ())


@dataclass(frozen=True)
class Stop:
    """What holds a seat's part on its lower (`side` −1) or upper (1) side: a piece, or else a shoulder."""

    seat: Seat
    side: int
    piece: RetainingRing | Spacer | EndScrew | None = None

    @property
    def height(self) -> float:
        """Of the face that the part bears on."""
        return self.seat.face(self.side)


@dataclass(frozen=True)
class ShaftAssembly:
    """A shaft's steps, its seats in order along it, and what holds their parts.

    `owners` has, for each step, the name of the seat that sets its diameter; empty for the core.
    `features` are added or cut after the steps and teeth: a bore, a hexagon, a cross hole.
    """

    material: Material
    turned: Turned
    seats: tuple[Seat, ...]
    stops: tuple[Stop, ...] = ()
    owners: tuple[str, ...] = ()
    features: Shape = ()
    key_material: Material | None = None
    hollow: Hollow | None = None
    filleted: Turned | None = field(default=None, compare=False, repr=False)
    """Its steps with fillets in place of their grinding reliefs."""

    @property
    def length(self) -> float:
        """Over its turned steps."""
        return round(sum(step.length for step in self.turned.steps), 9)

    @cached_property
    def supports(self) -> tuple[Seat, ...]:
        """The seats that carry it, by their numbers."""
        return tuple(sorted((seat for seat in self.seats if seat.support), key=lambda seat: seat.support))

    @property
    def spacers(self) -> tuple[Spacer, ...]:
        """From the lower end inwards, then from the upper."""
        return tuple(stop.piece for stop in self.stops if isinstance(stop.piece, Spacer))

    @property
    def rings(self) -> tuple[RetainingRing, ...]:
        """In the order of the spacers."""
        return tuple(stop.piece for stop in self.stops if isinstance(stop.piece, RetainingRing))

    @cached_property
    def shape(self) -> Shape:
        """The part, at the heights that it has here."""
        return self.shape_from(0.0)

    @property
    def stressed_shape(self) -> Shape:
        """The same without its teeth, which carry none of its bending."""
        return tuple(feature for feature in self.shape if not isinstance(feature, Teeth))

    @cached_property
    def profile(self) -> tuple[Span, ...]:
        """The outside and the bore of that."""
        return shaft_profile(self.stressed_shape)

    def shape_from(self, origin: float) -> Shape:
        """The part with its z = 0 at the height `origin`. Its `features` are taken as they are."""

        def own(height: float) -> float:
            return round(height - origin, 9)

        added: list[Feature] = [Turned(self.turned.steps, own(self.turned.start))]
        cut: list[Feature] = []
        for seat in self.seats:
            if seat.teeth:
                added.append(replace(seat.teeth, start=own(seat.teeth.start)))
            if isinstance(seat.joint, Spline):
                added.append(seat.joint.shaft_teeth(own(seat.joint_start)))
            elif isinstance(seat.joint, HexDrive):
                added.append(seat.joint.feature(own(seat.start)))
            elif isinstance(seat.joint, Key):
                cut += seat.joint.keyseats(own(seat.joint_start))
            elif isinstance(seat.joint, WoodruffKey):
                cut.append(seat.joint.keyseat(own(seat.middle)))
        cut += [s.piece.hole(own(s.height), s.side) for s in self.stops if isinstance(s.piece, EndScrew)]
        ends = own(self.turned.start), own(self.turned.start + self.length)
        ground = self.material.family == "steel" and any(
            is_ground(step) or step.roughness for step in self.turned.steps
        )
        cut += self.hollow.features(*ends, chamfer=0.0 if ground else CHAMFER) if self.hollow else ()
        last = self.turned.steps[0], self.turned.steps[-1]
        for side, height, step in zip((-1, 1), ends, last, strict=True) if ground else ():
            diameter = min(step.diameter, step.end_diameter or math.inf)
            bore = _opening([*self.features, *cut], height)
            if bore is not None:
                cut.append(
                    centre_seat(bore, diameter, height, side) if bore else centre_hole(diameter, height, side)
                )
        return (*added, *self.features, *cut)

    def seat(self, name: str) -> Seat:
        """The seat of that name."""
        return next(seat for seat in self.seats if seat.name == name)

    def stops_of(self, seat: Seat) -> dict[int, Stop]:
        """What holds a seat's part, by its side."""
        return {stop.side: stop for stop in self.stops if stop.seat.name == seat.name}

    def spans(self) -> Iterator[tuple[float, float, Step]]:
        """Each step, after its lower and its upper height."""
        start = self.turned.start
        for step in self.turned.steps:
            yield start, start + step.length, step
            start += step.length


def _opening(features: Sequence[Feature], height: float) -> float | None:
    """The diameter of the hole on the axis in the end at that height, or 0; None if it is not round."""
    found = [0.0]
    for feature in features:
        match feature:
            case Hexagon(_, start, length, True) if start - 1e-6 < height < start + length + 1e-6:
                return None
            case Bore(steps, start, direction) if is_coaxial(start, direction):
                far = start[2] + direction[2] * sum(step.length for step in steps)
                ends = (start[2], steps[0].diameter), (far, steps[-1].diameter)
                found += [diameter for at, diameter in ends if abs(at - height) < 1e-6]
            case Holes((mouth,), direction, diameter) if is_coaxial(mouth, direction):
                found += [diameter] * (abs(mouth[2] - height) < 1e-6)
    return max(found)


def hub_bore(
    seat: Seat, span: tuple[float, float], *, flipped: bool = False, allowance: float = 0.0
) -> Shape:
    """The bore and keyways of a seat's part, between two of its own heights. `allowance` opens each wall.

    The chamfer clears the fillet of the shoulder. A `flipped` part has its Z against the shaft's.
    """
    way, diameter = -1 if (seat.way < 0) != flipped else 1, bore_diameter(seat) + 2 * allowance
    length, chamfer = round(span[1] - span[0], 9), max(seat.step.fillet, hub_fillet(seat.diameter)) + 0.1
    step = Step(diameter, length, "bore", "" if allowance else "H7", chamfer=chamfer, role="hub bore")
    if isinstance(seat.joint, Spline):
        spaces = _spaces(seat.joint, allowance)
        step = replace(step, diameter=spaces.minor_diameter, fit="" if allowance else "H11", chamfer=0.3)
        bore = Bore((step,), (0.0, 0.0, span[way < 0]), (0.0, 0.0, float(way)))
        return bore, replace(spaces, start=span[0], length=length)
    slots = seat.key.keyways(span[0], length) if seat.joint else ()
    if allowance:
        slots = tuple(
            replace(s, bore_diameter=diameter, width=s.width + 2 * allowance, fit="") for s in slots
        )
    return Bore((step,), (0.0, 0.0, span[way < 0]), (0.0, 0.0, float(way))), *slots


def _spaces(spline: Spline, allowance: float) -> Broached:
    """Those of a hub, turned to take the shaft's tooth on +X."""
    spaces, turn = involute_bore(spline, allowance), cmath.rect(1, math.pi / spline.teeth)
    turned = ((complex(x, y) * turn, bulge) for x, y, bulge in spaces.outline)
    return replace(spaces, outline=tuple((point.real, point.imag, bulge) for point, bulge in turned))


def bore_diameter(seat: Seat) -> float:
    """Of a seat's part: the seat's own, or that of the bush that it runs on."""
    return seat.diameter + 2 * BUSH_WALL * (seat.retainer == "bush")
