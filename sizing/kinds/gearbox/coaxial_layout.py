"""Lays out a line of stages in a round casing, on the Z axis. The input is at the top. In mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import has_room
from gearwright.sizing.drivetrain.coaxial import DRIVEN, DRIVER, Core, Loose, Measures, cores_of
from gearwright.sizing.drivetrain.losses import Heat, seal_loss
from gearwright.sizing.drivetrain.measures import twist
from gearwright.sizing.drivetrain.space.axes import UPRIGHT
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.friction import viscous_torque
from gearwright.sizing.elements.motors.catalogue import motor_of
from gearwright.sizing.housings.coaxial.oil import headroom
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.kinds.gearbox.clearances import bearing_seats
from gearwright.sizing.kinds.gearbox.coaxial_drives import Joined, on_motor, seated_motor
from gearwright.sizing.kinds.gearbox.coaxial_shafts import END_PLAY, CoaxialShaft, lightest_shaft
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty, shaft_duties, with_shafts
from gearwright.sizing.kinds.gearbox.gear_bodies import Weight, steps_weight
from gearwright.sizing.kinds.gearbox.gear_shaft import resolved_keys
from gearwright.sizing.kinds.gearbox.running import heat_of
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.shaft_layout import Layout
from gearwright.sizing.kinds.gearbox.stages import of_all_gears
from gearwright.sizing.parts.part import Part

_SEALED_DRAG = 0.1  # of a lip seal's, for both seals of a bearing: an estimate


@dataclass(frozen=True)
class CoaxialLayout(Layout):
    """From the top: each shaft; and each stage's core, the height of its own 0, and its driver's joint."""

    placed: tuple[CoaxialShaft, ...]
    cores: tuple[Core, ...]
    origins: tuple[float, ...]
    joints: tuple[Joined, ...]
    measures: Measures = field(compare=False)


def lay_out_coaxial(design: GearboxDesign, train: Train) -> Sized[Layout]:
    """The shafts of a train in one round casing. No record if a sun has no room on the motor's shaft."""
    cores, first, oiled = _cores(train), train.inputs[0], design.housing.oiled
    ceiling = max(cores[0].anchor.ceiling, cores[0].anchor.face(1) + headroom(design.housing))
    cores[0] = replace(cores[0], anchor=replace(cores[0].anchor, ceiling=ceiling))
    duties = shaft_duties(design, train, set(train.shafts))
    duties[first] = replace(duties[first], ends=(1,))
    motor, origins, joints, drive = None, [], [], cores[0].drive
    if design.motor and drive.mounting == "motor":
        if duties[1].keys != ShaftKeys():
            raise DesignError("shafts.1", "the first shaft is the motor's", "Leave its table empty")
        motor = seated_motor(drive, motor_of(design.motor), duties[1])
        # The motor's screws are sunk in the plate, and its shaft ends inside the sun.
        origins.append(-round(max(motor.plate + ceiling, drive.height + 0.5 + motor.bought.shaft_length), 9))
        joints.append(on_motor(drive, motor, -origins[0], duties[1]))
    placed = []
    for number, above, below in zip(train.shafts, (None, *cores), (*cores, None), strict=True):
        if above or not motor:
            own = lightest_shaft(duties[number], above, below, oiled)
            top = round(origins[-1] - own.shaft.turned.start - own.shaft.length, 9) if above else 0.0
            placed.append(replace(own, shaft=replace(own.shaft, axis=UPRIGHT.at(top))))
            origins += [round(top + own.origin, 9)] if below else []
            joints += [own.joined] if own.joined else []
    shafts = tuple(each.shaft for each in placed)
    findings = sum(
        (each.findings.under(f"shafts.{each.shaft.number}", "shaft") for each in placed), Findings()
    )
    findings = sum((each.findings for each in joints), findings)

    seats: list[BearingSeat] = []
    for own in placed:
        lower, upper = bearing_seats(own.shaft, duties[own.shaft.number], own.cases, cartridge=False)
        seats += [upper, replace(lower, axis=lower.axis.at(-END_PLAY))]
    bores = {shaft.number: shaft.bearing.outside_diameter + 1 for shaft in shafts}
    peak, anchors = duties[first].peak, []
    for stage, core, origin, joint in zip(train.stages, cores, origins, joints, strict=True):
        link, anchor = stage.link, core.anchor
        torques = (
            r.stages[train.stages[0].link.number].wheels[0].torque + r.stages[link.number].wheels[1].torque
            for r in train.runs
        )
        neck = max(joint.neck, bores.get(link.driver, 0.0))
        anchors.append(
            replace(
                anchor,
                height=round(origin + anchor.height, 9),
                ceiling=round(origin + anchor.ceiling, 9),
                cavities=(max(anchor.cavities[0], bores[link.driven]), max(anchor.cavities[1], neck)),
                number=link.gear_number,
                torque=peak * max(map(abs, torques)),
                neck=neck,
            )
        )
    last = duties[train.outputs[0]].keys
    interior = Interior(
        tuple(seats),
        rings=tuple(anchors),
        seals=tuple((each.seal[0], each.shaft.axis.carrying(each.seal[1])) for each in placed if each.seal),
        motor=motor,
        moment=last.tilting_moment + last.radial_force * (shafts[-1].walls[0] - shafts[-1].ends[0].at) / 1000,
        heat=_heat(design, placed, cores, duties),
        plastic_gears=any(core.plastic for core in cores),
        print_allowance=design.print_allowance,
        printed=design.process == "print",
    )
    measures = _measures(train, placed, cores, joints, duties[first])
    findings += of_all_gears(design, train, measures.of_train)
    weight = _weight(train, placed, cores, joints)
    layout = Layout(train, shafts, interior, "coaxial", weight.mass, weight.inertia, None, {})
    record = CoaxialLayout(
        **vars(layout),
        placed=tuple(placed),
        cores=tuple(cores),
        origins=tuple(origins),
        joints=tuple(joints),
        measures=measures,
    )
    resolved = with_shafts(
        design, {each.shaft.number: _resolved(each, duties[each.shaft.number]) for each in placed}
    )
    return Sized(resolved, record if has_room(findings) else None, findings)


