"""The stages that lead to or from a printed stack's axis: gears on parallel shafts, and timing belts.

The wheel on that axis is the near one, and its mate the far one. In mm, N and N·m.
"""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import shortfall
from gearwright.sizing.drivetrain.coaxial import STACK_GAP, Measures, Tier
from gearwright.sizing.drivetrain.measures import wall_measures
from gearwright.sizing.drivetrain.stage_type import StageType
from gearwright.sizing.elements.belts import choice as belts
from gearwright.sizing.elements.belts.design import BeltDriveDesign
from gearwright.sizing.elements.belts.pulley import Pulley
from gearwright.sizing.elements.belts.timing_belts import TimingBelt
from gearwright.sizing.elements.bodies.keys import GearBody, Web
from gearwright.sizing.elements.gears.cylindrical.designs import GearPairDesign
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import rim_on
from gearwright.sizing.elements.motors.rating import force_at_middle
from gearwright.sizing.inputs.validation import validate
from gearwright.sizing.kinds.gearbox.printed.casing import sliding_plate
from gearwright.sizing.kinds.gearbox.printed.stage_types import Asked, Choice, Stacked
from gearwright.sizing.kinds.gearbox.stage_line import LEAST_MODULE, LineStage, load_factors
from gearwright.sizing.parts.shapes import Shape, Teeth
from gearwright.sizing.search.cylindrical import pair_space
from gearwright.sizing.search.ranking import filled
from gearwright.sizing.search.space import USUAL
from gearwright.sizing.stages.belt.sizing import BeltDrive, running_at, size_belt_drive
from gearwright.sizing.stages.belt.stage import Belt
from gearwright.sizing.stages.cylindrical.sizing import GearPair, size_gear_pair
from gearwright.sizing.stages.cylindrical.stage import Spur
from gearwright.sizing.stages.drive_stage import at_stage_key

MOST_TILT = math.radians(0.25)  # of the far axis on its arm, which the teeth are rated for
RUN_OUT = 1.0  # of a wheel's teeth beyond its mate's
ON_SHAFT = 0.75  # of the face of a wheel on a motor, at least, has the shaft inside it
_BOUNDS = replace(USUAL, teeth=range(14, 71), most_teeth=300, mates=2, narrowest=6, widest=14, width_steps=9)
_SURE = 1.01  # The arrays' tips differ by a trace from those of the finished gears.
_BELTS = ({"belt": "GT2", "pitch": 2.0}, {"belt": "HTD"})  # those that are sold everywhere
_WEB, _WEBBED = 4.0, 60.0  # the thickness of a web, roughly; and the least pulley that is given one
_CENTRES = (1.0, 1.25, 1.55)  # that are tried for a belt, over the least
_ODD_LENGTH = 1.1  # against a belt whose teeth are no multiple of five, which is less often stocked
_ARM = 500.0  # mm² across an arm, roughly
_STOCK = "Not every maker stocks a belt of {:g} mm. Give drive.length to use one that you can buy."
_STRETCH = "The belt's stiffness and backlash are estimates, for glass cords at their tension."


class Wheel(NamedTuple):
    """The teeth of a gear or a pulley from z = 0, then any upper and lower flange; it has no bore yet.

    It is turned by `angle`°, and its teeth gain `twist` degrees for each mm of Z. It needs a `rim` under its
    `root` diameter, or its `least_rim` round a motor's shaft, and reaches to its `outside` diameter.
    """

    name: str
    shape: Shape
    material: Material
    root: float
    outside: float
    rim: float
    least_rim: float
    angle: float
    twist: float = 0.0
    flanges: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class Pairing:
    """A driver at the origin and the wheel that it drives on +X, with faces that are `width` wide.

    The nominal forces on each shaft are `across` the line of centres, `along` it, and a `thrust`.
    """

    record: GearPair | BeltDrive
    wheels: tuple[Wheel, Wheel]
    distance: float
    width: float
    across: float
    along: float
    thrust: float = 0.0

    @property
    def turns(self) -> float:
        """Of the driven wheel for one of the driver, with their sign."""
        return self.record.mesh.wheel_turns if isinstance(self.record, GearPair) else 1 / self.record.ratio

    @property
    def force(self) -> float:
        """Across each shaft."""
        return math.hypot(self.across, self.along)


