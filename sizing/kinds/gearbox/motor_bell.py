"""A motor on a bell before the input shaft, which it drives through a jaw coupling. In mm, N and N·m."""

import math
from dataclasses import dataclass, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import mm, newton_metres
from gearwright.sizing.core.results import Findings, Value
from gearwright.sizing.core.selection import first_passing, room
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.drivetrain.space.axes import Envelope
from gearwright.sizing.drivetrain.space.walls import Reaches
from gearwright.sizing.elements.joints.keys import rate_key
from gearwright.sizing.elements.motors.bodies import motor_part
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.couplings import HUB_ALLOY, JawCoupling, jaw_couplings
from gearwright.sizing.elements.motors.rating import GRAVITY, key_findings, overhung_moment, shaft_findings
from gearwright.sizing.housings.bell import Bell, BellDuty
from gearwright.sizing.housings.fasteners import BellFoot
from gearwright.sizing.housings.interior import Interior
from gearwright.sizing.housings.mounts import BellLoad
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.parts.part import Part

_PLAY = 1.0  # at each end of the coupling
_ROUND_MOTOR = 25.0  # about what the flange of a bell with a plate adds to its diameter
_BEYOND_SHAFTS = 45.0  # about what a bell's foot and a coupling's gap add to their lengths


@dataclass(frozen=True)
class CoupledMotor:
    """The motor and its bell, which is the housing's piece of the index `host`.

    The coupling begins `start` beyond the shoulder of shaft 1's `end`,
    and ends `hub_gap` before the motor's face.
    """

    motor: Motor
    bell: Bell
    host: int
    coupling: Part
    end: Seat
    start: float
    hub_gap: float
    findings: Findings

    @property
    def body(self) -> Part:
        """With room to put the screws behind its flange."""
        return motor_part(self.motor, self.bell.screws.screw)

    @property
    def envelopes(self) -> tuple[Envelope, Envelope]:
        """Round the motor, and round its bell."""
        face, bell = self.bell.face, self.bell
        motor = face.cylinder("motor", 0.0, self.motor.body_length, self.motor.widest)
        return motor, face.cylinder("bell", -bell.length, 0.0, bell.diameter)


def carrying(interior: Interior, motor: Motor, duty: ShaftDuty, shaft: GearShaft) -> Interior:
    """The interior, whose input's seat is to take a bell, and whose mounting holds the motor too."""
    if not shaft.ends[0].key:
        raise DesignError("shafts.1.end", "a motor's coupling sits on it", 'Leave it out, or use "key"')
    if duty.keys.both_ends:
        raise DesignError("shafts.1.both_ends", "the motor's bell takes the room", "Leave it out")
    length = shaft.ends[0].step.length + motor.shaft_length + _BEYOND_SHAFTS
    moment, outward = overhung_moment(motor, length), shaft.axis.outward(shaft.ends[0].way)
    load = BellLoad(duty.peak * duty.torque, moment, motor.widest + _ROUND_MOTOR, length)
    seats = (
        replace(seat, bell=load) if (seat.shaft, seat.axis.direction) == (1, outward) else seat
        for seat in interior.seats
    )
    weight = 0.0 if motor.supported else GRAVITY * motor.mass
    return replace(
        interior, seats=tuple(seats), moment=interior.moment + moment, side_force=interior.side_force + weight
    )


def reaches_past_foot(housing: Housing, shaft: GearShaft) -> Reaches:
    """The housing's reaches, with the input's end moved out to where a coupling has room."""
    foot, way = _foot(housing)[1], shaft.ends[0].way
    outward = shaft.axis.outward(way)
    clear = way * (shaft.axis.own_point(foot.frame.point(foot.clear))[2] - shaft.walls[way > 0])
    return {**housing.reaches, outward: max(housing.reaches[outward], float(math.ceil(clear)))}


def _foot(housing: Housing) -> tuple[int, BellFoot]:
    for index, piece in enumerate(housing.pieces):
        if piece.bell_foot:
            return index, piece.bell_foot
    raise DesignError(
        "housing.style", "it has no seat for a motor's bell", "Leave it out, or leave out `motor`"
    )


def couple_motor(
    design: GearboxDesign, motor: Motor, duty: ShaftDuty, shaft: GearShaft, housing: Housing
) -> tuple[CoupledMotor, Housing]:
    """The motor on the smallest coupling that will do, and the housing with its bell."""
    (host, foot), end = _foot(housing), shaft.ends[0]
    piece, torque, key = housing.pieces[host], duty.peak * duty.torque, end.key
    assert isinstance(piece.item, Part) and key
    made_of, alloy = piece.item.material, material(HUB_ALLOY)
    shoulder = foot.frame.own_point(shaft.axis.point(end.shoulder))[2]

    def trial(coupling: JawCoupling) -> CoupledMotor:
        asked = BellDuty(
            motor, torque, coupling.diameter, foot, made_of, design.housing.min_wall, duty.min_safety
        )
        length, hub = end.step.length, coupling.hub_length
        start = max(length - hub, _PLAY, foot.clear + _PLAY - shoulder)
        engaged = min(hub, motor.shaft_length - asked.hidden - _PLAY)
        face = round(shoulder + start + coupling.length - engaged + motor.shaft_length, 6)
        # Only the length of flank that lies within the hub carries.
        flank = min((length + key.bearing_length) / 2 - start, key.bearing_length)
        covered = replace(key, length=max(flank, 0.1) + key.section.width)
        keyed = rate_key(covered, torque, shaft.material, alloy, min_safety=duty.min_key_safety)
        own = coupling.findings(duty.running * duty.torque, torque, max(motor.shaft_diameter, end.diameter))
        own += Findings(checks=keyed.checks).under("key")
        remedy = 'Use a motor with a longer shaft, or housing.style = "open"'
        findings = own.under("coupling") + key_findings(motor, torque, engaged, alloy, duty.min_key_safety)
        findings += room("hub", engaged, 0.7 * motor.shaft_diameter, "of its shaft in the coupling", remedy)
        bell = asked.size(face)
        return CoupledMotor(
            motor,
            bell,
            host,
            coupling.part(key, motor),
            end,
            start,
            motor.shaft_length - engaged,
            findings + bell.findings,
        )

    found = first_passing(map(trial, jaw_couplings()))
    values: dict[str, Value] = {"name": motor.name, "count": 1, "mounting": "on a bell, with a jaw coupling"}
    values |= {"overhung_moment": newton_metres(overhung_moment(motor, found.bell.length))}
    findings = (
        Findings(values) + shaft_findings(motor, torque, duty.min_safety) + found.findings + foot.findings
    )
    part = replace(piece.item, shape=piece.item.shape + found.bell.shape)
    if foot.added:  # It no longer is like any other cover.
        part = replace(part, name=f"{piece.name}-bell")
    pieces = (*housing.pieces[:host], replace(piece, item=part), *housing.pieces[host + 1 :])
    findings = findings.under("motor") + _floor_warning(found, housing)
    return replace(found, findings=findings), replace(housing, pieces=pieces)


def _floor_warning(coupled: CoupledMotor, housing: Housing) -> Findings:
    footing, face = housing.footing, coupled.bell.face
    if not footing or footing.bore or face.direction[2] > 0:
        return Findings()
    below = footing.height - (face.origin[2] - max(coupled.motor.widest, coupled.bell.diameter) / 2)
    warning = (
        f"The motor reaches {below:.0f} mm below the feet: mount the gearbox on a plinth, or at an edge."
    )
    return Findings({"motor.below_feet": mm(below)}, warnings=(warning,)) if below > 0 else Findings()
