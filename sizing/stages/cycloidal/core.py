"""A cycloidal drive as parts in their places. Heights are mm above the output's plate, and angles degrees."""

import cmath
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.coaxial import (
    DRIVEN,
    RUNNING_GAP,
    Anchor,
    Centres,
    Core,
    Drive,
    Head,
    Loose,
    standing,
)
from gearwright.sizing.drivetrain.losses import churning_loss
from gearwright.sizing.drivetrain.space.axes import DOWN, ORIGIN, Z
from gearwright.sizing.elements.gears.play import Play
from gearwright.sizing.elements.joints.dowels import Dowel, dowel
from gearwright.sizing.elements.joints.fits import limits
from gearwright.sizing.elements.reducers.pins import pin_part, pin_seats
from gearwright.sizing.parts.contours import circle_points, equal_angles
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Corner, Holes, Pad, Shape, Step, Teeth, Turned
from gearwright.sizing.stages.cycloidal.sizing import BETWEEN, Cycloid, pins_stand, ring_bore

_FLOOR = 1.0  # of the ring's grooves
_PIN_ROOM = 0.8  # over a pin in its groove
_SHORT = 0.5  # of the eccentric's lower end, from the floor of its seat
_UNEVEN = 0.1  # of one disc's force, that the others do not cancel
_ECCENTRIC_STEELS = {True: "AISI 8620", False: "AISI 4140"}  # by whether needles run on it


def cycloidal_core(drive: Cycloid, suffix: str = "") -> Core:
    """Its parts' names end with the `suffix`, such as "-1"."""
    return CycloidLayout(drive, suffix).core()


