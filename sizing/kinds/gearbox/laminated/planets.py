"""Plain, stepped or Wolfrom planets in a laminated gearbox, in mm.

One member turns on a bar, and one stands on the bolts. A Wolfrom's carrier turns freely between the two.
"""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.results import Sized
from gearwright.sizing.drivetrain.coaxial import DRIVEN, Loose, standing
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import PLANET_PLAY
from gearwright.sizing.elements.joints.dowels import Dowel, dowels_of
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.reducers.pinned_carrier import DoweledRing, PinnedCarrier, doweled_ring
from gearwright.sizing.elements.reducers.pins import washer_part
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR, LINE_UP, Sun, bore_on
from gearwright.sizing.kinds.gearbox.laminated.chains import centres_chain
from gearwright.sizing.kinds.gearbox.laminated.coaxial import FlatStage, Joint, Radii, Site
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame, Gear, boss, holes, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import Sheet, Spindle, Stack, tube
from gearwright.sizing.kinds.gearbox.laminated.planet_steps import MARK, StepDowels, step_dowels
from gearwright.sizing.kinds.gearbox.stage_line import LineStage
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Feature, Holes, Pad, Vector
from gearwright.sizing.stages.epicyclic.loads import mesh_torques, step_heights
from gearwright.sizing.stages.epicyclic.placing import Placing
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

Planets = Epicyclic[PinnedCarrier]

_HUB_WALL = 2.5  # round a dowel, and at the corners of a carrier's hexagon
_AXIAL_CLEAR = 0.8
_RESTING = 0.5  # under a Wolfrom's planets, besides their carrier; and over its cheek
_SHORTEST_TUBE = 3.0
_NAMES = {"planet_2": "planet-step", "ring_2": "output-ring"}
_UNBALANCE = 0.2  # of one planet's force, that the others do not cancel


def _under_planets(stage: Planets, sheet: Sheet) -> tuple[float, float]:
    """By which a ring that turns reaches below its planets, past their carrier; and any washers."""
    plates = stage.carrier.plates
    if stage.teeth.ring_2 is not None:
        return plates.thickness, _RESTING
    return sheet.made_up(plates.pinning.cheek + PLANET_PLAY / 2 + _AXIAL_CLEAR), 0.0


def turning_ring(stage: Planets, sheet: Sheet, torque: float) -> DoweledRing:
    """Its dowels pass through all its layers, and through half of the driven plate at least."""
    plates, own = stage.carrier.plates, stage.gears[stage.teeth.output]
    ring = own.gear.face_width + sum(_under_planets(stage, sheet))

    def longest(diameter: float) -> tuple[Dowel, float] | None:
        seats = [(pin, pin.length - ring) for pin in dowels_of(diameter)]
        return next((e for e in seats[::-1] if plates.thickness / 2 <= e[1] <= plates.thickness + 1e-6), None)

    return doweled_ring(own, plates.material, torque, _HUB_WALL, longest)


@dataclass(frozen=True)
class PlanetStage(FlatStage):
    """Its driven bar carries the carrier, or a `turning` ring."""

    gears: Planets
    turning: DoweledRing | None
    dowels: StepDowels | None

    def stack(self, frame: Frame, site: Site) -> Sun:
        own = PlanetSet(self.gears, site.number, frame, site.driven, self.turning, self.dowels)
        return own.stack(site.height, site.driver, site.motor)


