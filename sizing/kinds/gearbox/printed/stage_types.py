"""Each type of stage as a printed stack takes it: its candidates, and its core once it is given. In mm."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import MaterialChoice, material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import held_or, shortfall
from gearwright.sizing.drivetrain.coaxial import STACK_GAP, Core, Tier
from gearwright.sizing.drivetrain.stage import Link
from gearwright.sizing.drivetrain.stage_type import StageKeys, StageType
from gearwright.sizing.elements.bearings.bare_pins import most_rubbing, rubbing
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.gears.rating.settings import application_factor
from gearwright.sizing.elements.joints.dowels import DOWEL_STEEL
from gearwright.sizing.elements.joints.screws import LONGEST_SCREW
from gearwright.sizing.elements.motors.hubs import rim_on
from gearwright.sizing.elements.reducers.bearings import PLAIN
from gearwright.sizing.elements.reducers.pinned_carrier import PinnedCarrier
from gearwright.sizing.inputs.validation import validate
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.stage_line import LEAST_MODULE, LineStage
from gearwright.sizing.search.ranking import STANDARD_MODULES, Candidates, filled
from gearwright.sizing.stages.cycloidal import printed_core as cycloidal
from gearwright.sizing.stages.cycloidal.printed import PrintedCycloid, likely_discs, size_printed_cycloid
from gearwright.sizing.stages.cycloidal.sizing import Surroundings, ring_bore
from gearwright.sizing.stages.cycloidal.stage import Cycloidal, CycloidalKeys
from gearwright.sizing.stages.epicyclic import printed as epicyclic
from gearwright.sizing.stages.epicyclic.design import EpicyclicDesign
from gearwright.sizing.stages.epicyclic.loads import mesh_torques, step_heights
from gearwright.sizing.stages.epicyclic.search import Space
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic, size_pinned
from gearwright.sizing.stages.epicyclic.stage import Planetary

_EFFICIENCY = 0.97  # the most that a stage on bare pins has
_END_PLATES = 14.0  # added to the stages' length
_CASING = 16.0  # added to the diameter round a stage
_STEEL, _SCREWS = 6.2, 310.0  # times as heavy as plastic; and the mm² of it that weigh as much as the screws
_OVERHANG = 1.0  # by which a planet's step is wider than the face that is rated
_STEEP = 22.5  # degrees, beyond which full teeth end in a point that no nozzle draws
_STUB = {"addendum": 0.88, "dedendum": 1.15}
_ANGLES, _COUNTS = (20.0, 25.0), (3, 4, 5, 6)
_WIDTHS, _ASPECT = tuple(map(float, range(6, 25))), 1.6
_SURE = 1.005  # The arrays' tips differ by a trace from those of the finished gears.
_LONGEST_DOWEL = 100.0
_FIRST_LOOK, _SIZED_DISCS = 24, 8


class Room(NamedTuple):
    """What the casing asks of a stage beside its axis: the least `distance` between the centres.

    The wheel on the axis must clear the diameter `near` within its rim, and the other's roots must cover the
    diameter `far`. Any motor's face lies under a `plate` of that thickness.
    """

    distance: float = 0.0
    near: float = 0.0
    far: float = 0.0
    plate: float = 0.0


class Asked(NamedTuple):
    """What is asked of a stage. Its teeth have a `reserve` to spare, and the casing is already so `wide`.

    Its driven plate must cover the output's `shoulder`, if it is the last.
    """

    duty: Duty
    tier: Tier
    ratio: float
    tolerance: float
    reserve: float
    wide: float
    shoulder: float
    room: Room = Room()


@dataclass(frozen=True)
class Choice:
    """A stage with all its sizes. `shortfall` is 0 if it passes; `bulk` is mm³ of plastic, roughly."""

    keys: StageKeys
    ratio: float
    efficiency: float
    diameter: float
    length: float
    bulk: float
    liking: float
    shortfall: float
    summary: str
    rated: int


class Built(NamedTuple):
    """The record of a stage, and what the stack takes of it."""

    stage: Epicyclic[PinnedCarrier] | PrintedCycloid
    core: Core


def cost_of(design: GearboxDesign, diameter: Values, length: Values, bulk: Values) -> Values:
    """The estimate of a reducer's size, or else of its mass."""
    area = math.pi / 4 * diameter**2
    if design.minimize == "size":
        return area * (_END_PLATES + length)
    # A long stack takes screws that are thicker than M3, whose inserts and heads need thicker plates.
    thicker = np.maximum(np.ceil((length + _END_PLATES) / LONGEST_SCREW) - 3, 0)
    return area * (_END_PLATES + 2 * thicker) + bulk + _SCREWS * length * thicker


