"""The bought impact socket, and the square on which it floats. Units: mm, N, N·m."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import mm, newtons, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import room
from gearwright.sizing.elements.shafts.notches import Notch, shoulder_factors
from gearwright.sizing.elements.shafts.rating import rate_section
from gearwright.sizing.elements.shafts.strength import section_safety
from gearwright.sizing.kinds.wrench.design import WrenchDesign
from gearwright.sizing.kinds.wrench.elements import CHAMFER, CLEARANCE, bush_bores, safety, shaft_service
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Hexagon, Holes, Step, Turned


class Drive(NamedTuple):
    """A size of square, and the sockets that are sold for it. A socket's nose is 1.25 flats + `nose`."""

    size: float
    inches: str
    flats: float
    depth: float
    pin: float
    diameter: float
    nose: float
    lengths: tuple[float, ...]
    nuts: tuple[float, float]


# After ISO 1174-2, ISO 2725-2 and the trade's usual sockets, as a model recalled them.
DRIVES = (
    Drive(12.5, "1/2", 12.7, 16, 3, 30, 5, (38, 78), (8, 36)),
    Drive(16, "5/8", 15.87, 19, 3, 35, 7, (48, 80), (14, 36)),
    Drive(20, "3/4", 19.05, 23, 4, 44, 9, (51, 90), (17, 50)),
    Drive(25, "1", 25.4, 28, 5, 54, 11, (62, 100), (21, 50)),
)
SEAT_POSITION = 0.02  # how far a spindle's axis may stray
_CAR_NUTS = (17, 19, 21)
_PLAY = 0.06  # the least of a socket on its nut, and on a square of full size
_UNDERSIZES = [0.05 * step for step in range(17)]
_GENTLER = (1, 1.5, 2, 2.5, 3)  # times the usual fillet. Each eases the notch, but lengthens the spindle
_CORNERS = 2 / math.sqrt(3)
_CORNER_CONCENTRATION = 2.0
# A round section's modulus over a square's of the same width: bent about a side, about a diagonal, twisted.
_SIDE, _DIAGONAL, _TWISTED = 6 * math.pi / 32, 6 * math.sqrt(2) * math.pi / 32, math.pi / 16 / 0.208
_ALIKE = "Start the nuts alike by hand, and lower nuts.stagger"
_CAP = "Take the cap off, and give the center_cap that is left"


@dataclass(frozen=True)
class Socket:
    """A socket on Z with its mouth at z = 0, which the nut pushes sideways at `push_height`.

    Its square has `flats`, and runs out on a `fillet` into a `journal` of at least that diameter,
    which it meets after the length `run_out`.
    """

    part: Part
    drive: Drive
    length: float
    push_height: float
    flats: float
    fillet: float
    run_out: float
    journal: float
    findings: Findings

    @property
    def drive_start(self) -> float:
        """Where the spindle's tip lies."""
        return self.length - self.drive.depth


def side_force(design: WrenchDesign) -> float:
    """Each nut's push on its socket. Nothing else stops the housing from turning: n·T = n·F·R."""
    return 1000 * design.nuts.torque / design.nuts.radius


def hoop_force(flats: float, sides: int, torque: float, sideways: float) -> float:
    """The tension round a socket. A force on each flat carries the torque, 0.45 of a side off centre."""
    return 1000 * torque / (0.45 * flats * math.tan(math.pi / sides)) / math.tau + sideways / 2


def sockets(design: WrenchDesign) -> list[Socket]:
    """On each drive that is sold for the nuts, smallest first; then again, with gentler fillets."""
    held, flats = design.spindle.drive, design.nuts.across_flats
    drives = [each for each in DRIVES if each.nuts[0] <= flats <= each.nuts[1]]
    if not (chosen := [each for each in drives if held is None or abs(each.size - held) < 1]):
        sizes = ", ".join(f"{each.size:g}" for each in drives)
        raise DesignError("spindle.drive", f"no socket of {flats:g} mm is sold for it", f"Use one of {sizes}")
    return [_socket(design, drive, gentler) for gentler in _GENTLER for drive in chosen]