def planet_stage(sized: Sized[Planets], sheet: Sheet, load: Load, peak: float) -> LineStage[PlanetStage]:
    """Under the sun's load, which a `peak` multiplies for joints."""
    stage, findings, turning = sized.record, sized.findings, None
    assert stage
    planets, plates, sun = stage.carrier.planets, stage.carrier.plates, stage.gears["sun"]
    output = load.torque * stage.efficiency / abs(float(stage.teeth.turns))
    radii, bore = Radii(_fixed_rim(stage) / 2, stage.gears["ring"].gear.root_diameter / 2), math.inf
    if stage.teeth.output != "carrier":
        turning = turning_ring(stage, sheet, peak * load.torque * float(mesh_torques(stage.teeth)[-1]))
        findings += turning.findings
        radii = radii._replace(fixed=turning.outside / 2, swept=turning.outside / 2 + CLEAR)
    if dowels := step_dowels(stage, sheet) if "planet_2" in stage.gears else None:
        findings += dowels.findings
        radii = radii._replace(swept=max(radii.swept, planets.distance + planets.tip / 2 + CLEAR))
        bore = 2 * planets.distance - stage.gears["planet_2"].gear.tip_diameter - 5  # in the sun's tube
    across = 1000j * _UNBALANCE / planets.count
    on_sun = [(1.5 * planets.length, across * load.torque / (sun.gear.pitch_diameter / 2))]
    on_plate = [(plates.thickness + planets.length / 2, across * output / planets.distance)]
    driver = Joint("sun", sun.material, sun.gear.face_width, on_sun, bore)
    driven = Joint("carrier", plates.material, plates.thickness, on_plate, math.inf)
    own = PlanetStage(driver, driven, radii, 0.0, stage, turning, dowels)
    return LineStage(own, float(stage.teeth.turns), stage.efficiency, stage.measures, findings)


def _fixed_rim(stage: Planets) -> float:
    """The diameter round a ring that stands still."""
    ring = stage.gears["ring"].gear
    return float(math.ceil(ring.root_diameter + 8 * ring.module))


class _Laid(NamedTuple):
    """The layers of each planet's steps and those of the rings beside them, by their names.

    The planets begin at the height `low`, and their carrier ends at its `top`.
    """

    planets: Sequence[Mapping[str, Stack]]
    rings: Mapping[str, Stack]
    low: float
    top: float


