"""A motor that stands apart from the gearbox, with the first belt's or chain's wheel on its shaft. In mm."""

import math
from dataclasses import dataclass
from itertools import product

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings, Value
from gearwright.sizing.core.selection import room
from gearwright.sizing.elements.joints.keys import key_section
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.motors.rating import key_findings, shaft_findings
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import shaft_duties
from gearwright.sizing.kinds.gearbox.unit import Gearbox
from gearwright.sizing.stages.drive_stage import DriveStage, set_screw_for
from gearwright.sizing.stages.table import STAGE_TYPES

_OFF_THE_PILOT = 2.0
_ROUND_THE_MOTOR = 10.0
_UNMOUNTED = (
    "The motor stands apart from the gearbox, and its mounting is not among the parts. Put it on a slide or "
    "slotted holes, by which to tension the drive."
)


@dataclass(frozen=True)
class DrivingMotor:
    """A motor whose face lies at `height` along the Z of the wheel on its shaft, and its body that `way`."""

    motor: Motor
    height: float
    way: int
    stand_off: float
    """From its face to the wheel."""


def drives_a_wheel(design: GearboxDesign) -> bool:
    """Whether the design has a motor, and a first stage outside the housing."""
    return bool(design.motor and design.stages and STAGE_TYPES[design.stages[0].type].site == "outside")


def with_wheel_on_motor(design: GearboxDesign) -> GearboxDesign:
    """The design in which the first stage's driver is bored for the motor's shaft, if it sits on that."""
    if not (drives_a_wheel(design) and design.motor and design.stages):
        return design
    motor, (first, *others) = motor_of(design.motor), design.stages
    drive = getattr(first, "drive", None) or {}
    given = drive.get("driver", {})
    if not isinstance(given, dict):  # The stage will say what is wrong with it.
        return design
    diameter = motor.shaft_diameter
    if isinstance(bore := given.get("bore"), int | float) and not math.isclose(bore, diameter):
        raise DesignError("stages.1.drive.driver.bore", f"the motor's shaft is {diameter:g}", "Leave it out")
    own: dict[str, object] = {"hub": {"set_screw": set_screw_for(diameter)}}
    if motor.key:  # Else the screw bears on the shaft, or on its flat.
        is_metric = diameter >= 6 and motor.key == key_section(diameter)
        own["keyway"] = is_metric or {"width": motor.key_width}
    driver = own | given | {"bore": diameter}
    stages = first.model_copy(update={"drive": drive | {"driver": driver}}), *others
    return design.model_copy(update={"stages": stages})


def driving_motor(
    design: GearboxDesign, drive: DriveStage, unit: Gearbox, torque: float
) -> tuple[DrivingMotor, Findings]:
    """The motor beside the gearbox, or across the drive from it if it has no room there. In N·m."""
    assert design.motor
    motor, wheel = motor_of(design.motor), drive.record.driver
    duty = shaft_duties(design, unit.train, ())[unit.shafts[0].number]
    corners = product(*zip(unit.block.low, unit.block.high, strict=True))
    reach = max(math.hypot(*unit.shafts[0].axis.own_point((x, y, z))[:2]) for x, y, z in corners)
    beside = drive.record.loop.center_distance - motor.widest / 2 > reach + _ROUND_THE_MOTOR
    (below, face, above), stand_off = wheel.widths, motor.pilot_length + _OFF_THE_PILOT
    before = stand_off + (below if beside else wheel.hub_length + above)
    length = below + face + above + wheel.hub_length
    engaged, peak = min(length, motor.shaft_length - stand_off), duty.peak * torque
    values: dict[str, Value] = {"name": motor.name, "count": 1, "stand_off": mm(stand_off)}
    values["mounting"] = "beside the gearbox" if beside else "across the drive from the gearbox"
    forces = drive.force, drive.force * max(duty.peak / duty.running, 1)
    findings = Findings(values) + shaft_findings(motor, peak, duty.min_safety, forces, before + face / 2)
    findings += key_findings(motor, peak, engaged, wheel.material, duty.min_key_safety)
    texts = "of its shaft in the wheel", "Use a motor with a longer shaft"
    findings += room("hub", engaged, min(length, motor.shaft_diameter), *texts)
    placed = DrivingMotor(motor, -before if beside else face + before, -1 if beside else 1, stand_off)
    return placed, findings.under("motor") + Findings(warnings=(_UNMOUNTED,))
