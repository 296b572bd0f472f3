"""A printed cycloidal drive as parts in their places. Heights are mm above the output's plate."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gearwright.sizing.drivetrain.coaxial import (
    CASING,
    DRIVEN,
    DRIVER,
    STACK_GAP,
    Anchor,
    Core,
    Drive,
    Loose,
    Tier,
    standing,
)
from gearwright.sizing.drivetrain.space.axes import DOWN, ORIGIN, Z
from gearwright.sizing.elements.reducers.bearings import InnerBearing
from gearwright.sizing.elements.reducers.pins import blind_seats, pin_seats
from gearwright.sizing.parts.contours import circle_points, equal_angles, hull
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Corner, Hexagon, Holes, Pad, Shape, Step, Turned, Vector
from gearwright.sizing.stages.cycloidal.core import CycloidLayout
from gearwright.sizing.stages.cycloidal.printed import LIP, PrintedCycloid
from gearwright.sizing.stages.cycloidal.sizing import BETWEEN, ring_bore

_LEDGE = 0.8  # by which a lip or a shoulder stands out from a bearing's seat
_HEXAGON = 30.0  # degrees, which turn a flat to the cam's offset


def printed_core(printed: PrintedCycloid, tier: Tier) -> Core:
    """Its parts are named with the tier's number."""
    return _Layout(printed.drive, f"-{tier.number}", printed, tier).core()


def ring_sizes(printed: PrintedCycloid, wall: float) -> tuple[float, float]:
    """The diameter round all that the ring holds, and that of its wall."""
    disc = printed.drive.disc
    inside = disc.pin_circle + disc.pin_diameter + 0.2 if printed.ring_pin else ring_bore(disc)
    outside = max(ring_bore(disc) + 2 * max(2 * wall, disc.pin_circle / 30), inside + 2 * wall)
    # A rib that only just broke through the wall would leave a sliver.
    return inside, round(outside + 1.2 * (abs(outside - disc.pin_circle - disc.pin_diameter) < 0.6), 1)


