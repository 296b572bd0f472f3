"""An epicyclic stage as parts in their places: planets in their carrier, the sun, and the rings.

The carrier is the top of the driven shaft, or hangs from the casing, or runs free in a Wolfrom stage. A ring
that turns is a cup on the driven shaft. Heights are mm above that shaft's top, and angles degrees.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.coaxial import (
    CASING,
    DRIVEN,
    RUNNING_GAP,
    Anchor,
    Core,
    Drive,
    Face,
    Gap,
    Head,
    Loose,
    Through,
    standing,
)
from gearwright.sizing.drivetrain.losses import churning_loss
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.gears.play import OVERHANG
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import takes_gear
from gearwright.sizing.elements.reducers.carrier import PLAY, WASHER, Carrier
from gearwright.sizing.elements.reducers.pins import is_made_like, pin_part, pin_seats, washer_part
from gearwright.sizing.parts.consumables import THREAD_LOCKER
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.toothed import SHAPER_RUN_OUT
from gearwright.sizing.parts.shapes import (
    Bore,
    Corner,
    FaceRecess,
    Holes,
    Pad,
    Pocket,
    Shape,
    Step,
    Turned,
    Vector,
)
from gearwright.sizing.stages.epicyclic.placing import Placing
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

_RESTING = 0.3  # under what rests on a face
_SHIM = (-0.03, 0.03)
_DIP = 0.35  # of a planet's diameter, on average
_LEAST_WEB = 4.0  # the narrowest recess that is worth turning


def epicyclic_core(stage: Epicyclic[Carrier], number: int, motor: Motor | None) -> Core:
    """Its parts are named with that `number`. A `motor` takes the sun on its shaft if it can."""
    return _Layout(stage, number, motor).core()


@dataclass(frozen=True)
class _Layout(Placing[Carrier]):
    motor: Motor | None

    def core(self) -> Core:
        stage, teeth, carrier = self.stage, self.stage.teeth, self.stage.carrier
        spin, planet = abs(float(teeth.spin)), self.gear("planet")
        loose = 0.01 if carrier.inner else 0.02 + stage.allowance
        churning = churning_loss(planet.tip_diameter, carrier.planets.length, planet.module, spin, _DIP)
        return Core(
            self.anchor(),
            self.drive(),
            self.head(),
            tuple(self.pieces()),
            self.contacts,
            *self.steps(),
            tuple(self.gaps()),
            self.centres(loose),
            stage.measures,
            len(self.places) * churning,
            any(part.material.family == "plastic" for part in stage.gears.values()),
        )

    @property
    def allowance(self) -> float:
        """For the carrier's seats. A metal one among plastic gears is machined."""
        stage = self.stage
        return stage.allowance * is_made_like(stage.carrier.material, stage.gears["planet"].material)

    # Heights

    @cached_property
    def screws(self) -> Screwed | None:
        carrier = self.stage.carrier
        if not carrier.posts:
            return None
        size, made_of = carrier.posts.size, carrier.material
        grip = carrier.thicknesses[1] - carrier.socket
        screw = screw_of_length(size, grip + (2.5 if made_of.family == "plastic" else 1.3) * size.diameter)
        return screwed(BoltedJoint(screw, grip, made_of, made_of), 0.0, min_safety=carrier.planets.min_safety)

    @property
    def cheek_height(self) -> float:
        """With its screws' heads, which a free carrier has sunk, so that it has a face to run against."""
        heads = self.screws.screw.size.head_height + 0.2 * self.free if self.screws else 0.0
        return self.stage.carrier.thicknesses[1] + heads

    @property
    def base(self) -> float:
        """The face of the carrier's plate."""
        carrier = self.stage.carrier
        if self.way < 0:
            return round(RUNNING_GAP + self.cheek_height + carrier.span, 6)
        return round((_RESTING + carrier.thicknesses[0]) * self.free, 6)

    @property
    def planet_low(self) -> float:
        return round(self.base - self.stage.carrier.span * (self.way < 0) + WASHER + PLAY / 2, 6)

    # Parts

    def points(self, own: tuple[complex, ...], height: float, between: bool) -> list[tuple[Vector, ...]]:
        """Those of the first pin, or of a post `between` the pins, at each place."""
        count = len(self.places)
        turns = (cmath.rect(1, math.tau * (n + between / 2) / count) for n in range(count))
        return [tuple(standing(height, point * turn).origin for point in own) for turn in turns]

    def pin_mouths(self, height: float) -> tuple[Vector, ...]:
        return sum(self.points((complex(self.stage.carrier.planets.distance),), height, False), ())

    def post_outlines(self, wider: float = 0.0) -> list[tuple[Corner, ...]]:
        posts = self.stage.carrier.posts
        places = self.points(posts.points, 0.0, True) if posts else []
        return [tuple(Corner(x, y, posts.radius + wider) for x, y, _ in own) for own in places if posts]

    def screw_mouths(self, height: float) -> tuple[Vector, ...]:
        posts = self.stage.carrier.posts
        return sum(self.points(posts.points, height, True), ()) if posts else ()

    def plate_features(self, face: float) -> Shape:
        """The posts and the pins' seats of a plate whose face is at that height."""
        carrier, way = self.stage.carrier, self.way
        end, inwards = round(face + way * (carrier.span + carrier.socket), 6), DOWN if way > 0 else Z
        posts = (Pad(each, min(face, end), max(face, end), "post") for each in self.post_outlines())
        seats = pin_seats(self.pin_mouths(face), inwards, carrier.pin, carrier.thicknesses[0], self.allowance)
        if not self.screws:
            return (seats,)
        through = carrier.span + carrier.socket + carrier.thicknesses[0]
        blind = self.screws.tapped_depth < through - 1 or self.holder == DRIVEN
        return (
            *posts,
            seats,
            self.screws.tapped_holes(self.screw_mouths(end), inwards, None if blind else through),
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """For the sheets of the plate and of the cheek."""
        text = (
            "The posts fit the cheek's pockets without play. Bore the pins' seats with the cheek screwed on."
        )
        return (text,) if self.screws else ()

    def cheek(self) -> Part:
        carrier, allowance = self.stage.carrier, self.allowance
        planets, thickness = carrier.planets, self.cheek_height if self.free else carrier.thicknesses[1]
        inner = planets.distance - carrier.pin / 2 - max(2.0, 0.2 * carrier.pin)
        if carrier.posts:
            inner = min(inner, carrier.posts.points[0].real - carrier.posts.radius - 1)
        hole = Step(max(math.ceil(2 * planets.within[0]) / 2, math.floor(2 * inner)), thickness)
        seats = pin_seats(self.pin_mouths(0.0), Z, carrier.pin, thickness, allowance)
        shape: Shape = (Turned((Step(planets.within[1], thickness),)), Bore((hole,)))
        shape += tuple(
            Pocket(each, 0.0, carrier.socket, "seat of a post") for each in self.post_outlines(allowance)
        )
        shape += (replace(seats, fit="H7") if self.screws and seats.fit else seats,)
        if self.screws:
            size, depth = self.screws.screw.size, round(thickness - carrier.socket, 6)
            sunk = (size.counterbore, round(depth - self.screws.grip, 6)) if self.free else None
            holes = self.screws.clearance_holes(self.screw_mouths(thickness), DOWN)
            shape += (replace(holes, depth=depth, counterbore=sunk),)
        return Part(self.named("cheek"), shape, carrier.material, notes=self.notes)

    def planet(self) -> Part:
        carrier, allowance, gear = self.stage.carrier, self.stage.allowance, self.gear("planet")
        length = carrier.planets.length
        shape: Shape = tuple(self.teeth(name, start) for name, start in self.step_heights.items())
        bore = Step(carrier.pin + 2 * allowance, length, "bore", "" if allowance else "E7", role="bush seat")
        cuts: Shape = (Bore((carrier.inner.seat(length, allowance) if carrier.inner else bore,)),)
        hub, rim = (
            math.ceil(max(1.25 * carrier.bore, carrier.bore + 5)),
            gear.root_diameter - 2 * gear.full_rim,
        )
        if rim - hub >= 2 * _LEAST_WEB + 1 and not allowance:
            floor = round(length - min(0.65 * gear.face_width, 2 * (rim - hub)), 1)
            cuts += (FaceRecess(hub, math.floor(rim), floor, length, 1.0, "web"),)
        notes: tuple[str, ...] = ()
        if shape[1:]:
            shape = Turned((Step(round(carrier.planets.root - 0.6, 1), length),)), *shape
            mark = (round((gear.root_diameter - gear.full_rim) / 2, 2), 0.0, length)
            cuts += (Holes((mark,), DOWN, min(round(gear.full_rim / 2, 1), 2.0), 0.3, "timing mark"),)
            notes = ("At the timing mark a tooth of each step is centred on one line, within 0.005 mm.",)
        return Part(self.named("planet"), (*shape, *cuts), self.stage.gears["planet"].material, notes=notes)

    def drive(self) -> Drive:
        stage, sun, (low, high) = self.stage, self.gear("sun"), self.faces("sun")
        floor, shape = self.base * (self.way > 0), (self.teeth("sun", 0.0),)
        if low < floor + WASHER:
            raise DesignError("sun.face_width", "the sun would touch the carrier", "Use the planets' or less")
        drive = Drive(
            self.named("sun"),
            shape,
            stage.gears["sun"].material,
            low,
            sun.face_width,
            sun.root_diameter,
            "cut",
            (((low + high) / 2, self.on_sun),),
            max(sun.full_rim, 2.0),
        )
        if not (
            stage.floating or (self.motor and takes_gear(self.motor, sun.root_diameter, drive.least_rim))
        ):
            return drive
        # A sun that is not cut on a shaft has a nose, by which it stands on what lies under it.
        diameter = min(sun.root_diameter - 1, 0.5 * sun.root_diameter + 3 if stage.floating else math.inf)
        if "planet_2" in self.step_heights:  # It passes between those steps, which may be the larger.
            diameter = min(
                diameter, 2 * stage.carrier.planets.distance - self.gear("planet_2").tip_diameter - 1
            )
        nose = Step(round(diameter, 1), round(low - floor - _RESTING, 6), "nose", chamfer=0.2)
        return replace(
            drive,
            shape=(self.teeth("sun", nose.length), Turned((nose,))),
            height=round(floor + _RESTING, 6),
            length=round(nose.length + sun.face_width, 6),
            mounting="floating" if stage.floating else "motor",
            forces=(),
        )

    def head(self) -> Head:
        stage, carrier, output = self.stage, self.stage.carrier, self.stage.teeth.output
        force = self.on_output
        if output == "carrier":
            plate = Step(
                carrier.planets.within[1], carrier.thicknesses[0], "carrier", chamfer=0.3, role="shoulder"
            )
            return Head(plate, self.plate_features(0.0), force, carrier.span / 2, notes=self.notes)
        ring, (low, high) = self.gear(output), self.faces(output)
        if low < SHAPER_RUN_OUT:
            raise DesignError(f"{output}.face_width", "its cutter cannot run out", "Use the planets' or less")
        floor = Step(
            ring.outside_diameter, max(math.ceil(ring.outside_diameter / 25), 3), "cup", role="shoulder"
        )
        skirt = Turned((Step(ring.outside_diameter, low),))
        relief = Bore((Step(round(ring.root_diameter + 0.6, 1), low, "run-out"),), (0.0, 0.0, low), DOWN)
        features = skirt, relief, self.teeth(output, low)
        return Head(floor, features, force, (low + high) / 2, stage.gears[output].material)

    def anchor(self) -> Anchor:
        stage, carrier = self.stage, self.stage.carrier
        swept = math.ceil(2 * (2 * carrier.planets.distance + carrier.planets.tip + 1.3)) / 2
        cup = (
            self.gear(stage.teeth.output).outside_diameter + 2 * RUNNING_GAP if self.holder != DRIVEN else 0.0
        )
        if self.way < 0:
            thickness, below = carrier.thicknesses[0], max(swept, cup)
            hole = Step(math.ceil(2 * carrier.planets.within[0]) / 2, thickness)
            shape = Turned((Step(below + 10, thickness),)), *self.plate_features(0.0), Bore((hole,))
            part = Part(self.holder, shape, carrier.material, notes=self.notes)
            cavities, top = (below, carrier.planets.within[1]), self.base + thickness
            return Anchor(part, self.base, thickness, self.carrier_angle, 0.0, cavities, top + RUNNING_GAP)
        ring, high, mesh = self.gear("ring"), self.faces("ring")[1], stage.teeth.meshes["ring_mesh"]
        free = math.ceil(2 * (ring.root_diameter + 0.5)) / 2
        cavities, thickness = (max(free, cup), max(free, swept * (mesh[0] != "planet"))), ring.face_width
        teeth: Shape = (self.teeth("ring", 0.0),)
        flange = float(max(math.ceil(ring.outside_diameter / 35), 3))
        if max(cavities) > ring.outside_diameter + 8 and flange < thickness - 2 and not self.free:
            # It reaches out past the planets' large steps by a thin flange.
            hub = Step(ring.outside_diameter - 1, thickness - flange)
            teeth = (
                Turned((hub, Step(max(cavities) + 10, flange, "flange")), -hub.length),
                Bore((Step(hub.diameter - 1, thickness),), (0.0, 0.0, -hub.length)),
                self.teeth("ring", -hub.length),
            )
            cavities, thickness = (ring.outside_diameter + 1, cavities[1]), flange
        top = max(self.base + carrier.span + self.cheek_height, high + 1, self.faces("sun")[1])
        return Anchor(
            Part(self.named("ring"), teeth, stage.gears["ring"].material),
            round(high - thickness, 6),
            thickness,
            self.ring_angle,
            ring.root_diameter + ring.full_rim,
            cavities,
            round(top + (0.8 if self.free else RUNNING_GAP), 6),
        )

    def pieces(self) -> Iterator[Loose]:
        stage, carrier, way = self.stage, self.stage.carrier, self.way
        (plate, cheek), inner, length = carrier.thicknesses, carrier.inner, carrier.planets.length
        on, low = self.holder if way > 0 else None, self.planet_low
        if self.free:
            disc = Step(carrier.planets.within[1], plate, chamfer=0.3)
            part = Part(
                self.holder,
                (Turned((disc,)), *self.plate_features(plate)),
                carrier.material,
                notes=self.notes,
            )
            yield Loose(
                part.name,
                part,
                standing(_RESTING, 0j, self.carrier_angle),
                None,
                float(stage.teeth.carrier_turns),
            )
        frame = standing(self.base + way * carrier.span, 0j, self.carrier_angle, way)
        yield Loose(self.named("cheek"), self.cheek(), frame, on)
        for n, mouth in enumerate(self.screw_mouths(cheek), 1):
            assert self.screws
            yield Loose(self.named("cheek-screw", n), self.screws.screw, frame.shifted(mouth), on)
        planet = self.planet()
        pin = pin_part(
            self.named("pin"),
            carrier.pin,
            plate + carrier.span + cheek,
            needles=bool(inner and inner.form != "ball"),
        )
        outside = min(carrier.planets.root - 0.6, carrier.bore + 4)
        if inner and inner.form == "ball":
            outside = inner.bearing.inner_ring_diameter
        washer = washer_part(carrier.pin, math.floor(2 * outside) / 2, carrier.washer)
        for n, (direction, angle) in zip(self.places, self.angles, strict=True):
            at = cmath.rect(carrier.planets.distance, math.radians(direction))
            yield Loose(
                self.named("planet", n), planet, standing(low, at, angle), on, float(stage.teeth.spin)
            )
            yield Loose(self.named("pin", n), pin, standing(self.base - way * plate, at, direction, way), on)
            for side, height in zip("ab", (-WASHER, length + WASHER - carrier.washer), strict=True):
                yield Loose(self.named("washer", n, side), washer, standing(low + height, at, direction), on)
            for side, row in zip("ab", carrier.rows if inner else (), strict=False):
                assert inner
                place = standing(low + row - inner.bearing.width / 2, at, direction)
                yield Loose(self.named("planet-bearing", n, side), inner.bearing, place, on)
            if spacer := self.spacer:
                place = standing(low + (length - spacer.bounds[1, 2]) / 2, at, direction)
                yield Loose(self.named("cage-spacer", n), spacer, place, on)

    @cached_property
    def spacer(self) -> Part | None:
        """What keeps two cages at the ends of their bore."""
        carrier, inner = self.stage.carrier, self.stage.carrier.inner
        length = round(carrier.planets.length - 2 * inner.bearing.width - 0.4, 6) if inner else 0.0
        if not inner or inner.form != "cage" or length < 1.5:
            return None
        shape = Turned((Step(carrier.bore - 0.4, length),)), Bore((Step(carrier.pin + 0.2, length),))
        return Part(self.named("cage-spacer"), shape, material("AISI 1045"))

    # Chains and steps

    def gaps(self) -> Iterator[Gap]:
        carrier, low, way, holder = self.stage.carrier, self.planet_low, self.way, self.holder
        planet, length, far = self.named("planet", 1), carrier.planets.length, self.base + way * carrier.span
        lower, upper = (
            Through(self.named("washer", 1, side), start, start + WASHER, "thickness", _SHIM)
            for side, start in (("a", low - WASHER), ("b", low + length))
        )
        stack = lower, Through(planet, low, low + length, "length"), upper
        if self.screws and carrier.washer == WASHER:
            end = far + way * carrier.socket
            pocket = Through(self.named("cheek"), end, far, "seat of a post, depth")
            plate, post = (
                Face(holder, self.base, "its face"),
                Face(holder, end, "the ends of the posts", (pocket,)),
            )
            below, above = (plate, post)[::way]
            yield Gap(
                "planet.play", below._replace(through=below.through + stack), above, 0.05, 2 * PLAY + 0.1
            )
        if way < 0 or carrier.washer != WASHER:
            return
        resting = (Through(holder, _RESTING, self.base, "plate, thickness"),) * self.free + (lower,)
        for name, (pinion, wheel) in self.stage.teeth.meshes.items():
            step, mate = (pinion, wheel) if pinion in self.step_heights else (wheel, pinion)
            spare = self.gear(step).face_width - self.gear(mate).face_width
            if mate == "sun" and self.drive().mounting != "cut":
                continue
            for side, own, other in zip("ab", self.faces(step), self.faces(mate), strict=True):
                through = (*resting, Through(planet, low, own, "from its end to a face of its teeth"))
                if own == low + length:
                    through = *resting, stack[1]
                faces = (
                    Face(DRIVEN, 0.0, "its top", through[: len(through) - (own == low)]),
                    Face(self.piece(mate), other, f"side {side} of the teeth"),
                )
                first, second = faces if (side == "a") == (spare >= 0) else faces[::-1]
                least = (
                    (PLAY + 0.1) * (first is faces[0])
                    - max(OVERHANG - abs(spare) / 2, 0.0)
                    - self.free * _RESTING
                )
                yield Gap(
                    f"{name}.overhang.{side}", first, second, least, abs(spare) + 2 * OVERHANG, first.piece
                )

    def steps(self) -> tuple[tuple[FittingStep, ...], tuple[FittingStep, ...]]:
        """Those on the bench, and those in the casing."""
        carrier, holder, inwards = self.stage.carrier, self.holder, DOWN if self.way > 0 else Z
        planet, pin, cheek, ring = (self.named(each) for each in ("planet", "pin", "cheek", "ring"))
        pins = one_by_one((self.named("pin", n) for n in self.places), holder, inwards)
        bench = [
            FittingStep(f"Press each {pin} into {holder}, until it is flush with the plate's back.", *pins)
        ]
        if inner := carrier.inner:
            filling = [("planet-bearing", "a"), *[("cage-spacer",)] * bool(self.spacer)]
            filling += [("planet-bearing", "b")] * (len(carrier.rows) - 1)
            moves = (
                Move((self.named(name, n, *side),), self.named("planet", n))
                for n in self.places
                for name, *side in filling
            )
            words = f"{'Grease and lay' if inner.form == 'cage' else 'Press'} {inner.bearing.designation} in "
            words += f"each end of every {planet}" if carrier.rows[1:] else f"the middle of every {planet}"
            bench.append(FittingStep(words + ", with a spacer between" * bool(self.spacer) + ".", *moves))
        stacked = (
            self.named(name, n, *side)
            for n in self.places
            for name, *side in (("washer", "a"), ("planet",), ("washer", "b"))[:: self.way]
        )
        timing = self.timing
        screws = [self.named("cheek-screw", n + 1) for n in range(len(self.screw_mouths(0.0)))]
        closing = f"Press {cheek} on to the pins until it just nips a feeler of {PLAY:g} mm on the washers."
        if self.screws:
            closing = (
                f"Screw {cheek} to the posts, on thread lock, to {self.screws.tightening_torque:.2g} N·m."
            )
        loading = (
            FittingStep(
                f"Put each greased {planet} on its pin, between two washers.{timing * (holder == DRIVEN)}",
                *one_by_one(stacked, holder, inwards),
            ),
            FittingStep(
                closing,
                *one_by_one((cheek, *screws), holder, inwards),
                uses=(THREAD_LOCKER,) * bool(self.screws),
            ),
        )
        laying = FittingStep(f"Lay {ring} in its seat in {CASING}.", Move((ring,), CASING, DOWN))
        if holder == DRIVEN:
            return tuple(bench), (laying, *loading)
        lowering = FittingStep(
            f"Lower {holder} and its planets into {DRIVEN}.{timing}", Move((holder,), CASING, DOWN)
        )
        return (*bench, *loading), (lowering, *[laying] * self.free)