def _resolved(own: CoaxialShaft, duty: ShaftDuty) -> ShaftKeys:
    if own.flange:
        return duty.keys.model_copy(update={"bearing": own.shaft.bearing.designation})
    return resolved_keys(own.shaft, duty)


def _cores(train: Train) -> list[Core]:
    """Those of a train that fits one round casing. Raises DesignError for any other."""
    cores = cores_of(train.stages)
    for shaft, stage in enumerate(train.stages, train.inputs[0]):
        if len(cores) < len(train.stages) or stage.link.shafts != (shaft, shaft + 1):
            link = next((s.link for s in train.stages[1:] if s.link.driver != s.link.driven - 1), stage.link)
            cause = "a train with a planetary or cycloidal stage cannot branch"
            raise DesignError(f"stages.{link.number}.driver", cause, "Leave it out, or use other stages")
    return cores


def _heat(
    design: GearboxDesign, placed: Sequence[CoaxialShaft], cores: Sequence[Core], duties: dict[int, ShaftDuty]
) -> Heat:
    """In oil, the seals rub and each stage churns."""
    heat, train = (
        heat_of(design, [each.shaft for each in placed], duties, None),
        duties[placed[0].shaft.number].train,
    )
    if not design.housing.oiled:
        return heat
    runs = []
    for drag, run in zip(heat.runs, train.runs, strict=True):
        speeds = {number: abs(shaft.speed) * train.load.mean_speed for number, shaft in run.shafts.items()}
        seals = sum(seal_loss(each.seal[0].shaft, speeds[each.shaft.number]) for each in placed if each.seal)
        churning = sum(
            core.churning * speeds[s.link.driver] ** 3 for core, s in zip(cores, train.stages, strict=True)
        )
        runs.append(replace(drag, seals=seals, churning=churning, greased=False))
    return replace(heat, runs=tuple(runs))


def sealed_drag(bearing: Bearing) -> float:
    """Of the seals of two such bearings, in N·m."""
    return 2 * _SEALED_DRAG * seal_loss(bearing.bore, 1) / KILOWATTS_PER_NEWTON_METRE_RPM


def _measures(
    train: Train,
    placed: Sequence[CoaxialShaft],
    cores: Sequence[Core],
    joints: Sequence[Joined],
    duty: ShaftDuty,
) -> Measures:
    """The backlash and stiffness of all stages, joints and shafts, and the torque that back-drives them."""
    twists, drags = dict.fromkeys(train.shafts, 0.0), dict.fromkeys(train.shafts, 0.0)
    for own in placed:
        shaft = own.shaft
        twists[shaft.number] = twist(shaft.shape, shaft.material, shaft.seats[0].at, shaft.seats[-1].at)
        lips = sealed_drag(shaft.bearing) * duty.lubrication.grease
        if own.seal:
            lips = seal_loss(own.seal[0].shaft, 1) / KILOWATTS_PER_NEWTON_METRE_RPM
        drags[shaft.number] = lips + 2 * viscous_torque(shaft.bearing, 0, 0)
    whole = Measures.of_shaft(twists[train.inputs[0]], drags[train.inputs[0]])
    for stage, core, joint in zip(train.stages, cores, joints, strict=True):
        ratio, link = 1 / abs(stage.turns), stage.link
        idling = core.measures.idling(abs(train.runs[0].shafts[link.driver].torque), ratio)
        whole = idling.behind(Measures.of_shaft(0.0, 0.0, joint.play).behind(whole), ratio)
        whole = Measures.of_shaft(twists[link.driven], drags[link.driven]).behind(whole)
    return whole


def _weight(
    train: Train, placed: Sequence[CoaxialShaft], cores: Sequence[Core], joints: Sequence[Joined]
) -> Weight:
    """Of all that turns. Each made piece counts as a tube of its own mass and outer diameter."""
    total = Weight()
    for own in placed:
        shaft = own.shaft
        mass, steps = (
            Part("", own.shape, shaft.material).mass,
            steps_weight(shaft.turned.steps, shaft.material),
        )
        plate = own.above.head.plate.diameter if own.above else 0.0
        inertia = steps.inertia + max(mass - steps.mass, 0) * (0.45e-3 * plate) ** 2
        total += Weight(mass, inertia * train.turns(shaft.number) ** 2)
    for stage, core, joint in zip(train.stages, cores, joints, strict=True):
        total += loose_weight((*core.pieces, *joint.pieces), train.turns(stage.link.driver), stage.turns)
    return total


def loose_weight(pieces: Sequence[Loose], driver: float, driven: float) -> Weight:
    """Of a stage's made pieces. Its `driver` makes so many turns, and what is `driven` so many of those."""
    named, total = {each.name: each for each in pieces}, Weight()

    def turns(name: str | None) -> float:
        if name in named:
            return named[name].turns + turns(named[name].rides_on)
        return {None: 0.0, DRIVER: 1.0, DRIVEN: driven}[name]

    for piece in pieces:
        if isinstance(part := piece.item, Part) and (piece.turns or piece.rides_on):
            radius, orbit = float(part.bounds[1, 0]) / 1000, math.hypot(*piece.frame.origin[:2]) / 1000
            inertia = 0.6 * (radius * turns(piece.name)) ** 2 + (orbit * turns(piece.rides_on)) ** 2
            total += Weight(part.mass, part.mass * inertia * driver**2)
    return total