Own = TypeVar("Own", bound=StageType[Any])


class Offset(Stacked[Own]):
    """The first stage of its train, or the last."""

    trial_ratios = (1.5, 2.0, 3.0, 4.0)

    @property
    def leads(self) -> bool:
        """Whether it drives the stack."""
        return self.link.number == 1

    @abstractmethod
    def size(self, duty: Duty, tier: Tier) -> LineStage[Pairing]:
        """Once it `is_given`."""

    def gain(self, choice: Choice, asked: Asked) -> float:
        """It is chosen again once its casing is known, and may then come nearer to the ratio asked."""
        return _SURE * max(choice.ratio, asked.ratio) * choice.efficiency

    def on_motor(self, motor: Motor, plate: float, force: Values, width: Values, flange: float) -> Values:
        """The least reserve of a motor's shaft under a running force, and of its reach into the face."""
        start = max(plate, sliding_plate(motor)) + STACK_GAP + flange
        bearing = motor.radial_force / force_at_middle(motor, force, start + width / 2)
        return np.minimum(bearing, (motor.shaft_length - start) / (ON_SHAFT * width))

    def misfits(self, asked: Asked, distance: Values, roots: tuple[Values, Values], rim: Values) -> Values:
        """How many rules of room its centres, and the `roots` of its driver and its driven wheel, break.

        Its teeth need that `rim` under them.
        """
        (near, far), room, wall = roots[:: -1 if self.leads else 1], asked.room, asked.tier.wall
        motor = asked.tier.motor
        thin = rim_on(motor, 0.0) + far / 2 < np.maximum(rim, wall) if motor else far < room.far
        return 1 * thin + (distance < room.distance) + (near < room.near + 2 * np.maximum(rim, 2 * wall))


def _bulk(diameters: tuple[Values, Values], width: Values, rim: Values, distance: Values) -> Values:
    """The mm³ of two webbed wheels and their arm, roughly."""
    return (
        sum(math.pi * each * (each * _WEB / 4 + np.maximum(rim, _WEB) * width) for each in diameters)
        + _ARM * distance
    )


