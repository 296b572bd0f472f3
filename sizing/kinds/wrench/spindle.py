"""One nut's spindle. From the front: square, bush, flange with saw teeth, planet, springs, nut and bush.

Torque passes from the flange forwards, so that all behind it is only bent, and stretched by the springs.
The spindle's own z runs from the tip of its square towards the operator. Units: mm, N, N·m.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import newton_metres
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.duty import AssemblyDuty, LoadCase
from gearwright.sizing.drivetrain.shaft_assembly.layout import lay_out
from gearwright.sizing.drivetrain.shaft_assembly.rating import rate_assembly
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat, journal, support_seat
from gearwright.sizing.elements.bearings.bushes import Bush, rate_bush
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.limiters.saw_tooth import TIP_CLEARANCE
from gearwright.sizing.elements.shafts.beam import Load
from gearwright.sizing.kinds.wrench.clutch import Clutch, size_clutch
from gearwright.sizing.kinds.wrench.design import WrenchDesign
from gearwright.sizing.kinds.wrench.elements import (
    CHAMFER,
    END_FLOAT,
    bush_bores,
    bush_drag,
    bushes_of_bore,
    shaft_service,
    web_recesses,
)
from gearwright.sizing.kinds.wrench.socket import Socket, pin_hole, side_force
from gearwright.sizing.parts.shapes import Bore, Hexagon, Shape, Step, Teeth, Turned


class LockNut(NamedTuple):
    """A slotted round nut of DIN 1804, as a model recalled its sizes."""

    thread: float
    pitch: float
    diameter: float
    thickness: float

    @property
    def step(self) -> Step:
        """Its thread."""
        return Step(self.thread - self.pitch, self.thickness, thread=f"M{self.thread:g}×{self.pitch:g}")


# By the diameter under the planet: that under the springs, and the nut that sets them.
SEATS = {
    20: (16.0, LockNut(16, 1.5, 32, 7)),
    25: (22.0, LockNut(22, 1.5, 40, 9)),
    30: (25.0, LockNut(24, 1.5, 42, 9)),
    35: (30.0, LockNut(30, 1.5, 50, 10)),
    40: (35.0, LockNut(35, 1.5, 55, 11)),
}
_LEAST_REAR = 12  # bore; a thinner journal fails in bending before its bush does
_REAR_PRESSURE = 75.0  # MPa under the whole tooth force, which leaves enough for a slipping limiter
_REPORT_NAMES = {"supports.1.bush": "front_bush", "supports.2.bush": "rear_bush"}


@dataclass(frozen=True)
class Spindle:
    """The spindle and its parts. `planet_torque` includes the friction of its bushes.

    `case_forces` are those of its front and its rear bush on the case as x + iy, for the spindle at +X.
    """

    shaft: ShaftAssembly
    socket: Socket
    planet: Shape
    planet_bush: Bush
    planet_start: float
    clutch: Clutch
    nut: LockNut
    planet_torque: float
    case_forces: tuple[complex, ...]
    own_findings: Findings

    @property
    def findings(self) -> Findings:
        """With those of its socket and its limiter."""
        return self.socket.findings + self.clutch.findings + self.own_findings

    @property
    def origin(self) -> float:
        """The height of its tip above the sockets' mouths."""
        return self.socket.drive_start

    @property
    def overload(self) -> float:
        """The most that its limiter lets through, over the duty."""
        return max(self.clutch.loosening[-1] / self.planet_torque, 1.0)

    @property
    def inside(self) -> tuple[float, float]:
        """The heights above the sockets' mouths of the two faces that its bushes' flanges lie on."""
        front, rear = self.shaft.supports
        assert front.bush and rear.bush
        floor = front.end - front.bush.flange_thickness
        return self.origin + floor, self.origin + rear.start + END_FLOAT + rear.bush.flange_thickness


