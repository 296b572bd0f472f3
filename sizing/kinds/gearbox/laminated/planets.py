"""A planetary stage of a laminated gearbox. One member turns on a bar, and one stands on the bolts. In mm."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.results import Sized
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import PLANET_PLAY
from gearwright.sizing.elements.joints.dowels import Dowel, dowels_of
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.reducers.pinned_carrier import DoweledRing, PinnedCarrier, doweled_ring
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR, LINE_UP, Sun, bore_on
from gearwright.sizing.kinds.gearbox.laminated.chains import centres_chain
from gearwright.sizing.kinds.gearbox.laminated.coaxial import FlatStage, Joint, Radii, Site
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame, Gear, boss, holes, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import Sheet, Spindle, Stack, tube
from gearwright.sizing.kinds.gearbox.stage_line import LineStage
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Feature, Holes, Pad, Vector
from gearwright.sizing.stages.epicyclic.placing import Placing
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

Planets = Epicyclic[PinnedCarrier]

_HUB_WALL = 2.5  # round a dowel, and at the corners of a carrier's hexagon
_AXIAL_CLEAR = 0.8
_UNBALANCE = 0.2  # of one planet's force, that the others do not cancel


def _under_planets(stage: Planets, sheet: Sheet) -> float:
    """By which a ring that turns reaches below its planets, past the cheek that hangs under them."""
    return sheet.made_up(stage.carrier.plates.pinning.cheek + PLANET_PLAY / 2 + _AXIAL_CLEAR)


def turning_ring(stage: Planets, sheet: Sheet, torque: float) -> DoweledRing:
    """Its dowels pass through all its layers, and through half of the driven plate at least."""
    plates, ring = stage.carrier.plates, stage.carrier.planets.length + _under_planets(stage, sheet)

    def longest(diameter: float) -> tuple[Dowel, float] | None:
        seats = [(pin, pin.length - ring) for pin in dowels_of(diameter)]
        return next((e for e in seats[::-1] if plates.thickness / 2 <= e[1] <= plates.thickness + 1e-6), None)

    return doweled_ring(stage.gears["ring"], plates.material, torque, _HUB_WALL, longest)


@dataclass(frozen=True)
class PlanetStage(FlatStage):
    """Its driven bar carries the carrier, or a `turning` ring."""

    gears: Planets
    turning: DoweledRing | None

    def stack(self, frame: Frame, site: Site) -> Sun:
        own = PlanetSet(self.gears, site.number, frame, site.driven, self.turning)
        return own.stack(site.height, site.driver, site.motor)


def planet_stage(sized: Sized[Planets], sheet: Sheet, load: Load, peak: float) -> LineStage[PlanetStage]:
    """Under the sun's load, which a `peak` multiplies for joints."""
    stage, findings, turning = sized.record, sized.findings, None
    assert stage
    planets, plates, sun = stage.carrier.planets, stage.carrier.plates, stage.gears["sun"]
    output = load.torque * stage.efficiency / abs(float(stage.teeth.turns))
    radii = Radii(rim_of(stage, None) / 2, stage.gears["ring"].gear.root_diameter / 2)
    if stage.teeth.output != "carrier":
        turning = turning_ring(stage, sheet, peak * output)
        findings += turning.findings
        radii = radii._replace(fixed=turning.outside / 2, swept=turning.outside / 2 + CLEAR)
    across = 1000j * _UNBALANCE / planets.count
    on_sun = [(1.5 * planets.length, across * load.torque / (sun.gear.pitch_diameter / 2))]
    on_plate = [(plates.thickness + planets.length / 2, across * output / planets.distance)]
    driver = Joint("sun", sun.material, sun.gear.face_width, on_sun, math.inf)
    driven = Joint("carrier", plates.material, plates.thickness, on_plate, math.inf)
    own = PlanetStage(driver, driven, radii, 0.0, stage, turning)
    return LineStage(own, float(stage.teeth.turns), stage.efficiency, stage.measures, findings)


def rim_of(stage: Planets, turning: DoweledRing | None) -> float:
    """The diameter round its ring."""
    ring = stage.gears["ring"].gear
    return turning.outside if turning else float(math.ceil(ring.root_diameter + 8 * ring.module))


class _Laid(NamedTuple):
    """Each planet, the ring's layers that they mesh with, and where the sun goes."""

    planets: Sequence[Stack]
    ring: Stack
    sun: Sun