def _socket(design: WrenchDesign, drive: Drive, gentler: float) -> Socket:
    """The shortest socket that swallows the nut, and holds the case clear of the centre cap."""
    nuts, cap, fillet = design.nuts, design.center_cap, math.ceil(drive.flats / 4 - 0.4)
    grip = nuts.height or round(0.8 * nuts.across_flats)
    swallowed = max(nuts.overall_height or round(1.4 * nuts.across_flats), grip + 1) + drive.depth
    needed = max(swallowed, cap.height + CLEARANCE - fillet)
    length = next((each for each in drive.lengths if each >= needed), drive.lengths[-1])
    for_cars = nuts.across_flats in _CAR_NUTS and drive.nuts[0] <= _CAR_NUTS[0]
    sizes = _CAR_NUTS if for_cars else (nuts.across_flats,)

    def floating(undersize: float) -> float:
        """A socket shifts on both its ends, and tilts as far as the tighter lets it; least on a high nut."""
        held = nuts.height or round(0.8 * max(sizes))
        tilt = min((_PLAY + undersize) / drive.depth, _PLAY / held)
        return _PLAY + undersize / 2 + tilt * (length - drive.depth - held)

    stray = nuts.position_tolerance + SEAT_POSITION
    undersize = next((each for each in _UNDERSIZES if floating(each) >= stray), _UNDERSIZES[-1])
    flats = round(drive.flats - undersize, 2)
    journal = min(bore for bore in bush_bores() if bore >= max(flats * math.sqrt(2), flats + 2 * fillet) + 1)
    # The socket leans away from the nut's push, which therefore rises from nothing at the mouth.
    part, push_height = _part(drive, nuts.across_flats, grip, length), 2 / 3 * grip
    # A fillet that is higher than the shoulder runs out on it.
    radius = gentler * fillet
    rise = min(radius, (journal - flats) / 2 + 0.1)
    run_out = math.ceil(math.sqrt(rise * (2 * radius - rise)))
    socket = Socket(part, drive, length, push_height, flats, radius, run_out, journal, Findings())

    nose, past_nose = _nose(drive, max(sizes)), cap.height > _nose_length(drive, length)
    gap = nuts.radius - cap.diameter / 2 - max(nose, drive.diameter * past_nose) / 2
    limited = (
        ("cap_clearance", gap, 0.5, "radial gap to the centre cap", _CAP),
        ("float", floating(undersize), stray, "how far a socket follows its stud", "Measure the studs"),
        ("engagement", grip - nuts.stagger, grip / 2, "hexagon held of the nut that lags most", _ALIKE),
    )
    checks = tuple(
        Check(name, mm(gap), least, "min", *texts, code="layout.room") for name, gap, least, *texts in limited
    )
    values: dict[str, Value] = {
        "designation": socket.part.designation,
        "sizes": ", ".join(f"{size:g}" for size in sizes),
        "side_force": newtons(side_force(design)),
        **mm.each({"reach": length, "nose_diameter": nose, "diameter": max(nose, drive.diameter)}),
        "drive": mm(drive.size),
        **{check.name: check.value for check in checks},
    }
    method = "length of the longest socket that is sold, against the nut and the centre cap"
    findings = Findings(values, checks) + _walls(design, socket, min(sizes), grip) + _square(design, socket)
    findings = findings.under("socket").about("socket")
    return replace(socket, findings=findings + room("socket", length, needed, method, _CAP))


def _nose(drive: Drive, flats: float) -> float:
    return round(1.25 * flats + drive.nose, 1)


def _nose_length(drive: Drive, length: float) -> float:
    return length - drive.depth - 4