def size_spindle(design: WrenchDesign, pair: CylindricalPair, bush: Bush, socket: Socket) -> Spindle:
    """The spindle under a planet on such bushes."""
    (seat, nut), torque, push = SEATS[int(bush.bore)], design.nuts.torque, side_force(design)
    front = bushes_of_bore(socket.journal)[0]
    tooth_force, width = 2000 * torque / pair.wheel.base_diameter, pair.wheel.face_width
    rear = _rear_bush(bush, tooth_force)
    # The limiter comes before the layout, and so allows for more friction than the bushes will have.
    drag = bush_drag(design, front, push + tooth_force / 2) + bush_drag(design, rear, tooth_force)
    clutch = size_clutch(design, pair.wheel, bush, seat, torque + drag)
    length = max(width, 2 * (bush.length - bush.flange_thickness) + 1)  # of the planet, for its two bushes
    shaft = _lay_out(design, length, (front, bush, rear), socket, clutch)
    planet, root = (
        shaft.seat("planet").start + clutch.teeth.height + TIP_CLEARANCE,
        shaft.supports[0].start + 1,
    )
    flange, held = shaft.seat("planet").start - 1, shaft.seat("nut").start + nut.thickness / 2

    def loosening(share: float, push: float) -> LoadCase:
        """On the spindle at +X: the sun pushes the planet towards −Y, and the nut the socket towards +Y.

        The socket's loads enter behind the square, which is rated with it.
        """
        force, angle = share * tooth_force, pair.working_angle
        overhang = (socket.drive_start + root - socket.push_height) / 1000
        loads = (
            Load(root, (0.0, push, 0.0), -share * torque, (push * overhang, 0.0)),
            Load(flange, (0.0, 0.0, -share * clutch.stack.force), share * torque),
            Load(planet + width / 2, (force * math.sin(angle), -force * math.cos(angle), 0.0)),
            Load(held, (0.0, 0.0, share * clutch.stack.force)),
        )
        return LoadCase(loads, revolutions=design.cycles)

    # The push of the nuts is shared by all the sockets, so it depends on how many nuts still hold.
    count = design.nuts.count
    cases = loosening(1, push), loosening(1, push / count), loosening(0, push * (count - 1) / count)
    rated = rate_assembly(shaft, AssemblyDuty(cases, shaft_service(design), report_names=_REPORT_NAMES))
    beam = rated.strengths[0].beam
    needed = torque + sum(
        bush_drag(design, *each) for each in zip((front, rear), beam.radial_forces, strict=True)
    )
    texts = (
        "with the least friction, against a nut's torque and the bushes'",
        "Leave limiter.loosen_angle out",
    )
    least = newton_metres(clutch.loosening[0])
    holds = Check("limiter.loosen.least_slip_torque", least, needed, "min", *texts, code="limiter.slip")
    findings = rated.findings + rate_bush(bush, tooth_force / 2, clutch.stack.force).under("planet_bush")
    forces = tuple(-complex(x, y) for x, y, _ in beam.reactions)
    findings = Findings(checks=(holds,)) + findings.under("spindle", "spindle")
    hub = bush.flange_diameter + 1
    bore = Step(bush.outside_diameter, length, "for two bushes", "H7", chamfer=bush.bend, role="bush seat")
    mouth = Step(bore.diameter + 2 * bush.bend, bush.bend, end_diameter=bore.diameter)
    body: Shape = (
        Teeth(pair.wheel),
        clutch.dog_teeth(0, sliding=True),
        *[Turned((Step(hub, length - width, "hub"),), width)] * (length > width),
        Bore((bore,)),
        Bore((mouth,), (0, 0, length), (0, 0, -1)),
        *web_recesses(
            pair.wheel, 0, [hub, 2 * clutch.teeth.inner_radius - 2, 2 * clutch.teeth.outer_radius + 2], hub
        ),
    )
    return Spindle(shaft, socket, body, bush, planet, clutch, nut, needed, forces, findings)


def _rear_bush(planet_bush: Bush, force: float) -> Bush:
    """The smallest that bears the force, since it drags least; at most about half the planet's."""
    fitting = [bushes_of_bore(bore)[0] for bore in bush_bores() if bore <= planet_bush.bore / 2 + 1.5]
    able = (
        b for b in fitting if b.bore >= _LEAST_REAR and force <= _REAR_PRESSURE * b.bore * b.bearing_length
    )
    return next(able, fitting[-1])


def _lay_out(
    design: WrenchDesign, planet: float, bushes: tuple[Bush, Bush, Bush], socket: Socket, clutch: Clutch
) -> ShaftAssembly:
    """The operator may push on the front bush, or pull on the rear one, with the whole force of a hand."""
    (front, bush, rear), stack, thrust = bushes, clutch.stack, design.operator.max_force
    (seat, nut), square = SEATS[int(bush.bore)], socket.drive.depth + socket.run_out
    core = Step(round(socket.flats - 0.2, 2), square, "under the square", fillet=socket.fillet)
    step = journal(front, front.length + 1, "front journal", 1)
    seats = [
        Seat("square", 0.0, core, way=-1),
        support_seat(1, square, step, way=-1, bush=front, facing=-1, shift=0.5, thrust=thrust),
    ]
    # The washer rests on the end of the planet's journal, which leaves the planet free until it lifts.
    sliding = clutch.teeth.height + TIP_CLEARANCE + planet + bush.flange_thickness
    washer_to_nut = clutch.washer + stack.set_height
    guide = math.floor(washer_to_nut - 0.6)
    threaded = nut.thickness + math.ceil(washer_to_nut - guide + stack.count * stack.set_deflection)
    steps = {
        "planet": replace(journal(bush, sliding, "planet's journal", 1), chamfer=0.0),
        "springs": Step(seat, guide, "springs' guide", "h9", fillet=0.3, role="sliding"),
        "nut": replace(nut.step, length=threaded, fillet=0.4),
    }
    start = seats[-1].end + clutch.flange
    flange = clutch.dog_teeth(start, sliding=False)
    for name, step in steps.items():
        seats.append(Seat(name, start, step, way=1))
        start = seats[-1].end
    step = journal(rear, rear.length + END_FLOAT, "rear journal", 0.8)
    seats.append(support_seat(2, start, step, way=1, bush=rear, shift=END_FLOAT / 2, thrust=thrust))
    disc = Step(flange.outer_diameter + 0.5, 0, "flange", role="shoulder")
    drive = Hexagon(socket.flats, 0, square, False, 45, "drive", (-0.05, 0), "drive", sides=4)
    features = drive, flange, pin_hole(socket.drive, socket.flats + 2 * CHAMFER)
    return replace(lay_out(material(design.spindle.material), seats, disc), features=features)
