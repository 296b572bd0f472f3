"""An epicyclic stage as printed parts in their places, each with one flat face from which it only narrows.

So the driven part is always a plate: a ring that turns is a part of its own, doweled to it. Teeth run on as
far as the next face, which leaves no ledge. Heights are mm above that plate, and angles degrees.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.coaxial import (
    CASING,
    DRIVEN,
    STACK_GAP,
    Anchor,
    Core,
    Drive,
    Head,
    Loose,
    Tier,
    standing,
)
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import PLANET_PLAY, Pinning
from gearwright.sizing.elements.joints.dowels import Dowel, dowel
from gearwright.sizing.elements.reducers.pinned_carrier import (
    RING_RIM,
    DoweledRing,
    PinnedCarrier,
    doweled_ring,
)
from gearwright.sizing.elements.reducers.pins import blind_seats
from gearwright.sizing.parts.contours import circle_points, equal_angles
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import (
    Bore,
    Corner,
    FaceRecess,
    Holes,
    Pad,
    Shape,
    Step,
    Teeth,
    Turned,
)
from gearwright.sizing.stages.epicyclic.placing import Placing
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

_RESTING = 0.3  # under a free carrier
_LEAST_RELIEF = 8.0  # on the diameter


def printed_core(stage: Epicyclic[PinnedCarrier], tier: Tier, torque: float) -> tuple[Core, Findings]:
    """The parts, and the rating of any dowels that pass the sun's peak `torque` on from a ring."""
    own = _Layout(stage, tier.number, tier, torque)
    parts = own.anchor(), own.drive(), own.head(), tuple(own.pieces())
    core = Core(
        *parts, own.contacts, *own.steps(), (), own.centres(stage.allowance), stage.measures, plastic=True
    )
    return core, own.cup.findings if own.cup else Findings()