@dataclass(frozen=True)
class PlanetSet(Placing[PinnedCarrier]):
    """It has the place and the angle of its `driven` shaft, which the carrier drives, or a `turning` ring."""

    frame: Frame
    driven: Spindle
    turning: DoweledRing | None
    dowels: StepDowels | None

    @property
    def planet_low(self) -> float:
        return PLANET_PLAY / 2

    @cached_property
    def step_heights(self) -> dict[str, float]:
        widths = {name: self.gear(name).face_width for name in self.stage.gears}
        return step_heights(widths, self.frame.kit.sheet.thickness)

    def piece(self, member: str, *place: int) -> str:
        driven = member == self.stage.teeth.output == "carrier"
        return DRIVEN if driven else self.named(_NAMES.get(member, member), *place)

    @property
    def _sun_turns(self) -> float:
        """For one of the input."""
        return self.driven.turns / float(self.stage.teeth.turns)

    @property
    def _spin(self) -> float:
        """The turns of a planet on its pin, for one of the input."""
        return self._sun_turns * float(self.stage.teeth.spin)

    def stack(self, height: float, driver: Spindle | None, motor: Motor | None) -> Sun:
        """From the driven plate at that height, up to the sun on its `driver`, or with the motor."""
        frame, kit, turning = self.frame, self.frame.kit, self.turning
        laid = self._under_fixed_carrier(height) if self.way < 0 else self._in_fixed_ring(height)
        low, width = round(laid.low + self.step_heights["planet"], 6), self.gear("sun").face_width
        if self.free:
            self._keeper(laid.top, motor)
        heights = Sun(low, low + width, max(laid.top, frame.top))
        gear = Gear(partial(self._gear, "sun", bore_on(driver, motor, kit.sheet)), low, width)
        if driver:
            under = ""
            if turning or self.dowels:  # No carrier lies right under the sun, so a tube holds it up.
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
            least, flush = (
                max(laid.top + under_motor(motor), frame.top),
                low + motor.shaft_length - frame.thickness([]),
            )
            face = least if least == frame.top and flush < least + _SHORTEST_TUBE else max(least, flush)
            _, sun = frame.lay_with_motor([], face, motor, gear)
        for each in laid.planets:
            layers = {"sun": sun, **each, **laid.rings}
            for index, names in enumerate(self.stage.teeth.meshes.values()):
                kit.mesh(
                    layers[names[0]], layers[names[1]], 1 / (self._spin * self.gear(names[not index]).teeth)
                )
        return heights

    def _in_fixed_ring(self, height: float) -> _Laid:
        """The carrier is on the driven bar, or else turns in the ring that is."""
        frame, kit, driven, carrier = self.frame, self.frame.kit, self.driven, self.stage.carrier
        plates, fixing, rings = carrier.plates, kit.sheet.fixing, dict[str, Stack]()
        if self.free:
            rings["ring_2"], low = self._driven_ring(height)
            face, turns = low - PLANET_PLAY / 2, self._sun_turns * float(self.stage.teeth.carrier_turns)
            holder, sheet = f"{self.holder}-1", kit.sheet
            place, layer = (
                standing(face - plates.thickness, driven.at, self._carrier_angle),
                self._free_carrier(sheet),
            )
            riding = [(None, turns), *[(holder, 0.0)] * (sheet.layers(plates.thickness)[1] - 1)]
            names = [
                kit.put(Loose(layer.name, layer, place.at(n * sheet.thickness), *own))
                for n, own in enumerate(riding)
            ]
            plate = Stack(layer, names)
            words = f"Take {plate}, and {fixing.lower()} {self._proud}. Lay it in the ring, loose, in grease."
        else:
            plate, face = kit.on(driven, self._carrier, height, plates.thickness), height + plates.thickness
            holder, words = driven.name, f"{fixing} {plate} on {driven.name}, and {self._proud}."
        for at in self._pins:
            kit.put(
                Loose(self.named("pin"), plates.pinning.pin, standing(face - plates.pinning.seat, at), holder)
            )
        kit.step(words, fixes=True)
        self._chain_centres(plate, 0j, complex(carrier.planets.distance))
        low, level = (
            round(face + PLANET_PLAY / 2, 6),
            self.step_heights[self.stage.teeth.meshes["ring_mesh"][0]],
        )

        def lay_ring() -> str:
            width, angle = self.gear("ring").face_width, self.ring_angle + driven.angle
            rings["ring"] = frame.lay(self._fixed_ring, low + level, width, driven.at, angle)
            return f"Put {frame.last_tubes} on the bolts, and {rings['ring']} on them."

        first = self.dowels and not self.free  # The large steps would not pass the ring.
        before = lay_ring() + " " if first else ""
        planets = self._planets(low, holder, DOWN, "")
        after = "" if first else " " + lay_ring()
        place = standing(face + plates.reach, driven.at, self._carrier_angle)
        cheek = kit.stack(self._cheek, plates.pinning.cheek, place, (holder, 0.0))
        kit.step(
            f"{before}{self._loading(planets[0])}{self.timing}{after} {fixing} {cheek} on the pins, flush "
            "with their ends; the planets must spin.",
            fixes=True,
        )
        return _Laid(planets, rings, low, round(face + plates.reach + plates.pinning.cheek, 6))

    def _keeper(self, cheek: float, motor: Motor | None) -> None:
        """A plate over the top of a free carrier's `cheek`, with room for any motor's screws."""
        frame, drilled = self.frame, [self._passage]
        if motor:
            places = [complex(x, y) for x, y, _ in motor.screw_points(0.0)]
            drilled.append(holes(places, motor.screw_size.head_diameter + 1, "for the motor's screws"))
        layer = frame.plate([], *drilled, name=self.named("keeper"))
        keeper = frame.lay(layer, cheek + _RESTING, frame.kit.sheet.thickness)
        frame.kit.step(
            f"Put {frame.last_tubes} on the bolts, and {keeper} on them. Trim the tubes, or add washers, so "
            f"that the carrier can rise by {_RESTING:g} to 1 mm."
        )

    def _driven_ring(self, height: float) -> tuple[Stack, float]:
        """On its plate at that height. Gives its layers that mesh, and the height of the planets."""
        kit, driven, turning, member = self.frame.kit, self.driven, self.turning, self.stage.teeth.output
        assert turning
        thickness, width, fixing = (
            self.stage.carrier.plates.thickness,
            self.gear(member).face_width,
            kit.sheet.fixing,
        )
        (under, lift), pin = _under_planets(self.stage, kit.sheet), turning.dowels.pin
        plate = kit.on(driven, partial(self._driven_plate, turning), height, thickness)
        places = [
            driven.at + complex(x, y) * cmath.rect(1, math.radians(driven.angle))
            for x, y, _ in turning.points()
        ]
        washer = washer_part(pin.diameter, pin.diameter + 3, _RESTING)
        for at in places if lift else ():
            kit.put(Loose(washer.name, washer, standing(height + thickness, at), driven.name))
        washers = f"a {washer.name} over each hole and " * bool(lift)
        low = round(height + thickness + lift + under, 6)
        ring = kit.on(driven, partial(self._turning_ring, turning), low - under, under + width)
        for at in places:
            kit.put(Loose(self.named("ring-dowel"), pin, standing(low + width - pin.length, at), driven.name))
        kit.step(
            f"{fixing} {plate} on {driven.name}, and lay {washers}{ring} on it, teeth in line. {fixing} the "
            "dowels through both, flush with the ring.",
            fixes=True,
        )
        return ring._replace(names=ring.names[-kit.sheet.layers(width)[1] :]), low

    def _under_fixed_carrier(self, height: float) -> _Laid:
        """The carrier is one of the frame's plates, from which the planets hang."""
        frame, kit, driven, carrier = self.frame, self.frame.kit, self.driven, self.stage.carrier
        plates, width, fixing = carrier.plates, carrier.planets.length, kit.sheet.fixing
        ring, low = self._driven_ring(height)
        face = round(low + width + PLANET_PLAY / 2, 6)
        frame.tubes(face)
        kit.step(f"Put {frame.last_tubes} on the bolts.")
        holder = f"{self.holder}-1"
        seats = holes(self._pins, plates.pinning.pin.diameter, "pin seats", "locating")
        plate = frame.lay(
            frame.plate([], seats, self._passage, name=self.holder), face, plates.thickness, onto=holder
        )
        self._chain_centres(plate, driven.at, self._pins[0])
        for at in self._pins:
            place = standing(face + plates.pinning.seat, at, 0.0, -1)
            kit.put(Loose(self.named("pin"), plates.pinning.pin, place), Z, holder)
        planets = self._planets(low, None, Z, holder)
        place = standing(face - plates.reach - plates.pinning.cheek, driven.at, self._carrier_angle)
        cheek = kit.stack(self._cheek, plates.pinning.cheek, place, way=Z, onto=holder)
        kit.move(holder)
        kit.step(
            f"On the bench, take {plate}, and {fixing.lower()} {self._proud}. {self._loading(planets[0])} "
            f"{fixing} {cheek} on the pins, flush with their ends; the planets must spin. "
            f"Lower it all on to the bolts, with the planets in the ring.{self.timing}",
            fixes=True,
        )
        return _Laid(planets, {"ring": ring}, low, frame.top)

    @property
    def _carrier_angle(self) -> float:
        return self.carrier_angle + self.driven.angle

    @property
    def _passage(self) -> Holes:
        return holes([self.driven.at], math.ceil(self.gear("sun").tip_diameter + 1.5), "for the sun")

    def _loading(self, planet: Mapping[str, Stack]) -> str:
        """What the fitter is told of the planets' layers."""
        if not self.dowels:
            return f"Put {planet['planet']} on each pin in grease."
        return (
            f"Make each planet of {', '.join(map(str, planet.values()))}, with their marks over each other "
            f"and {self.dowels.count} dowels bonded through them, proud of neither face. Put it on its pin "
            "in grease, in that order from the carrier."
        )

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

    def _planets(self, low: float, rides_on: str | None, way: Vector, onto: str) -> list[dict[str, Stack]]:
        """Each as its stacks, in the order of fitting."""
        kit, dowels, found = self.frame.kit, self.dowels, []
        rows = [
            (name, partial(self._step, name), at, self.gear(name).face_width)
            for name, at in self.step_heights.items()
        ]
        if dowels:
            rows.insert(
                1,
                (
                    "spacer",
                    partial(self._step, "spacer"),
                    self.gear("planet_2").face_width,
                    kit.sheet.thickness,
                ),
            )
        for at, (_, own) in zip(self._pins, self.angles, strict=True):
            angle, stacks = own + self.driven.angle, {}
            for name, layer, height, width in rows[:: 1 if way == DOWN else -1]:
                stacks[name] = kit.stack(
                    layer, width, standing(low + height, at, angle), (rides_on, self._spin), way, onto
                )
            for place in dowels.places if dowels else ():
                assert dowels
                foot = low + (self.stage.carrier.planets.length - dowels.pin.length) / 2
                frame = standing(foot, at + place * cmath.rect(1, math.radians(angle)))
                kit.put(
                    Loose(self.named("planet-dowel"), dowels.pin, frame, stacks["planet"].names[0]), way, onto
                )
            found.append(stacks)
        return found

    # Layers

    def _step(self, member: str, sheet: Sheet) -> Part:
        """Of a planet: either step, or the spacer between the two."""
        bore, dowels = (
            Opening("round", self.stage.carrier.bore, None, None, self.stage.allowance),
            self.dowels,
        )
        if member in self.stage.gears:
            part = self._gear(member, bore, sheet)
        else:
            outline = sheet.pad(
                [
                    Corner(
                        0, 0, math.floor(min(self.gear(name).root_diameter for name in self.step_heights)) / 2
                    )
                ]
            )
            part = sheet.part(self.named("planet-spacer"), outline, *bore.features(0.0, sheet.thickness))
        if not dowels:
            return part
        drilled = (
            holes(dowels.places, dowels.pin.diameter, "for the dowels", "locating"),
            holes([dowels.radius], MARK, "timing mark"),
        )
        return replace(part, shape=(*part.shape, *map(sheet.holes, drilled)))

    def _free_carrier(self, sheet: Sheet) -> Part:
        outline, *_, seats = self.stage.carrier.plates.plate
        assert isinstance(outline, Pad) and isinstance(seats, Holes)
        middle = holes([0j], math.floor(self.gear("sun").root_diameter), "for the sun's tube")
        return sheet.part(self.holder, sheet.pad(outline.corners), sheet.holes(seats), sheet.holes(middle))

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
            self.piece(member), self.teeth(member, 0.0), bore, self.stage.gears[member].material
        )

    def _ring(self, member: str, rim: float, sheet: Sheet, *more: Feature) -> Part:
        gear = replace(self.gear(member), face_width=sheet.thickness, rim_diameter=rim)
        teeth = replace(self.teeth(member, 0.0), gear=gear)
        return sheet.part(self.piece(member), teeth, *more, made_of=self.stage.gears[member].material)

    def _turning_ring(self, turning: DoweledRing, sheet: Sheet) -> Part:
        drilled = sheet.holes(turning.dowels.holes(turning.points(), Z, 1.0))
        return self._ring(self.stage.teeth.output, turning.outside, sheet, drilled)

    def _fixed_ring(self, sheet: Sheet) -> Part:
        """With an arm to each bolt."""
        frame, centre, rim, gear = self.frame, self.driven.at, _fixed_rim(self.stage), self.gear("ring")
        turn = cmath.rect(1, math.radians(self.ring_angle + self.driven.angle))
        foot, radius, arms = rim / 2 - gear.module, boss(frame.size), []
        for at in ((post - centre) / turn for post in frame.posts):
            half = max(radius + 1, (abs(at) - foot) / 5)
            flare = cmath.rect(foot / abs(at), min(half / foot, math.acos(1 - 2 * gear.module / foot)))
            corners = ((at * flare.conjugate(), 0.0), (at, radius), (at * flare, 0.0))
            arms.append(sheet.pad([Corner(place.real, place.imag, size) for place, size in corners]))
        return self._ring("ring", rim, sheet, *arms, sheet.holes(frame.bolt_holes(centre, turn)))