def _part(drive: Drive, flats: float, grip: float, length: float) -> Part:
    nose, start = _nose(drive, flats), length - drive.depth
    back, nose_length = max(nose, drive.diameter), _nose_length(drive, length)
    outside = (
        Step(nose, nose_length, "nose", chamfer=CHAMFER),
        Step(nose, 3, end_diameter=back),
        Step(back, length - nose_length - 3, chamfer=CHAMFER),
    )
    shape = (
        Turned(outside if back > nose else (Step(nose, length, chamfer=CHAMFER),)),
        Bore((Step(flats - 0.5, start, "clears the stud"),)),
        Hexagon(flats + _PLAY, 0, grip, internal=True, label="nut", role="socket"),
        Hexagon(drive.flats + _PLAY, start, drive.depth, True, 45, "drive", role="drive", sides=4),
        pin_hole(drive, back, start, 0.2),
    )
    designation = (
        f"ISO 2725-2 impact socket {flats:g} mm, {drive.inches} in drive, {length:g} long, "
        f"nose Ø{nose:g} at most"
    )
    return Part("socket", shape, material("AISI 4340"), designation, color=(0.25, 0.25, 0.28))


def pin_hole(drive: Drive, width: float, start: float = 0.0, play: float = 0.8) -> Holes:
    """Across the middle of a square from the height `start`. The pin's `play` in it lets the socket float."""
    mouth = 0.0, -width / 2, start + drive.depth / 2
    return Holes((mouth,), (0, 1, 0), drive.pin + play, width, "for the socket's pin", through=True)


def _walls(design: WrenchDesign, socket: Socket, flats: float, grip: float) -> Findings:
    """The socket for the smallest nut, whose nose is weakest. The nut is not taken to hold it straight."""
    nuts, drive, force = design.nuts, socket.drive, side_force(design)
    strength, nose = material(design.spindle.socket_material).yield_strength, _nose(drive, flats)
    # A nut that lags is tightened on what is left of its hexagon.
    held = min(grip, max(grip - nuts.stagger, 1) * nuts.torque / nuts.tighten_torque)
    moment = force * (socket.length - drive.depth / 2 - socket.push_height) / 1000
    # The moment prises the drive open: a couple over 2/3 of its length, each force on half of it.
    prising = 2 * 1000 * moment / (2 / 3 * drive.depth) + force
    ends = (
        ("nose_safety", flats, 6, held, force, nose),
        ("drive_safety", drive.flats, 4, drive.depth, prising, max(nose, drive.diameter)),
    )
    remedy, hoop = "Use a larger spindle.drive", "yield over twice the mean hoop stress at the corners"
    bending = force * (_nose_length(drive, socket.length) - socket.push_height) / 1000
    tube = section_safety(bending, nuts.torque, nose, flats * _CORNERS, strength)
    findings = safety(design, "tube_safety", tube, "von Mises, bending and torsion", remedy, "shaft.yield")
    for name, size, sides, span, sideways, outside in ends:
        wall = (outside - size / math.cos(math.pi / sides)) / 2
        stress = _CORNER_CONCENTRATION * hoop_force(size, sides, nuts.torque, sideways) / (span * wall)
        findings += safety(design, name, safety_factor(strength, stress), hoop, remedy, "shaft.yield")
    return findings


def _square(design: WrenchDesign, socket: Socket) -> Findings:
    """The square's root, as a round notch under the loads that give it the square's stresses.

    Torsion is greatest in the middle of a flat and nothing at a corner, where bending is greatest.
    """
    flats, steel = socket.flats, material(design.spindle.material)
    factors = shoulder_factors(flats, socket.journal, socket.fillet)
    notch = Notch("shoulder", 0, 0, flats, 0, socket.fillet, factors)
    moment = side_force(design) * (socket.length - socket.push_height) / 1000
    service = replace(shaft_service(design), revolutions=design.cycles)
    loads = (_SIDE * moment, _TWISTED * design.nuts.torque), (_DIAGONAL * moment, 0.0)
    sections = [rate_section(notch, *each, 0.0, steel, service) for each in loads]
    where, remedy = "at the square's root", "Use a larger spindle.drive, or a lower center_cap"
    tired, strained = min(s.fatigue_safety for s in sections), min(s.notch_yield_safety for s in sections)
    return (
        (
            Findings({"flats": mm(flats), "kt": pure(factors[0])})
            + safety(design, "fatigue_safety", tired, f"Goodman, {where}", remedy, "shaft.fatigue")
            + safety(design, "yield_safety", strained, f"von Mises with Kf, {where}", remedy, "shaft.yield")
        )
        .under("square")
        .about("spindle")
    )