@dataclass(frozen=True)
class _Layout(Placing[PinnedCarrier]):
    tier: Tier
    torque: float

    def piece(self, member: str, *place: int) -> str:
        return (
            self.named(member)
            if member == self.stage.teeth.output != "carrier"
            else super().piece(member, *place)
        )

    @property
    def pinning(self) -> Pinning:
        return self.stage.carrier.plates.pinning

    @cached_property
    def cup(self) -> DoweledRing | None:
        stage, output = self.stage, self.stage.teeth.output
        if output == "carrier":
            return None

        def half_in_each(diameter: float) -> tuple[Dowel, float]:
            pin = dowel(diameter, 3 * diameter)
            return pin, pin.length / 2

        torque, plate = self.torque / abs(float(stage.teeth.turns)), stage.carrier.plates.material
        return doweled_ring(stage.gears[output], plate, torque, self.tier.wall, half_in_each)

    # Heights

    @property
    def base(self) -> float:
        """The face of the carrier's plate."""
        if self.way < 0:
            return round(STACK_GAP + self.pinning.cheek + self.pinning.reach, 6)
        return round((_RESTING + self.pinning.thickness) * self.free, 6)

    @property
    def planet_low(self) -> float:
        return round(self.base - self.pinning.reach * (self.way < 0) + PLANET_PLAY / 2, 6)

    @property
    def top(self) -> float:
        """The ceiling, but for any headroom."""
        pinning = self.pinning
        return round(
            self.base + (pinning.reach + pinning.cheek + STACK_GAP if self.way > 0 else pinning.thickness), 6
        )

    @property
    def ceiling(self) -> float:
        return round(self.top + self.tier.headroom(self.gear("sun").root_diameter), 6)

    def run_on(self, member: str, start: float, length: float) -> Teeth:
        return replace(
            self.teeth(member, start), gear=replace(self.gear(member), face_width=round(length, 6))
        )

    def ring_teeth(self, member: str, start: float, length: float, outside: float) -> Teeth:
        own = replace(self.gear(member), face_width=round(length, 6), rim_diameter=round(outside, 6))
        return replace(self.teeth(member, start), gear=own)

    # Parts

    def seats(self, face: float, through: bool) -> Shape:
        """The pins' seats in a plate's face at that height, and if it may, a way `through` for a punch."""
        planets, pinning = self.stage.carrier.planets, self.pinning
        mouths = circle_points(2 * planets.distance, equal_angles(planets.count), face)
        way = DOWN if self.way > 0 else Z
        return blind_seats(mouths, way, pinning.pin.diameter, pinning.seat, pinning.thickness * through)

    @property
    def outline(self) -> Pad:
        plate = self.stage.carrier.plates.plate[0]
        assert isinstance(plate, Pad)
        return plate

    def head(self) -> Head:
        pinning, (low, high) = (
            self.pinning,
            self.faces("planet_2" if "planet_2" in self.step_heights else "planet"),
        )
        if cup := self.cup:
            plate = Step(cup.outside, round(cup.dowels.hole_depth + 0.8, 6))
            bosses = tuple(Corner(x, y, (cup.outside - cup.circle) / 2) for x, y, _ in cup.points())
            seats: Shape = (cup.dowels.holes(cup.points(), DOWN),)
        else:
            plate, bosses = Step(self.gear("ring").tip_diameter - 2, pinning.thickness), self.outline.corners
            seats = self.seats(0.0, True)
        made_of = self.stage.carrier.plates.material
        return Head(plate, seats, self.on_output, (low + high) / 2, made_of, outline=bosses)

    def drive(self) -> Drive:
        sun, (low, high) = self.gear("sun"), self.faces("sun")
        forces, between = (
            (((low + high) / 2, self.on_sun),),
            2 * self.stage.carrier.planets.distance - sun.tip_diameter,
        )
        if (
            "planet_2" in self.step_heights
            and between > self.gear("planet_2").tip_diameter + 2
            and self.tier.motor
        ):
            low = round(
                self.planet_low + 0.5, 6
            )  # It reaches on between the small steps, with its shaft in it.
        length = round(self.top + self.tier.reach - low, 6)
        shape, made_of = (self.run_on("sun", 0.0, length),), self.stage.gears["sun"].material
        return Drive(self.named("sun"), shape, made_of, low, length, sun.root_diameter, "cut", forces)

    def anchor(self) -> Anchor:
        """A ring with a wider wall round what outgrows it, or a carrier's plate with a wall round the cup."""
        stage, planets, wall = self.stage, self.stage.carrier.planets, 1.5 * self.tier.wall
        bottom = round(-self.head().plate.length - STACK_GAP, 6)
        length, swept = round(self.ceiling - bottom, 6), 2 * planets.distance + planets.tip
        cavity = math.ceil(2 * (max(swept, self.cup.outside if self.cup else 0.0) + 2)) / 2
        if self.way < 0:
            face, hole = (
                round(self.base - bottom, 6),
                max(self.gear("sun").tip_diameter, self.tier.shoulder) + 1.5,
            )
            bore = Bore((Step(cavity, face), Step(math.ceil(hole), round(length - face, 6))))
            shape = (
                Turned((Step(cavity + 2 * wall, length),)),
                bore,
                *self.seats(face, not self.tier.shoulder),
            )
            part = Part(self.holder, shape, stage.carrier.plates.material)
            return Anchor(part, bottom, length, self.carrier_angle, cavity, (cavity, cavity), self.ceiling)
        ring, (low, high) = self.gear("ring"), self.faces("ring")
        rim = round(ring.root_diameter + 2 * max(RING_RIM * ring.module, self.tier.wall), 1)
        inside, free, neck = ring.root_diameter, ring.tip_diameter, 0.0
        shape = (self.ring_teeth("ring", 0.0, length, rim),)
        if "planet_2" in self.step_heights:
            inside = max(cavity, math.ceil(ring.root_diameter + 1))
            outside = max(rim, inside + 2 * wall)
            start, end = (round(low - bottom, 6), length) if self.free else (0.0, round(high - bottom, 6))
            behind, span = round(ring.root_diameter + 0.6, 1), round(end - start, 6)
            steps = Step(inside, round(length - span, 6)), Step(behind, span)
            shape = (
                Turned((Step(outside, length),)),
                Bore(steps if self.free else steps[::-1]),
                self.ring_teeth("ring", start, span, outside - 0.5),
            )
            if inside - rim >= _LEAST_RELIEF and not self.free and span > 4 * wall:
                shape += (FaceRecess(math.ceil(rim), inside - 1, round(2 * wall, 6), end, 0.0, "relief"),)
            # What lies above stops the cheek before a step can reach the other's ring.
            neck, free = self.gear("sun").tip_diameter + 8, free if self.free else inside
        part = Part(self.named("ring"), shape, stage.gears["ring"].material)
        return Anchor(part, bottom, length, self.ring_angle, inside, (inside, free), self.ceiling, neck=neck)

    def planet(self) -> Part:
        """Its steps meet midway between their faces. Any relief opens away from the bed."""
        carrier, gear, length = self.stage.carrier, self.gear("planet"), self.stage.carrier.planets.length
        bore = Bore((Step(carrier.bore, length, "bore", role="hub bore"),))
        shape: Shape = self.teeth("planet", 0.0), bore
        hub, rim = math.ceil(carrier.bore + 5), math.floor(gear.root_diameter - 2.2 * gear.full_rim)
        if "planet_2" in self.step_heights:
            second = self.gear("planet_2")
            middle = round((second.face_width + self.step_heights["planet"]) / 2, 6)
            mark = Holes(
                ((round(gear.root_diameter / 2 - 1.4, 2), 0.0, length),), DOWN, 1.6, 0.6, "timing mark"
            )
            shape = (
                self.run_on("planet_2", 0.0, middle),
                self.run_on("planet", middle, length - middle),
                bore,
                mark,
            )
            hub, depth = math.ceil(second.tip_diameter + 1), 0.6 * (length - middle)
            relief = FaceRecess(hub, rim, round(middle + depth, 1), middle, 1.0, "web")
        else:
            relief = FaceRecess(hub, rim, round(0.4 * length, 1), length, 1.0, "web")
        shape += (relief,) * (rim - hub >= _LEAST_RELIEF)
        return Part(self.named("planet"), shape, self.stage.gears["planet"].material)

    def pieces(self) -> Iterator[Loose]:
        stage, pinning, plates, way = self.stage, self.pinning, self.stage.carrier.plates, self.way
        on, output, planet = self.holder if way > 0 else None, stage.teeth.output, self.planet()
        if cup := self.cup:
            teeth = self.ring_teeth(output, 0.0, self.faces(output)[1], cup.outside)
            part = Part(
                self.named(output), (teeth, cup.dowels.holes(cup.points(), Z)), stage.gears[output].material
            )
            yield Loose(part.name, part, standing(0.0), DRIVEN)
            for n, (x, y, _) in enumerate(cup.points(), 1):
                place = standing(-cup.dowels.seat_length, complex(x, y))
                yield Loose(self.named("ring-dowel", n), cup.dowels.pin, place, DRIVEN)
        if self.free:
            hole = Bore((Step(math.floor(self.gear("sun").root_diameter), pinning.thickness),))
            part = Part(
                self.holder, (self.outline, hole, *self.seats(pinning.thickness, True)), plates.material
            )
            turns = float(stage.teeth.carrier_turns)
            yield Loose(part.name, part, standing(_RESTING, 0j, self.carrier_angle), None, turns)
        cheek = Part(self.named("cheek"), plates.cheek, plates.material)
        yield Loose(
            cheek.name, cheek, standing(self.base + way * pinning.reach, 0j, self.carrier_angle, way), on
        )
        for n, (direction, angle) in zip(self.places, self.angles, strict=True):
            at = cmath.rect(stage.carrier.planets.distance, math.radians(direction))
            place, seat = standing(self.planet_low, at, angle), self.base - way * pinning.seat
            yield Loose(self.named("planet", n), planet, place, on, float(stage.teeth.spin))
            yield Loose(self.named("pin", n), pinning.pin, standing(seat, at, direction, way), on)

    def steps(self) -> tuple[tuple[FittingStep, ...], tuple[FittingStep, ...]]:
        """Those on the bench, and those in the casing."""
        holder, inwards = self.holder, DOWN if self.way > 0 else Z
        planet, cheek, ring = map(self.named, ("planet", "cheek", "ring"))
        pinning = FittingStep(
            f"Press the pins of stage {self.number} into {holder} until they bottom. Glue any that is loose.",
            *one_by_one((self.named("pin", n) for n in self.places), holder, inwards),
        )
        loading = FittingStep(
            f"Slide each greased {planet} on to its pin.{self.timing * (holder == DRIVEN)} Press {cheek} on "
            "until it is flush: the planets must spin freely.",
            *one_by_one((*(self.named("planet", n) for n in self.places), cheek), holder, inwards),
        )
        laying = FittingStep(
            f"Lower {ring} on to its dowels, and grease its teeth.", Move((ring,), CASING, DOWN)
        )
        if not self.cup:
            return (pinning,), (laying, loading)
        cup, dowels = self.named(self.stage.teeth.output), range(1, self.cup.count + 1)
        joining = FittingStep(
            f"Press the dowels of {cup} into {DRIVEN}, press {cup} on to them, and grease its teeth.",
            *one_by_one((*(self.named("ring-dowel", n) for n in dowels), cup), DRIVEN, DOWN),
        )
        lowering = FittingStep(
            f"Lower {holder} with its planets into {cup}{', and on to its dowels' * (not self.free)}."
            + self.timing,
            Move((holder,), CASING, DOWN),
        )
        return (joining, pinning, loading), (lowering, *[laying] * self.free)