def _ring_area(inside: Values, outside: Values, casing: Values) -> Values:
    """Of a ring's section, with its ribs out to the casing's diameter, and its screws."""
    return math.pi / 4 * (outside**2 - inside**2) + 26 * np.maximum(casing - outside, 0) + _SCREWS


Own = TypeVar("Own", bound=StageType[Any])


@dataclass(frozen=True)
class Stacked(ABC, Generic[Own]):
    """A stage of a design, with its `own` type. The search tries its `trial_ratios` beside the usual."""

    design: GearboxDesign
    own: Own
    link: Link
    whole_ratio: ClassVar[bool] = False
    trial_ratios: ClassVar[tuple[float, ...]] = ()

    @property
    def is_given(self) -> bool:
        return self.own.is_given

    @property
    def plastic(self) -> MaterialChoice:
        """That of its carrier and its shaft."""
        return self.design.shaft_material or self.design.gear_material or ""

    def gain(self, choice: Choice, asked: Asked) -> float:
        """The most torque that a choice passes on, over that which drives it."""
        return choice.ratio * min(choice.efficiency, _EFFICIENCY)

    @abstractmethod
    def choices(self, asked: Asked, known: dict[str, Any]) -> Iterator[Choice]:
        """Its best candidates. What is rated is kept in `known`."""

    @abstractmethod
    def size(self, duty: Duty, tier: Tier) -> LineStage[Any]:
        """Once it `is_given`."""