class OffsetGears(Offset[Spur]):
    """Spur or helical gears. The far one turns on the motor's shaft, or on bearings in the casing's arm."""

    def alone(self, duty: Duty) -> GearPairDesign:
        """As a design of its own."""
        given, design = self.own.design_keys(), self.design
        if self.own.keys.direction is not None:
            raise DesignError("direction", "a printed casing has its arm in one place", "Leave it out")
        for name, key in ((n, k) for n in self.own.members for k in ("face_width", "crowning")):
            if given[name].get(key):
                raise DesignError(f"{name}.{key}", "printed teeth run on beyond their face", "Leave it out")
        if (
            design.center_distance
            and given.setdefault("center_distance", design.center_distance) != design.center_distance
        ):
            raise DesignError("center_distance", "the gearbox holds another", "Leave one of them out")
        tilt = max(given["rating"].get("shaft_misalignment", 0.0), 1000 * MOST_TILT)
        given["rating"] |= {"shaft_misalignment": tilt}
        given |= {"process": design.process, "printer": design.printer}
        return validate(GearPairDesign, given).model_copy(update={"duty": duty})

    def size(self, duty: Duty, tier: Tier) -> LineStage[Pairing]:
        sized, load = size_gear_pair(self.alone(duty)), duty_load(duty)
        pair = sized.record
        assert pair
        stage, mesh, wheels = self.own.stage(self.link, pair), pair.mesh, []
        for own, made, angle in zip(
            stage.wheels, (pair.pinion, pair.wheel), (0.0, mesh.wheel_angle()), strict=True
        ):
            gear, name = made.gear, f"{made.name}-{self.link.gear_number}"
            twist = math.degrees(2 * math.tan(gear.helix) / gear.pitch_diameter)
            sizes = (
                gear.root_diameter,
                gear.tip_diameter,
                max(gear.full_rim, 2 * tier.wall),
                max(gear.full_rim, tier.wall),
            )
            turned = angle, twist if gear.hand == "right" else -twist
            wheels.append(Wheel(name, (Teeth(gear, 0.0, own.mesh_data),), made.material, *sizes, *turned))
        force = stage.meshes[0].loads((-load.torque, load.torque * mesh.ratio))[0]
        forces = (abs(each) for each in (force.tangential, force.radial, force.axial))
        record = Pairing(pair, (wheels[0], wheels[1]), mesh.center_distance, mesh.face_width, *forces)
        measures = wall_measures(stage, load.speed)
        findings = sized.findings + measures.findings
        return LineStage(record, mesh.wheel_turns, pair.rated.efficiency, measures, findings)

    def choices(self, asked: Asked, known: dict[str, Any]) -> Iterator[Choice]:
        keys, load = self.own.keys, duty_load(asked.duty)
        wanted = {"ratio": asked.ratio, "ratio_tolerance": asked.tolerance}
        if (name := repr(design := self.alone(asked.duty).model_copy(update=wanted))) not in known:
            known[name] = pair_space(design, _BOUNDS)
        space, helix = known[name], math.radians(design.helix_angle)
        module, width, distance = space.keys["module"], space.keys["face_width"], space.center_distance
        first, second = (module / math.cos(helix) * space.keys[f"{n}.teeth"] for n in self.own.members)
        shifts = [space.keys.get(f"{n}.profile_shift", 0.0) for n in self.own.members]
        roots = first + (2 * shifts[0] - 2.5) * module, second + (2 * shifts[1] - 2.5) * module
        rim, ratio = 2.7 * module, space.shown["ratio"]
        reserves = {name: each / (_SURE * asked.reserve) for name, each in space.reserves.items()}
        if motor := asked.tier.motor:
            force = 2000 * load_factors(self.design, load)[0] * load.torque / first
            slant = math.hypot(1, math.tan(math.radians(keys.pressure_angle + 2)) / math.cos(helix))
            reserves["motor"] = self.on_motor(motor, asked.room.plate, slant * force, width, RUN_OUT)
        coarse = bool(keys.module or keys.diametral_pitch) | (
            module >= LEAST_MODULE * self.design.printer.nozzle - 1e-9
        )
        sound = space.sound & coarse & (self.misfits(asked, distance, roots, rim) == 0)
        bulk, liking = _bulk((first, second), width, rim, distance), 1 + 3 * np.abs(ratio / asked.ratio - 1)
        judged = replace(space, cost=bulk * liking, reserves=reserves, sound=sound)
        index = judged.best
        sizes = judged.pick(judged.keys, index)
        shown = {"ratio": ratio, "efficiency": space.efficiency, "bulk": bulk, "sound": sound}
        found, teeth = judged.pick(shown, index), (sizes[f"{n}.teeth"] for n in self.own.members)
        summary = "{} {}/{} m {:g}".format(keys.type, *teeth, sizes["module"])
        if keys.diametral_pitch:
            del sizes["module"]
        lack = max(1 - float(judged.reserve[index]), 0) + (not found.pop("sound"))
        figures = found["ratio"], found["efficiency"], 0.0, 0.0, found["bulk"], 1.0
        yield Choice(filled(keys, sizes), *figures, lack, summary, judged.count)