@dataclass(frozen=True)
class PlanetSet(Placing[PinnedCarrier]):
    """It has the place and the angle of its `driven` shaft, which the carrier drives, or a `turning` ring."""

    frame: Frame
    driven: Spindle
    turning: DoweledRing | None

    @property
    def planet_low(self) -> float:
        return PLANET_PLAY / 2

    @property
    def _spin(self) -> float:
        """The turns of a planet on its pin, for one of the input."""
        return self.driven.turns * float(self.stage.teeth.spin / self.stage.teeth.turns)

    def stack(self, height: float, driver: Spindle | None, motor: Motor | None) -> Sun:
        """From the driven plate at that height, up to the sun on its `driver`, or with the motor."""
        frame, kit, turning = self.frame, self.frame.kit, self.turning
        planets, ring, heights = (
            self._in_turning_ring(height, turning) if turning else self._in_fixed_ring(height)
        )
        low, width = heights.low, self.stage.carrier.planets.length
        gear = Gear(partial(self._gear, "sun", bore_on(driver, motor, kit.sheet)), low, width)
        if driver:
            under = ""
            if turning:  # No carrier lies under the sun, so a tube holds it up.
                foot, bore = (
                    height + self.stage.carrier.plates.thickness + PLANET_PLAY / 2,
                    driver.collar.bore,
                )
                part = tube("tube", bore, bore + 2, round(low - foot, 2), "spacer tube {}")
                kit.put(Loose(part.name, part, driver.frame(foot), driver.name))
                heights, under = heights._replace(low=round(foot + _AXIAL_CLEAR, 6)), f"{part.name} and then "
            sun = kit.on(driver, *gear)
            kit.step(f"Put {under}{sun} between the planets." + LINE_UP * bool(sun.names[1:]))
        else:
            assert motor
            face = max(heights.carrier + under_motor(motor), low + motor.shaft_length - frame.thickness([]))
            _, sun = frame.lay_with_motor([], face, motor, gear)
        for each in planets:
            kit.mesh(sun, each, 1 / (self._spin * self.gear("planet").teeth))
            kit.mesh(each, ring, 1 / (self._spin * self.gear("planet").teeth))
        return heights

    def _in_fixed_ring(self, height: float) -> _Laid:
        frame, kit, driven, carrier = self.frame, self.frame.kit, self.driven, self.stage.carrier
        plates, width, fixing = carrier.plates, carrier.planets.length, kit.sheet.fixing
        plate, face = kit.on(driven, self._carrier, height, plates.thickness), height + plates.thickness
        for at in self._pins:
            kit.put(
                Loose(
                    self.named("pin"),
                    plates.pinning.pin,
                    standing(face - plates.pinning.seat, at),
                    driven.name,
                )
            )
        kit.step(f"{fixing} {plate} on {driven.name}, and {self._proud}.", fixes=True)
        self._chain_centres(plate, 0j, cmath.rect(carrier.planets.distance, math.radians(self.angles[0][0])))
        low = round(face + PLANET_PLAY / 2, 6)
        planets = self._planets(low, driven.name, DOWN, "")
        ring = frame.lay(self._fixed_ring, low, width, driven.at, self.ring_angle + driven.angle)
        cheek = kit.on(driven, self._cheek, face + plates.reach, plates.pinning.cheek)
        kit.step(
            f"Put {planets[0]} on each pin in grease, and {ring} on {frame.last_tubes} round them. "
            f"{fixing} {cheek} on the pins, flush with their ends; the planets must spin.",
            fixes=True,
        )
        return _Laid(
            planets, ring, Sun(low, low + width, round(face + plates.reach + plates.pinning.cheek, 6))
        )

    def _in_turning_ring(self, height: float, turning: DoweledRing) -> _Laid:
        """The carrier is one of the frame's plates, from which the planets hang."""
        frame, kit, driven, carrier = self.frame, self.frame.kit, self.driven, self.stage.carrier
        plates, width, fixing, pin = (
            carrier.plates,
            carrier.planets.length,
            kit.sheet.fixing,
            turning.dowels.pin,
        )
        plate = kit.on(driven, partial(self._driven_plate, turning), height, plates.thickness)
        low = round(height + plates.thickness + (under := _under_planets(self.stage, kit.sheet)), 6)
        ring = kit.on(driven, partial(self._turning_ring, turning), low - under, under + width)
        for x, y, _ in turning.points():
            at = driven.at + complex(x, y) * cmath.rect(1, math.radians(driven.angle))
            kit.put(Loose(self.named("ring-dowel"), pin, standing(low + width - pin.length, at), driven.name))
        kit.step(
            f"{fixing} {plate} on {driven.name}, and lay {ring} on it, teeth in line. {fixing} the dowels "
            "through both, flush with the ring.",
            fixes=True,
        )
        face = round(low + width + PLANET_PLAY / 2, 6)
        frame.tubes(face)
        kit.step(f"Put {frame.last_tubes} on the bolts.")
        holder = f"{self.holder}-1"
        seats = holes(self._pins, plates.pinning.pin.diameter, "pin seats", "locating")
        passage = holes([driven.at], math.ceil(self.gear("sun").tip_diameter + 1.5), "for the sun")
        plate = frame.lay(
            frame.plate([], seats, passage, name=self.holder), face, plates.thickness, onto=holder
        )
        self._chain_centres(plate, driven.at, self._pins[0])
        for at in self._pins:
            place = standing(face + plates.pinning.seat, at, 0.0, -1)
            kit.put(Loose(self.named("pin"), plates.pinning.pin, place), Z, holder)
        planets = self._planets(low, None, Z, holder)
        place = standing(
            face - plates.reach - plates.pinning.cheek, driven.at, self.angles[0][0] + driven.angle
        )
        cheek = kit.stack(self._cheek, plates.pinning.cheek, place, way=Z, onto=holder)
        kit.move(holder)
        kit.step(
            f"On the bench, take {plate}, and {fixing.lower()} {self._proud}. Put {planets[0]} on each "
            f"pin in grease. {fixing} {cheek} on the pins, flush with their ends; the planets must spin. "
            "Lower it all on to the bolts, with the planets in the ring.",
            fixes=True,
        )
        level = ring._replace(names=ring.names[-len(planets[0].names) :])
        return _Laid(planets, level, Sun(low, low + width, frame.top))

    def _chain_centres(self, holder: Stack, axis: complex, pin: complex) -> None:
        """Both places are in the plan of the part that holds the pins."""
        self.frame.kit.chains += [
            centres_chain(
                f"stages.{self.number}.{name}",
                mesh,
                holder.first,
                (axis, pin),
                "from the axis to each pin's seat",
            )
            for name, mesh in self.stage.meshes.items()
        ]

    @property
    def _proud(self) -> str:
        plates = self.stage.carrier.plates
        return f"its pins in that, standing {plates.reach + plates.pinning.cheek:g} mm proud"

    @property
    def _pins(self) -> list[complex]:
        distance, driven = self.stage.carrier.planets.distance, self.driven
        return [driven.at + cmath.rect(distance, math.radians(way + driven.angle)) for way, _ in self.angles]

    def _planets(self, low: float, rides_on: str | None, way: Vector, onto: str) -> list[Stack]:
        carrier, kit = self.stage.carrier, self.frame.kit
        layer = partial(
            self._gear, "planet", Opening("round", carrier.bore, None, None, self.stage.allowance)
        )
        places = (
            standing(low, at, own + self.driven.angle)
            for at, (_, own) in zip(self._pins, self.angles, strict=True)
        )
        return [
            kit.stack(layer, carrier.planets.length, at, (rides_on, self._spin), way, onto) for at in places
        ]

    # Layers

    def _cheek(self, sheet: Sheet) -> Part:
        return sheet.part(self.named("cheek"), *self.stage.carrier.plates.cheek)

    def _on_bar(self, name: str, corners: Sequence[Corner], drilled: Holes, sheet: Sheet) -> Part:
        bore = sheet.hexagon(self.driven.shaft.flats)
        pad = sheet.pad(hull([*corners, Corner(0, 0, bore.reach + _HUB_WALL)]))
        return sheet.part(self.named(name), pad, sheet.holes(drilled), *bore.features(0.0, sheet.thickness))

    def _carrier(self, sheet: Sheet) -> Part:
        outline, *_, seats = self.stage.carrier.plates.plate
        assert isinstance(outline, Pad) and isinstance(seats, Holes)
        return self._on_bar("carrier", outline.corners, seats, sheet)

    def _driven_plate(self, turning: DoweledRing, sheet: Sheet) -> Part:
        bosses = [Corner(x, y, (turning.outside - turning.circle) / 2) for x, y, _ in turning.points()]
        return self._on_bar("ring-plate", bosses, turning.dowels.holes(turning.points(), Z, 1.0), sheet)

    def _gear(self, member: str, bore: Opening, sheet: Sheet) -> Part:
        return sheet.gear(
            self.named(member), self.teeth(member, 0.0), bore, self.stage.gears[member].material
        )

    def _ring(self, sheet: Sheet, *more: Feature) -> Part:
        gear = replace(
            self.gear("ring"), face_width=sheet.thickness, rim_diameter=rim_of(self.stage, self.turning)
        )
        teeth = replace(self.teeth("ring", 0.0), gear=gear)
        return sheet.part(self.named("ring"), teeth, *more, made_of=self.stage.gears["ring"].material)

    def _turning_ring(self, turning: DoweledRing, sheet: Sheet) -> Part:
        return self._ring(sheet, sheet.holes(turning.dowels.holes(turning.points(), Z, 1.0)))

    def _fixed_ring(self, sheet: Sheet) -> Part:
        """With an arm to each bolt."""
        frame, centre, rim, gear = self.frame, self.driven.at, rim_of(self.stage, None), self.gear("ring")
        turn = cmath.rect(1, math.radians(self.ring_angle + self.driven.angle))
        foot, radius, arms = rim / 2 - gear.module, boss(frame.size), []
        for at in ((post - centre) / turn for post in frame.posts):
            half = max(radius + 1, (abs(at) - foot) / 5)
            flare = cmath.rect(foot / abs(at), min(half / foot, math.acos(1 - 2 * gear.module / foot)))
            corners = ((at * flare.conjugate(), 0.0), (at, radius), (at * flare, 0.0))
            arms.append(sheet.pad([Corner(place.real, place.imag, size) for place, size in corners]))
        return self._ring(sheet, *arms, sheet.holes(frame.bolt_holes(centre, turn)))