class StackedEpicyclic(Stacked[Planetary]):
    """Plain, stepped and Wolfrom sets, on bare dowels."""

    def alone(self, own: Planetary, duty: Duty, tier: Tier) -> EpicyclicDesign:
        """It, or a candidate for it, as a design of its own. Its sun is bored for any motor."""
        keys, design, given = own.keys, self.design, own.design_keys()
        if given["planet"].get("bearing", PLAIN) != PLAIN:
            raise DesignError("planet.bearing", "printed planets run on their pins", "Leave it out")
        if keys.floating:
            raise DesignError("floating", "a printed reducer has no sleeves", "Leave it out")
        for step, mate in (("planet", "sun"), ("planet_2", list(own.members)[-1])):
            if step in given and (width := given[mate].get("face_width") or keys.face_width):
                given[step].setdefault("face_width", width + _OVERHANG)
        if tier.motor:
            given["sun"] |= {"bore": tier.motor.shaft_diameter, "keyway": bool(tier.motor.key)}
        given |= _STUB if keys.pressure_angle > _STEEP and not given["stock_teeth"] else {}
        given |= {"process": design.process, "printer": design.printer, "carrier": {"material": self.plastic}}
        return validate(EpicyclicDesign, given).model_copy(update={"duty": duty})

    def size(self, duty: Duty, tier: Tier) -> LineStage[Built]:
        sized, load = size_pinned(self.alone(self.own, duty, tier), self.own.setting), duty_load(duty)
        stage = sized.record
        assert stage
        core, joint = epicyclic.printed_core(stage, tier, stage.carrier.planets.peak * load.torque)
        turns, findings = float(stage.teeth.turns), sized.findings + joint
        return LineStage(Built(stage, core), turns, stage.efficiency, core.measures, findings)

    def choices(self, asked: Asked, known: dict[str, Any]) -> Iterator[Choice]:
        """One for each pressure angle that the stage leaves open."""
        keys, own = self.own.keys, self.own
        assert keys.planet
        held = (
            "pressure_angle" in keys.model_fields_set
            or own.teeth
            or keys.stock_teeth
            or self.design.stock_teeth
        )
        counts = tuple(held_or(keys.planet.count, _COUNTS[: 1 if own.teeth else None]))
        modules = np.array(
            [m for m in STANDARD_MODULES if m >= LEAST_MODULE * self.design.printer.nozzle - 1e-9]
        )
        for angle in (keys.pressure_angle,) if held else _ANGLES:
            tried = type(own)(keys.model_copy(update={"pressure_angle": angle}), own.shared)
            design = self.alone(tried, asked.duty, asked.tier)
            design = design.model_copy(update={"ratio": asked.ratio, "ratio_tolerance": asked.tolerance})
            enough = 1.001 * _SURE * (asked.reserve if design.planet_2 else 1.0)
            if (name := repr((design, enough))) not in known:
                space = Space(design, tuple(own.members), counts, (False,), _WIDTHS, _ASPECT, enough)
                near = space.modules(None)
                if not (space.brief.module or space.brief.center_distance):
                    few = space.thinned(_FIRST_LOOK)
                    look = self._judged(few, few.rated(modules[:8, None], 0.0, False), asked)
                    across = look.pick(look.shown, look.best)["across"] / space.diameter(1.0)
                    first = np.clip(np.searchsorted(modules, across) - 1, 0, modules.size - 3)
                    near = modules[first + np.arange(3)[:, None]]
                known[name] = space, space.rated(near, 0.0, False)
            space, rated = known[name]
            yield self._chosen(tried, self._judged(space, rated, asked))

    def _judged(self, space: Space, rated: Candidates, asked: Asked) -> Candidates:
        """Priced as a print, and held to its rules of room."""
        teeth, module, count, load = space.teeth, rated.keys["module"], space.sets["count"], space.brief.load
        widths = {"planet": rated.keys["face_width"] + _OVERHANG}
        if "planet_2" in space.names:
            widths["planet_2"] = rated.keys[f"{space.names[-1]}.face_width"] + _OVERHANG
        heights, made_of = step_heights(widths), material(space.design.planet.material)
        span, highest = heights["planet"] + widths["planet"], max(step.torque for step in load.steps)
        force = moment = 0.0
        for index, names in enumerate(teeth.meshes.values()):
            step, central = names if index else names[::-1]
            torque = np.sign(teeth.torques()[index]) * mesh_torques(teeth)[index] * highest * load.torque
            own = 2000 * torque * space.sharing / count / (module * teeth.counts[central])
            force, moment = force + own, moment + own * (heights[step] + widths[step] / 2)
        lever = np.abs(moment - force * span * (teeth.fixed == "carrier")) + 4 * np.abs(force)
        peak = max(application_factor(space.design.rating), (load.peak or 0.0) / highest)
        pin = np.maximum(
            np.cbrt(lever * peak * 4.2 / material(self.plastic).yield_strength),
            np.maximum((span + 10) / 9, 3),
        )

        sun, circle, ring = module * teeth.sun, module * (teeth.sun + teeth.planet), module * teeth.ring
        inside = module * (np.maximum(teeth.sun + 2 * teeth.planet, teeth.ring) + 2.5) + 2 * (len(widths) - 1)
        length, turning = span + 2.6 * pin + 2.5, 0.0
        if teeth.output != "carrier":
            cup = module * (teeth.counts[teeth.output] + 2.5)
            inside, length = np.maximum(inside, cup + 15), length + 7
            turning = (
                math.pi * cup * (6.4 + module) * (span + 2 * pin - widths["planet"] * (len(widths) - 1))
                + 4.5 * cup**2
            )
        diameter = np.maximum(inside + _CASING, asked.wide)
        outside = np.maximum(ring + 9.5 * module, inside + 4.8)
        toothed = length if len(widths) == 1 else length / 2
        walls = _ring_area(inside, outside, diameter) * length + math.pi / 4 * (inside**2 - ring**2) * toothed
        discs = sum(
            0.8 * count * (module * teeth.counts[name]) ** 2 * width for name, width in widths.items()
        )
        carrier = _STEEL * count * pin**2 * length + 2.1 * pin * (circle + 2.6 * pin) ** 2
        bulk = walls + turning + math.pi / 4 * (discs + sun**2 * widths["planet"] + carrier)
        # An error of ratio costs about what it saves, so that the tolerance serves to find good teeth.
        liking = (1 + np.abs(rated.shown["ratio"] / asked.ratio - 1)) / np.sqrt(
            np.clip(rated.efficiency, 0.05, 1)
        )

        on_pin = np.abs(force) + 3 * np.abs(moment / span - force / 2)
        spin = load.speed * load.top_speed * np.abs(teeth.spin)
        reserves = {
            "strength": rated.reserves["strength"] / (_SURE * asked.reserve),
            "pins": most_rubbing(made_of) / rubbing(on_pin, spin, span),
        }
        if self.design.envelope:
            reserves["envelope"] = sorted(self.design.envelope)[1] / diameter
        smallest = reduce(np.minimum, (teeth.counts[name] for name in widths))
        sound = rated.sound & (
            space.held | (module * (smallest - 7.5) >= pin) & (span + 2.6 * pin <= _LONGEST_DOWEL)
        )
        if teeth.output == "carrier":
            sound = sound & (space.held | (ring - 2.5 * module - 2 >= asked.shoulder))
        if asked.tier.motor:
            sound = sound & (
                rim_on(asked.tier.motor, 2 * module * space.layouts[0].root_radius(0)) >= asked.tier.wall
            )
        shown = {
            "ratio": rated.shown["ratio"],
            "efficiency": rated.efficiency,
            "diameter": diameter,
            "length": length,
        }
        shown |= {"bulk": bulk, "liking": liking, "sound": sound, "across": rated.shown["diameter"]}
        cost = cost_of(self.design, diameter, length, bulk) * liking
        return replace(rated, cost=cost, reserves=reserves, sound=sound, shown=shown)

    @staticmethod
    def _chosen(tried: Planetary, judged: Candidates) -> Choice:
        index, keys = judged.best, tried.keys
        *figures, sound, _ = judged.pick(judged.shown, index).values()
        sizes: dict[str, Any] = judged.pick({k: v for k, v in judged.keys.items() if k != "floating"}, index)
        teeth = "/".join(str(sizes[f"{name}.teeth"]) for name in tried.members)
        summary = (
            f"{keys.type} {teeth} m {sizes['module']:g} ×{sizes['planet.count']}, {keys.pressure_angle:g}°"
        )
        if keys.diametral_pitch:
            del sizes["module"]
        ratio, efficiency, diameter, length, bulk, liking = figures
        lack = max(1 - float(judged.reserve[index]), 0) + (not sound)
        return Choice(
            filled(keys, sizes),
            ratio,
            efficiency,
            diameter,
            length,
            bulk,
            liking,
            lack,
            summary,
            judged.count,
        )