@dataclass(frozen=True)
class _Layout(CycloidLayout):
    printed: PrintedCycloid
    tier: Tier

    @property
    def ceiling(self) -> float:
        return round(self.printed.top + STACK_GAP + self.tier.headroom(self.printed.upper.bearing.bore), 6)

    @property
    def ring_pins(self) -> list[str]:
        return [self.named("ring-pin", n + 1) for n in range(self.drive.disc.pins) if self.printed.ring_pin]

    @property
    def output_pins(self) -> list[str]:
        return [self.named("output-pin", n + 1) for n in range(self.drive.output.count)]

    def mouths(self, height: float = 0.0) -> tuple[Vector, ...]:
        return circle_points(self.drive.output.circle, equal_angles(self.drive.output.count), height)

    def grooves(self, height: float) -> tuple[Vector, ...]:
        return circle_points(self.drive.disc.pin_circle, equal_angles(self.drive.disc.pins), height)

    @property
    def outline(self) -> tuple[Corner, ...]:
        """Of the plate and of the cheek."""
        boss = (self.plate_diameter - self.drive.output.circle) / 2
        return hull([Corner(x, y, boss) for x, y, _ in self.mouths()])

    def seat(self, inner: InnerBearing, length: float, lip: float) -> tuple[Step, Step]:
        """That of a bearing, and the lip after it."""
        stop = Step(inner.bearing.outside_diameter - 2 * _LEDGE, round(lip, 6), "lip")
        return replace(inner.seat(length, 0.0), fit="H7"), stop

    def core(self) -> Core:
        printed, support = self.printed, self.drive.support
        seat, lip = self.seat(support, support.bearing.width, 0.0)
        # The pocket is printed mouth down, so a cone carries most of its roof.
        rise = round(min(printed.plate - seat.length - LIP, 0.55 * (lip.diameter - 2)), 6)
        roof = Step(lip.diameter, rise, "roof", end_diameter=round(lip.diameter - rise / 0.55, 2))
        seats = blind_seats(self.mouths(), DOWN, printed.pin.diameter, printed.plate - LIP, printed.plate)
        head = self.head((Bore((seat, roof), ORIGIN, DOWN), *seats), printed.plate)
        mates = [*(self.ring_pins or [self.named("ring")]), *self.output_pins]
        return Core(
            self.anchor(),
            self.eccentric(),
            replace(head, material=self.drive.around.frame, notes=(), outline=self.outline),
            tuple(self.pieces()),
            tuple((self.named("disc", side), mate, 1.0) for side in self.sides for mate in mates),
            *self.steps(),
            (),
            self.centres(self.named("cam", "a")),
            self.drive.measures,
            plastic=True,
        )

    def anchor(self) -> Anchor:
        disc, around, pin = self.drive.disc, self.drive.around, self.printed.ring_pin
        bottom, (inside, outside) = (
            round(-self.printed.plate - STACK_GAP, 6),
            ring_sizes(self.printed, self.tier.wall),
        )
        length = round(self.ceiling - bottom, 6)
        shape: Shape = Turned((Step(outside, length),)), Bore((Step(ring_bore(disc), length, "bore"),))
        notes: tuple[str, ...] = ()
        if pin:
            depth = round(self.ceiling - self.pin_foot, 6)
            shape += (Holes(self.grooves(length), DOWN, pin.diameter, depth, "grooves", "H7"),)
        else:
            radius = round(disc.pin_diameter / 2 - around.allowance, 6)
            shape += tuple(Pad((Corner(x, y, radius),), 0.0, length, "pin") for x, y, _ in self.grooves(0.0))
            notes = (
                f"Its {disc.pins} pins of Ø{2 * radius:g} are ribs, at equal angles on Ø{disc.pin_circle:g}.",
            )
        part, free = Part(self.named("ring"), shape, around.disc, notes=notes), self.floor_bore
        return Anchor(part, bottom, length, 0.0, inside, (inside, free), self.ceiling)

    @property
    def pin_foot(self) -> float:
        assert self.printed.ring_pin
        return round(self.printed.top + STACK_GAP - 0.5 - self.printed.ring_pin.length, 6)

    def eccentric(self) -> Drive:
        """The spindle. Its hexagon passes through the upper bearing."""
        printed, drive, lower = self.printed, self.drive, self.drive.support.bearing
        low, bore = round(BETWEEN - lower.width, 6), printed.upper.bearing.bore
        start, end = round(BETWEEN - low, 6), round(BETWEEN + drive.stack - low, 6)
        length = round(printed.top + STACK_GAP + self.tier.reach - low, 6)
        shape = (
            Turned((Step(lower.bore, start, "lower journal", "h6", role="bearing seat"),)),
            Hexagon(
                printed.flats - 2 * drive.around.allowance,
                start,
                round(end - start, 6),
                False,
                _HEXAGON,
                "for the cams",
            ),
            Turned((Step(bore, round(length - end, 6), "upper journal", "h6", role="bearing seat"),), end),
        )
        return Drive(
            self.named("eccentric"),
            shape,
            drive.around.frame,
            low,
            length,
            bore,
            "cut",
            (),
            bore=printed.flats,
        )

    def cam(self) -> Part:
        drive, own, allowance = self.drive, self.drive.bearings[0].bearing, self.drive.around.allowance
        offset, length = drive.disc.eccentricity, round(LIP + own.width, 6)
        shape = (
            Pad((Corner(offset, 0.0, own.bore / 2 + _LEDGE),), 0.0, LIP, "shoulder"),
            Pad((Corner(offset, 0.0, round(own.bore / 2 - allowance, 6)),), LIP, length, "cam"),
            Hexagon(self.printed.flats + 2 * allowance, 0.0, length, True, _HEXAGON, "bore"),
        )
        return Part(self.named("cam"), shape, drive.around.frame)

    def pieces(self) -> Iterator[Loose]:
        printed, drive, inner, cam = self.printed, self.drive, self.drive.bearings[0], self.cam()
        under = (drive.disc.face_width - inner.bearing.width) / 2
        for index, side in enumerate(self.sides):
            place = standing(self.low(index) + under - LIP, 0j, 360 * index / len(self.sides))
            yield Loose(self.named("cam", side), cam, place, DRIVER)
            yield from self.disc(index, self.seat(inner, drive.disc.face_width - under, under)[::-1], DRIVER)
        if pin := printed.ring_pin:
            for name, (x, y, z) in zip(self.ring_pins, self.grooves(self.pin_foot), strict=True):
                yield Loose(name, pin, standing(z, complex(x, y)))
        for name, (x, y, z) in zip(self.output_pins, self.mouths(LIP - printed.plate), strict=True):
            yield Loose(name, printed.pin, standing(z, complex(x, y)), DRIVEN)
        low, upper, lower = 2 * BETWEEN + drive.stack, printed.upper.bearing, drive.support.bearing
        thickness = round(upper.width + LIP, 6)
        seats = pin_seats(self.mouths(), Z, printed.pin.diameter, thickness, 0.0)
        shape = (
            Pad(self.outline, 0.0, thickness, "plate"),
            Bore(self.seat(printed.upper, upper.width, LIP)),
            seats,
        )
        yield Loose(
            self.named("cheek"), Part(self.named("cheek"), shape, drive.around.frame), standing(low), DRIVEN
        )
        yield Loose(self.named("eccentric-bearing", "a"), lower, standing(-lower.width), DRIVEN)
        yield Loose(self.named("eccentric-bearing", "b"), upper, standing(low), DRIVEN)

    def steps(self) -> tuple[tuple[FittingStep, ...], tuple[FittingStep, ...]]:
        drive, ring, cheek, cam = self.drive, *map(self.named, ("ring", "cheek", "cam"))
        discs, moves = [self.named("disc", side) for side in self.sides], list[Move]()
        for side, disc in zip(self.sides, discs, strict=True):
            moves += [
                Move((self.named("disc-bearing", side),), disc, DOWN),
                Move((self.named("cam", side),), disc, Z),
            ]
        bench = (
            FittingStep(
                f"Press a bearing {drive.support.bearing.designation} into {DRIVEN}, and the output's pins "
                "until they bottom. Glue any that is loose. "
                f"Press a {self.printed.upper.bearing.designation} into {cheek}.",
                *one_by_one((self.named("eccentric-bearing", "a"), *self.output_pins), DRIVEN, DOWN),
                Move((self.named("eccentric-bearing", "b"),), cheek, Z),
            ),
            FittingStep(
                f"Press a bearing {drive.bearings[0].bearing.designation} into each disc as far as its "
                f"lip, and a {cam} into that from the lip's side.",
                *moves,
            ),
        )
        apart = f", each {360 // len(discs)}° anticlockwise from the one before" * bool(discs[1:])
        return bench, (
            FittingStep(
                f"Lower {ring} on to its dowels, "
                f"{'stand a pin in each groove, ' * bool(self.ring_pins)}and grease it.",
                *one_by_one((ring, *self.ring_pins), CASING, DOWN),
            ),
            FittingStep(
                f"Lower {' and then '.join(discs)} on to the output's pins, with the marks up and over "
                f"each other. Turn the cams until their hexagons lie on the axis{apart}. Press {cheek} on, "
                "bearing first, until it is flush.",
                *one_by_one((*discs, cheek), DRIVEN, DOWN),
            ),
        )