class OffsetBelt(Offset[Belt]):
    """A timing belt. The far pulley turns on the motor's shaft, or else on one of the user's own."""

    @property
    def is_given(self) -> bool:
        own = self.own.design
        return all((own.pitch, own.width, own.length, own.driver.teeth, own.driven.teeth))

    def alone(self, duty: Duty, tier: Tier, family: dict[str, Any]) -> BeltDriveDesign:
        """As a design of its own, with a belt of that `family` unless it names one."""
        design, table = self.design, self.own.keys.drive or {}
        if self.own.keys.direction is not None:
            raise DesignError("direction", "a printed casing has its arm in one place", "Leave it out")
        keys = self.own.keys.model_copy(update={"drive": table if "belt" in table else family | table})
        stage = Belt(keys, self.own.shared)
        own, near = stage.design, belts.MEMBERS[self.leads]
        if own.belt in ("V", "flat"):
            raise DesignError("drive.belt", "a printed reducer takes a timing belt", 'Use "GT2" or "HTD"')
        update = stage.shared_keys() | {"duty": duty, "process": design.process, "printer": design.printer}
        for name in belts.MEMBERS:
            pulley = getattr(own, name)
            body = pulley.model_dump(include=set(GearBody.model_fields), exclude_defaults=True)
            for key in body if name == near or tier.motor else ():
                raise DesignError(
                    f"drive.{name}.{key}", "this pulley is shaped for its shaft", "Leave it out"
                )
            usual: dict[str, Any] = {"material": pulley.material or design.gear_material}
            if tier.motor and pulley.flanges is None:  # The belt slides on to the near one.
                usual["flanges"] = 2 * (name != near)
            if material(usual["material"]).family != "plastic":
                raise DesignError(f"drive.{name}.material", "it is printed", "Use a plastic, such as PETG")
            update[name] = pulley.model_copy(update=usual)
        return own.model_copy(update=update)

    def size(self, duty: Duty, tier: Tier) -> LineStage[Pairing]:
        design = self.alone(duty, tier, _BELTS[self.own.design.pitch != _BELTS[0]["pitch"]])
        sized, far = _sized(design), belts.MEMBERS[not self.leads]
        drive, keys = sized.record, getattr(design, far)
        assert drive
        if not tier.motor and not keys.web and getattr(drive, far).pitch_diameter > _WEBBED:
            with suppress(DesignError):
                sized = _sized(design.model_copy(update={far: keys.model_copy(update={"web": Web()})}))
        drive, (belt,) = sized.record, belts.named_belts(design.belt, design.pitch, None)
        assert drive and isinstance(belt, TimingBelt) and design.width
        if tier.motor:
            travel = belt.pitch, drive.take_up.allowance[1]
            drive = replace(drive, take_up=replace(drive.take_up, allowance=travel))
        wheels = [
            _pulley(f"stage-{self.link.number}-{name}", getattr(drive, name), angle, tier.wall)
            for name, angle in zip(belts.MEMBERS, drive.angles, strict=True)
        ]
        pull = drive.shaft_load / load_factors(self.design, duty_load(duty))[0]
        record = Pairing(
            drive, (wheels[0], wheels[1]), drive.loop.center_distance, drive.driver.face_width, 0.0, pull
        )
        radius, play = drive.driven.pitch_diameter / 2, 2 * belt.play
        backlash = play / radius, (play + 4 * design.print_allowance) / radius
        give = 1000 * drive.loop.span / (2 * belt.stiffness(design.width) * radius**2)
        measures = Measures(backlash, give, drive.efficiency)
        warnings = [_STRETCH, _STOCK.format(design.length)]
        if not (tier.motor or keys.bore or keys.bolt_circle):
            warnings.append(f"Its {far} pulley is for your own shaft: give drive.{far}.bore or .bolt_circle.")
        findings = sized.findings + measures.findings + Findings(warnings=tuple(warnings))
        return LineStage(record, 1 / drive.ratio, drive.efficiency, measures, findings)

    def choices(self, asked: Asked, known: dict[str, Any]) -> Iterator[Choice]:
        """The lightest of the drives at their usual centres, and from the least that the casing leaves."""
        found, refusals = list[tuple[BeltDriveDesign, belts.Choice]](), list[DesignError]()
        least, wanted = asked.room.distance, {"ratio": asked.ratio, "ratio_tolerance": asked.tolerance}
        for family in _BELTS:
            own = self.alone(asked.duty, asked.tier, family).model_copy(update=wanted)
            nearest = least / (1 - own.center_distance_tolerance) * (not (own.center_distance or own.length))
            spaced = (
                own.model_copy(update={"center_distance": each * nearest}) for each in _CENTRES if nearest
            )
            for design in (own, *spaced):
                assert design.service_factor
                try:
                    if (name := repr(design)) not in known:
                        known[name] = belts.ranked_choices(
                            design, running_at(asked.duty, design.service_factor)
                        )
                    found += [(design, each) for each in known[name]]
                except DesignError as error:
                    refusals.append(at_stage_key(error))
        if not found:
            raise refusals[-1]
        chosen = (self._chosen(design, each, asked, len(found)) for design, each in found)
        yield min(chosen, key=lambda each: (round(each.shortfall, 3), each.bulk * each.liking))

    def _chosen(self, design: BeltDriveDesign, drive: belts.Choice, asked: Asked, rated: int) -> Choice:
        belt, loop, lack = drive.belt, drive.loop, shortfall(drive.findings)
        assert isinstance(belt, TimingBelt) and drive.tensions
        diameters, width = (loop.driver_diameter, loop.driven_diameter), belt.face_width(drive.size)
        first, second = (each - 2 * (belt.offset + belt.depth + design.print_allowance) for each in diameters)
        rim, ratio = belt.depth, diameters[1] / diameters[0]
        lack += int(self.misfits(asked, loop.center_distance, (first, second), rim))
        if motor := asked.tier.motor:
            flange = belt.rim(diameters[0], drive.size, 2, design.print_allowance, printed=True).flanges[1]
            force = abs(drive.tensions.shaft_load(loop))
            lack += max(1 - float(self.on_motor(motor, asked.room.plate, force, width, flange)), 0)
        table, teeth = self.own.keys.drive or {}, [belt.teeth(each) for each in diameters]
        table = table | {
            "belt": design.belt,
            "pitch": belt.pitch,
            "width": drive.size,
            "length": drive.length,
        }
        table |= {n: table.get(n, {}) | {"teeth": z} for n, z in zip(belts.MEMBERS, teeth, strict=True)}
        bulk = float(_bulk(diameters, width, rim, loop.center_distance * bool(asked.tier.motor)))
        liking = (1 + 3 * abs(ratio / asked.ratio - 1)) * (1 + (min(diameters) < belt.usual_diameter))
        liking *= _ODD_LENGTH if round(drive.length / belt.pitch) % 5 else 1.0
        summary = f"belt {teeth[0]}/{teeth[1]} {belt.name} × {drive.size:g}"
        keys = self.own.keys.model_copy(update={"drive": table})
        return Choice(keys, ratio, belt.efficiency, 0.0, 0.0, bulk, liking, lack, summary, rated)


def _sized(design: BeltDriveDesign) -> Sized[BeltDrive]:
    try:
        return size_belt_drive(design)
    except DesignError as error:
        raise at_stage_key(error) from None


def _pulley(name: str, pulley: Pulley, angle: float, wall: float) -> Wheel:
    teeth = pulley.shape[0]
    assert isinstance(teeth, Teeth)
    root, tip = teeth.gear.root_diameter, teeth.gear.tip_diameter
    sizes = root, pulley.outside_diameter, max((tip - root) / 2, 2 * wall), max((tip - root) / 2, wall)
    return Wheel(name, pulley.shape, pulley.material, *sizes, angle, flanges=pulley.flanges)


OFFSET: Mapping[str, type[Offset[Any]]] = {"spur": OffsetGears, "helical": OffsetGears, "belt": OffsetBelt}