class StackedCycloidal(Stacked[Cycloidal]):
    """Discs on printed cams, with dowels or ribs for the ring's pins."""

    whole_ratio = True

    @property
    def is_given(self) -> bool:
        keys = self.own.keys
        return self.own.is_given and all(
            (keys.pin_diameter, keys.eccentricity, keys.face_width, keys.ring_pins)
        )

    def _around(self, keys: CycloidalKeys) -> Surroundings:
        for key in ("rollers", "eccentric_bore"):
            if getattr(keys, key):
                raise DesignError(
                    key, "a printed drive has bare pins, and an eccentric of its own", "Leave it out"
                )
        shared = self.own.shared
        disc = material((keys.disc and keys.disc.material) or self.design.gear_material or self.plastic)
        rating = shared.rating, shared.lubrication, CREEP_SAFETY, shared.print_allowance
        return Surroundings(
            disc, material(self.plastic), *rating, pins=DOWEL_STEEL if keys.ring_pins == "steel" else disc
        )

    def size(self, duty: Duty, tier: Tier) -> LineStage[Built]:
        keys, load, around = self.own.keys.own_keys, duty_load(duty), self._around(self.own.keys)
        disc = likely_discs(keys, load, around, self.design.printer.nozzle)[0]
        own = size_printed_cycloid(keys, disc, load, around, tier)
        findings = own.findings + Findings({"ring_pins": str(self.own.keys.ring_pins)})
        core = cycloidal.printed_core(own, tier)
        return LineStage(Built(own, core), -1 / disc.teeth, own.drive.efficiency, core.measures, findings)

    def choices(self, asked: Asked, known: dict[str, Any]) -> Iterator[Choice]:
        """The likeliest few discs for each kind of pin, sized in full."""
        given, load, found = self.own.keys, duty_load(asked.duty), list[Choice]()
        refusals, lobes = list[DesignError](), given.lobes or min(max(round(asked.ratio), 5), 150)
        for pins in held_or(given.ring_pins, ("printed", "steel")):
            keys = given.model_copy(update={"lobes": lobes, "ring_pins": pins})
            around = replace(self._around(keys), room=asked.reserve)
            try:
                discs = likely_discs(
                    keys.own_keys, load, around, self.design.printer.nozzle, 1.15 * asked.shoulder
                )
            except DesignError as error:
                refusals.append(error)
                continue
            steel = 0.3 * _STEEL * (lobes + 1) * (pins == "steel")
            discs.sort(
                key=lambda d: ((d.pin_circle + 8) ** 2 + steel * d.pin_diameter**2) * (d.face_width + 11)
            )
            passed = 0
            for disc in discs:
                try:
                    own = size_printed_cycloid(keys.own_keys, disc, load, around, asked.tier)
                    if not own.findings.ok and not keys.face_width:
                        with suppress(DesignError):
                            wider = replace(disc, face_width=math.ceil(1.08 * disc.face_width))
                            own = size_printed_cycloid(keys.own_keys, wider, load, around, asked.tier)
                except DesignError as error:
                    refusals.append(error)
                    continue
                found.append(self._chosen(keys, own, asked))
                if (passed := passed + own.findings.ok) >= _SIZED_DISCS:
                    break
        if not found:
            raise refusals[-1]
        return iter(found)

    def _chosen(self, keys: CycloidalKeys, own: PrintedCycloid, asked: Asked) -> Choice:
        drive, disc, output = own.drive, own.drive.disc, own.drive.output
        inside, outside = cycloidal.ring_sizes(own, asked.tier.wall)
        diameter, length = max(inside + _CASING, asked.wide), own.plate + own.top + 2 * STACK_GAP
        discs = (disc.pitch_diameter**2 - output.count * output.hole**2) * drive.stack
        plates = 0.85 * (output.circle + 2 * output.diameter) ** 2 * (length - drive.stack)
        ribs = 0.4 * disc.pins * disc.pin_diameter**2 * length * (not own.ring_pin)
        bulk = _ring_area(ring_bore(disc), outside, diameter) * length + math.pi / 4 * (discs + plates + ribs)
        lack = shortfall(own.findings) + (
            not self.own.keys.lobes and abs(disc.teeth / asked.ratio - 1) > asked.tolerance + 1e-9
        )
        lack += max(asked.shoulder / (output.circle + 2 * output.diameter) - 1, 0)
        lack += max(diameter / sorted(self.design.envelope)[1] - 1, 0) if self.design.envelope else 0
        summary = (
            f"cycloidal {disc.teeth} lobes Ø{disc.pin_circle:g} × {disc.face_width:g}, {keys.ring_pins} pins"
        )
        sizes = diameter, length, bulk + _STEEL * own.steel, 1 / math.sqrt(drive.efficiency)
        return Choice(
            keys.model_copy(update=dict(drive.keys)), disc.teeth, drive.efficiency, *sizes, lack, summary, 1
        )


STACKED: Mapping[str, type[Stacked[Any]]] = {
    "planetary": StackedEpicyclic,
    "stepped-planetary": StackedEpicyclic,
    "wolfrom": StackedEpicyclic,
    "cycloidal": StackedCycloidal,
}