@dataclass(frozen=True)
class CycloidLayout:
    """As it is machined."""

    drive: Cycloid
    suffix: str

    def named(self, name: str, *more: object) -> str:
        return "-".join(map(str, (name + self.suffix, *more)))

    @property
    def sides(self) -> str:
        return "abc"[: len(self.drive.bearings)]

    def low(self, index: int) -> float:
        """The lower face of a disc."""
        return round(BETWEEN + index * (self.drive.disc.face_width + BETWEEN), 6)

    def centre(self, index: int) -> complex:
        return cmath.rect(self.drive.disc.eccentricity, math.tau * index / len(self.sides))

    @property
    def cheek(self) -> float:
        """The thickness of the cheek on the output pins' ends, which is that of its bearing."""
        return self.drive.support.bearing.width

    @property
    def floor_bore(self) -> float:
        """The diameter within the ring's pins, and within the wall of any floor that they stand in."""
        disc = self.drive.disc
        wall = max(0.3 * disc.pin_diameter, 1.0) * pins_stand(disc)
        return round(disc.pin_circle - disc.pin_diameter - 2 * wall, 6)

    @property
    def plate_diameter(self) -> float:
        output = self.drive.output
        widest = self.floor_bore - RUNNING_GAP
        return math.floor(2 * min(output.circle + 2 * output.diameter + 1, widest)) / 2

    @property
    def pin(self) -> Dowel | Part:
        """Of the ring: a bought one if there is such a size."""
        diameter, stack = self.drive.disc.pin_diameter, self.drive.stack
        if pins_stand(self.drive.disc):
            return pin_part(self.named("ring-pin"), diameter, math.ceil(self.drive.plate + BETWEEN + stack))
        with suppress(DesignError):
            return dowel(diameter, stack + 2 * dowel(diameter, 0).chamfer)
        return pin_part(self.named("ring-pin"), diameter, math.ceil(stack + 1))

    @property
    def pin_span(self) -> tuple[float, float]:
        """The height at which the ring's pins begin, and their length."""
        pin = self.pin
        length = pin.length if isinstance(pin, Dowel) else float(pin.bounds[1, 2].round(6))
        low = -self.drive.plate if pins_stand(self.drive.disc) else BETWEEN + (self.drive.stack - length) / 2
        return round(low, 6), length

    @property
    def support_seat(self) -> Step:
        return self.drive.support.seat(self.drive.support.bearing.width, self.drive.around.frame_allowance)

    def placing(self, what: str) -> tuple[str, ...]:
        """A note for what must lie true to a bearing's seat, lest it take up the clearance."""
        miss = self.drive.disc.clearance / 4
        return (f"Hold {what} within {miss:.3f} of their places, from the bearing's seat.",)

    @property
    def plate_notes(self) -> tuple[str, ...]:
        return self.placing("the pins' seats") * (not self.drive.around.frame_allowance)

    def head(self, shape: Shape, thickness: float) -> Head:
        """The output's pins take about as much across the axis as the bearings do."""
        drive = self.drive
        plate = Step(self.plate_diameter, thickness, "plate", chamfer=0.3, role="shoulder")
        across = drive.lever * (_UNEVEN if self.sides[1:] else 1.0)
        couple = drive.lever * (drive.stack - drive.disc.face_width) / 1500
        return Head(plate, shape, across, drive.stack / 2, notes=self.plate_notes, couple=couple)

    def centres(self, cam: str) -> Centres:
        """The first disc's, on the piece `cam`. It may take up its clearance."""
        disc, feature = self.drive.disc, "from its axis to that of an eccentric"
        play = Play(2 * disc.clearance, 2.5 * disc.clearance, (0.0,), disc.clearance, disc.clearance)
        bearing = self.named("disc-bearing", "a")
        return Centres((DRIVEN,), cam, bearing, disc.eccentricity, 0.0, {"disc": play}, feature)

    def core(self) -> Core:
        drive, disc, output = self.drive, self.drive.disc, self.drive.output
        mates = [self.named("ring-pin", n + 1) for n in range(disc.pins)]
        mates += [
            self.named("roller" if drive.keys.rollers else "output-pin", n + 1) for n in range(output.count)
        ]
        seats = pin_seats(
            circle_points(output.circle, equal_angles(output.count)),
            DOWN,
            output.diameter,
            drive.plate,
            drive.around.frame_allowance,
        )
        return Core(
            self.anchor(),
            self.eccentric(),
            self.head((seats, Bore((self.support_seat,), ORIGIN, DOWN)), drive.plate),
            tuple(self.pieces()),
            tuple((self.named("disc", side), mate, 1.0) for side in self.sides for mate in mates),
            *self.steps(),
            (),
            self.centres(self.named("eccentric")),
            drive.measures,
            churning_loss(drive.bearings[0].bearing.outside_diameter, drive.stack, 1.0, 1.0, 1.0),
            drive.around.disc.family == "plastic",
        )

    def anchor(self) -> Anchor:
        drive, disc, (low, length) = self.drive, self.drive.disc, self.pin_span
        depth, allowance = round(length + _PIN_ROOM, 6), drive.around.frame_allowance
        floor = 0.0 if pins_stand(disc) else _FLOOR
        width, groove = depth + floor, disc.pin_diameter + 2 * allowance
        inside = max(disc.pin_circle + 1.6 * disc.pin_diameter, ring_bore(disc) + 2)
        if pins_stand(disc):
            steps = Step(self.floor_bore, drive.plate), Step(ring_bore(disc), round(width - drive.plate, 6))
            mouths = circle_points(disc.pin_circle, equal_angles(disc.pins), drive.plate)
            cuts: Shape = (
                Bore(steps[::-1], (0.0, 0.0, width), DOWN),
                pin_seats(mouths, DOWN, disc.pin_diameter, drive.plate, allowance),
            )
            note = "Ream the pins' seats"
        else:
            mouths, fit = (
                circle_points(disc.pin_circle, equal_angles(disc.pins), width),
                "" if allowance else "F7",
            )
            cuts = (
                Holes(mouths, DOWN, groove, depth, "grooves", fit),
                Bore((Step(ring_bore(disc), width, "bore"),)),
            )
            note = "Ream the grooves before the bore is turned"
        notes = (f"{note}, each within {disc.clearance / 4:.3f} of its place.",) * (not allowance)
        part = Part(
            self.named("ring"), (Turned((Step(inside + 10, width),)), *cuts), drive.around.frame, notes=notes
        )
        top = max(low + depth + 0.5, 2 * BETWEEN + drive.stack + self.cheek)
        cavity = float(math.floor(disc.pin_circle))
        return Anchor(part, low - floor, width, 0.0, inside, (cavity, cavity), round(top + RUNNING_GAP, 6))

    def eccentric(self) -> Drive:
        drive, disc = self.drive, self.drive.disc

        root, ends = drive.support.bearing.bore, self.cheek + BETWEEN
        needles, length = drive.support.bearing.has_rollers, round(drive.stack + 2 * ends - _SHORT, 6)
        step = Step(
            root,
            length,
            "journals",
            "h6" if needles else "j6",
            chamfer=0.3,
            role="bearing seat",
            roughness=0.2 if needles else None,
        )
        shape: Shape = (Turned((step,)),)
        for index, inner in enumerate(drive.bearings):
            at, low = (
                standing(0.0, self.centre(index)).origin,
                round(self.low(index) + self.cheek - _SHORT, 6),
            )
            shape += (
                Pad(
                    (Corner(at[0], at[1], inner.bearing.bore / 2),),
                    low,
                    round(low + disc.face_width, 6),
                    "eccentric",
                ),
            )
        fit = "h5" if drive.bearings[0].bearing.has_rollers else "k5"
        sizes = dict.fromkeys(
            "Ø{:g} {} ({:+.3f}/{:+.3f})".format(each.bearing.bore, fit, *limits(each.bearing.bore, fit)[::-1])
            for each in drive.bearings
        )
        rollers = drive.bearings[0].bearing.has_rollers
        note = (
            f"Grind the eccentrics to {' and '.join(sizes)}, Ra {0.2 if rollers else 0.8}, at equal angles."
        )
        return Drive(
            self.named("eccentric"),
            shape,
            material(_ECCENTRIC_STEELS[rollers or needles]),
            _SHORT - self.cheek,
            length,
            root,
            "motor" if drive.on_motor else "keyed",
            (),
            1.0,
            drive.bore,
            (note,),
        )

    def disc(self, index: int, bore: tuple[Step, ...], cam: str) -> Iterator[Loose]:
        """One with that bore, and its bearing, on the piece `cam`."""
        drive, disc, output, side = self.drive, self.drive.disc, self.drive.output, self.sides[index]
        inner, allowance, width = drive.bearings[index], drive.around.allowance, disc.face_width
        # Each disc is as the first would be once the eccentric had turned to it, and its holes make up
        # for that.
        angle, at = -360 * index / len(self.sides) / disc.teeth, self.centre(index)
        holes = Holes(
            circle_points(output.circle, equal_angles(output.count, -angle)),
            Z,
            output.hole,
            width,
            "for the output's pins",
            "" if allowance else "H7",
            through=True,
        )
        mark = Holes(
            circle_points(
                (inner.bearing.outside_diameter + disc.root_diameter) / 2,
                [180 / output.count - angle],
                width,
            ),
            DOWN,
            *((1.6, 0.6) if allowance else (1.0, 0.3)),
            "timing mark",
        )
        part = Part(
            self.named("disc", side),
            (Teeth(disc), Bore(bore), holes, mark),
            drive.around.disc,
            notes=self.placing("the lobes and the holes") * (not allowance),
        )
        yield Loose(part.name, part, standing(self.low(index), at, angle), cam, -disc.pins / disc.teeth)
        frame = standing(
            self.low(index) + (width - inner.bearing.width) / 2, at, 360 * index / len(self.sides)
        )
        yield Loose(self.named("disc-bearing", side), inner.bearing, frame, cam)

    def pieces(self) -> Iterator[Loose]:
        drive, disc, output = self.drive, self.drive.disc, self.drive.output
        for index, inner in enumerate(drive.bearings):
            yield from self.disc(
                index, (inner.seat(disc.face_width, drive.around.allowance),), self.named("eccentric")
            )
        pin = self.pin
        for n, (x, y, z) in enumerate(
            circle_points(disc.pin_circle, equal_angles(disc.pins), self.pin_span[0]), 1
        ):
            yield Loose(self.named("ring-pin", n), pin, standing(z, complex(x, y)))
        top = 2 * BETWEEN + drive.stack
        pin = pin_part(self.named("output-pin"), output.diameter, drive.plate + top + self.cheek)
        outside = Step(output.outside, drive.stack + BETWEEN, fit="h6", role="journal", roughness=0.4)
        bore = Step(output.diameter, outside.length, "bore", "F7", role="bush seat")
        roller = Part(self.named("roller"), (Turned((outside,)), Bore((bore,))), pin.material)
        for n, (x, y, _) in enumerate(circle_points(output.circle, equal_angles(output.count)), 1):
            yield Loose(self.named("output-pin", n), pin, standing(-drive.plate, complex(x, y)), DRIVEN)
            if drive.keys.rollers:
                yield Loose(self.named("roller", n), roller, standing(BETWEEN / 2, complex(x, y)), DRIVEN)
        seats = pin_seats(
            circle_points(output.circle, equal_angles(output.count)),
            Z,
            output.diameter,
            self.cheek,
            drive.around.frame_allowance,
        )
        shape = Turned((Step(self.plate_diameter, self.cheek),)), Bore((self.support_seat,)), seats
        for side, height in (("a", -self.cheek), ("b", top)):
            yield Loose(
                self.named("eccentric-bearing", side), drive.support.bearing, standing(height), DRIVEN
            )
        yield Loose(
            self.named("cheek"),
            Part(self.named("cheek"), shape, drive.around.frame, notes=self.plate_notes),
            standing(top),
            DRIVEN,
        )

    def steps(self) -> tuple[tuple[FittingStep, ...], tuple[FittingStep, ...]]:
        drive, cam, ring = self.drive, self.named("eccentric"), self.named("ring")
        pins = [self.named("output-pin", n + 1) for n in range(drive.output.count)]
        rollers = [self.named("roller", n + 1) for n in range(drive.output.count) if drive.keys.rollers]
        order = "bac" if len(self.sides) == 3 else self.sides
        moves = [Move((self.named("disc-bearing", side),), self.named("disc", side)) for side in order]
        moves += [Move((self.named("disc", side),), cam, Z if side == "a" else DOWN) for side in order]
        ends = (
            (self.named("eccentric-bearing", "a"), DRIVEN),
            (self.named("eccentric-bearing", "b"), self.named("cheek")),
        )
        bench = (
            FittingStep(
                f"Press a bearing {drive.support.bearing.designation} into {DRIVEN}, and one into "
                f"{self.named('cheek')}.",
                *(Move((each,), holder, DOWN) for each, holder in ends),
            ),
            FittingStep(
                f"Press each {self.named('output-pin')} into {DRIVEN}, flush with its plate's back.",
                *one_by_one(pins, DRIVEN, DOWN),
            ),
            FittingStep(
                f"Put a greased bearing in each disc, and each on its cam of {cam}, "
                f"{self.named('disc', 'a')} lowest and all marks up.",
                *moves,
            ),
        )
        grooves = (self.named("ring-pin", n + 1) for n in range(drive.disc.pins))
        filling = f"Stand the {drive.disc.pins} pins in the grooves of {ring}, in grease"
        if pins_stand(drive.disc):
            filling = f"Press the {drive.disc.pins} pins into {ring}, flush with its back"
        return bench, (
            FittingStep(
                f"{filling}, and lay it round {DRIVEN}."
                + " Put a roller on each of the output's pins." * bool(rollers),
                *one_by_one(grooves, ring, DOWN),
                Move((ring,), DRIVEN, DOWN),
                *one_by_one(rollers, DRIVEN, DOWN),
            ),
            FittingStep(
                "Turn the discs until their marks lie over each other, and lower them on to the output's "
                "pins, turning the output until they enter the ring. "
                f"Press {self.named('cheek')} on, flush with the pins' ends.",
                *one_by_one((cam, self.named("cheek")), DRIVEN, DOWN),
            ),
        )
