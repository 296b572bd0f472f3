"""A planetary stage of a laminated gearbox: a carrier on a bar, and a ring on the frame's bolts. In mm."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import partial

from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import PLANET_PLAY
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.reducers.pinned_carrier import PinnedCarrier
from gearwright.sizing.kinds.gearbox.laminated.bays import LINE_UP, Sun, bore_on
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame, Gear, boss, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import Sheet, Spindle
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Holes, Pad
from gearwright.sizing.stages.epicyclic.placing import Placing
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

Planets = Epicyclic[PinnedCarrier]

_HUB_WALL = 2.5  # at the corners of a carrier's hexagon


def rim_of(stage: Planets) -> float:
    """The diameter round its ring."""
    ring = stage.gears["ring"].gear
    return float(math.ceil(ring.root_diameter + 8 * ring.module))


@dataclass(frozen=True)
class PlanetSet(Placing[PinnedCarrier]):
    """It has the place and the angle of its `driven` shaft."""

    frame: Frame
    driven: Spindle

    @property
    def planet_low(self) -> float:
        return PLANET_PLAY / 2

    def stack(self, height: float, driver: Spindle | None, motor: Motor | None) -> Sun:
        """From the carrier at that height, up to the sun on its `driver`, or with the motor."""
        frame, kit, driven, stage = self.frame, self.frame.kit, self.driven, self.stage
        plates, width = stage.carrier.plates, stage.carrier.planets.length
        low, spin = self._carry(height), driven.turns * float(stage.teeth.spin / stage.teeth.turns)
        planet = partial(
            self._gear, "planet", Opening("round", stage.carrier.bore, None, None, stage.allowance)
        )
        planets = [
            kit.stack(planet, width, standing(low, self._pin(way), angle + driven.angle), (driven.name, spin))
            for way, angle in self.angles
        ]
        ring = frame.lay(self._ring, low, width, driven.at, self.ring_angle + driven.angle)
        cheek, under = kit.sheet.part(self.named("cheek"), *plates.cheek), low + width + PLANET_PLAY / 2
        kit.on(driven, lambda _: cheek, under, plates.pinning.cheek)
        kit.step(
            f"Put {planets[0]} on each pin in grease, and {ring} on {frame.last_tubes} round them. "
            f"{kit.sheet.fixing} {cheek.name} on the pins, flush with their ends; the planets must spin.",
            fixes=True,
        )
        heights = Sun(low, low + width, round(under + plates.pinning.cheek, 6))
        gear = Gear(partial(self._gear, "sun", bore_on(driver, motor, kit.sheet)), low, width)
        if driver:
            sun = kit.on(driver, *gear)
            kit.step(f"Put {sun} between the planets." + LINE_UP * bool(sun.names[1:]))
        else:
            assert motor
            face = max(heights.carrier + under_motor(motor), low + motor.shaft_length - frame.thickness([]))
            sun = frame.lay_with_motor([], face, motor, gear)
        for each in planets:
            kit.mesh(sun, each, 1 / (spin * self.gear("planet").teeth))
            kit.mesh(each, ring, 1 / (spin * self.gear("planet").teeth))
        return heights

    def _pin(self, way: float) -> complex:
        distance = self.stage.carrier.planets.distance
        return self.driven.at + cmath.rect(distance, math.radians(way + self.driven.angle))

    def _carry(self, height: float) -> float:
        """The carrier's plate from that height, with its pins. Gives the height of the planets."""
        kit, plates, driven = self.frame.kit, self.stage.carrier.plates, self.driven
        plate, face = kit.on(driven, self._plate, height, plates.thickness), height + plates.thickness
        for way, _ in self.angles:
            place = standing(face - plates.pinning.seat, self._pin(way))
            kit.put(Loose(self.named("pin"), plates.pinning.pin, place, driven.name))
        kit.step(
            f"{kit.sheet.fixing} {plate} on {driven.name}, and its pins in that, standing "
            f"{plates.reach + plates.pinning.cheek:g} mm proud.",
            fixes=True,
        )
        return round(face + PLANET_PLAY / 2, 6)

    def _plate(self, sheet: Sheet) -> Part:
        (outline, *_, seats), bore = self.stage.carrier.plates.plate, sheet.hexagon(self.driven.shaft.flats)
        assert isinstance(outline, Pad) and isinstance(seats, Holes)
        pad = sheet.pad(hull([*outline.corners, Corner(0, 0, bore.reach + _HUB_WALL)]))
        return sheet.part(
            self.named("carrier"), pad, sheet.holes(seats), *bore.features(0.0, sheet.thickness)
        )

    def _gear(self, member: str, bore: Opening, sheet: Sheet) -> Part:
        return sheet.gear(
            self.named(member), self.teeth(member, 0.0), bore, self.stage.gears[member].material
        )

    def _ring(self, sheet: Sheet) -> Part:
        """With an arm to each bolt."""
        frame, centre, rim, gear = self.frame, self.driven.at, rim_of(self.stage), self.gear("ring")
        turn = cmath.rect(1, math.radians(self.ring_angle + self.driven.angle))
        foot, radius, arms = rim / 2 - gear.module, boss(frame.size), []
        for at in ((post - centre) / turn for post in frame.posts):
            half = max(radius + 1, (abs(at) - foot) / 5)
            flare = cmath.rect(foot / abs(at), min(half / foot, math.acos(1 - 2 * gear.module / foot)))
            corners = ((at * flare.conjugate(), 0.0), (at, radius), (at * flare, 0.0))
            arms.append(sheet.pad([Corner(place.real, place.imag, size) for place, size in corners]))
        teeth = replace(
            self.teeth("ring", 0.0), gear=replace(gear, face_width=sheet.thickness, rim_diameter=rim)
        )
        shape = teeth, *arms, sheet.holes(frame.bolt_holes(centre, turn))
        return sheet.part(self.named("ring"), *shape, made_of=self.stage.gears["ring"].material)
