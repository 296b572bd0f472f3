"""What turns on a printed reducer's axis: the first drive, and each plate with what it carries."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import room
from gearwright.sizing.drivetrain.coaxial import STACK_GAP, Core, Drive
from gearwright.sizing.drivetrain.stage import Link
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_opening
from gearwright.sizing.elements.reducers.pinned_carrier import PinnedCarrier
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Corner, Feature, Holes, Pad, Shape, Step, Turned
from gearwright.sizing.parts.shifting import raised, turned_over
from gearwright.sizing.stages.cycloidal.printed import PrintedCycloid
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

_SELF_SUPPORTING = 0.55  # a cone's rise for each mm of diameter, which keeps it under 45°
_BEYOND_PLATE = 0.7  # of the millimetre between a driven plate and its ring
_PILOT_PLAY = 0.3  # between a hub and the motor's pilot


class Level(NamedTuple):
    """A stage whose core has its 0 at the height `origin`. Its driver makes `turns` for one of the input.

    What it drives makes so many turns `after`.
    """

    link: Link
    stage: Epicyclic[PinnedCarrier] | PrintedCycloid
    core: Core
    origin: float
    turns: float
    after: float

    @property
    def top(self) -> float:
        return round(self.origin + self.core.anchor.ceiling, 6)

    @property
    def bottom(self) -> float:
        return round(self.origin + self.core.anchor.height, 6)


class Rotor(NamedTuple):
    """A part at a `height`, upright or with its Z down (`way` −1), and its turns about the axis."""

    part: Part
    height: float
    way: int
    turns: float


def rotors(
    levels: Sequence[Level], driver: Motor | PrintedShaft, output: PrintedShaft, allowance: float
) -> Iterator[Rotor]:
    """From the input. Each plate has its z = 0 at the face that it is printed on."""
    drive = levels[0].core.drive
    low = round(levels[0].origin + drive.height, 6)
    if isinstance(driver, Motor):
        shape = on_motor(drive.shape, drive.length, drive.root, driver, -low, allowance)
        yield Rotor(Part(drive.name, shape, drive.material), low, 1, 1.0)
    else:
        shape = _on_shaft(drive, driver, levels[0].top - low)
        yield Rotor(Part(f"shaft-{levels[0].link.driver}", shape, drive.material), low, 1, levels[0].turns)
    for level, below in zip(levels, (*levels[1:], None), strict=True):
        head, thickness = level.core.head, level.core.head.plate.length
        made_of = below.core.drive.material if below else head.material
        assert made_of
        if below:
            drive = below.core.drive
            body = raised(turned_over(drive.shape), thickness + drive.length)
            carried = max(_widest(drive), below.core.anchor.neck)
        else:
            collar = Step(output.bearing.shaft_shoulder, STACK_GAP, "shoulder", role="shoulder")
            body = Turned((collar, *output.steps), thickness), *raised(output.features, thickness + STACK_GAP)
            carried = collar.diameter
        core = Corner(0, 0, min(carried / 2 + 1, head.plate.diameter / 2))
        plate, *cuts = turned_over((Pad(hull([*head.outline, core]), -thickness, 0.0, "plate"), *head.shape))
        cuts = list(_under(cuts, carried, thickness))
        yield Rotor(
            Part(f"shaft-{level.link.driven}", (body[0], plate, *body[1:], *cuts), made_of),
            level.origin,
            -1,
            level.after,
        )


def room_findings(levels: Sequence[Level], output: PrintedShaft) -> Findings:
    """What each plate carries begins within the ring round it."""
    findings, remedy = Findings(), "Use a larger ring for this stage, or a thinner shaft or sun after it"
    for level, below in zip(levels, (*levels[1:], None), strict=True):
        carried, number = (
            _widest(below.core.drive) if below else output.bearing.shaft_shoulder,
            level.link.number,
        )
        spare = (level.core.head.plate.diameter - carried) / 2 + _BEYOND_PLATE
        findings += room(f"stages.{number}.plate", spare, 0, "round what its driven plate carries", remedy)
    return findings


def _widest(drive: Drive) -> float:
    return 2 * float(Part(drive.name, drive.shape, drive.material).bounds[1, 0])


def _under(cuts: Sequence[Feature], carried: float, thickness: float) -> Iterator[Feature]:
    """The cuts in a plate, but for a punch's ways that would pass through the diameter that it carries.

    Their seats get a cone instead, which carries most of the roof.
    """
    seats = {each.mouths: each.depth for each in cuts if isinstance(each, Holes) and not each.through}
    for each in cuts:
        if not (isinstance(each, Holes) and each.through) or _inner_edge(each) > carried + 1:
            yield each
            continue
        depth = seats[each.mouths]
        rise = round(min(thickness - depth - 0.2, _SELF_SUPPORTING * (each.diameter - 0.5)), 6)
        end = round(each.diameter - rise / _SELF_SUPPORTING, 2)
        roof = Step(each.diameter, rise, "roof", end_diameter=end)
        yield from (Bore((roof,), (x, y, z + depth)) for x, y, z in each.mouths)


def _inner_edge(holes: Holes) -> float:
    """The diameter within them."""
    return 2 * math.hypot(*holes.mouths[0][:2]) - holes.diameter


def on_motor(teeth: Shape, foot: float, root: float, motor: Motor, face: float, allowance: float) -> Shape:
    """Teeth of that `root` diameter under a motor's face at that height, bored for its shaft.

    Their hub rises from the height `foot` through the plate, nearly to the pilot.
    """
    bore, top = hub_opening(motor, allowance), round(face - motor.pilot_length - _PILOT_PLAY, 6)
    diameter = min(math.floor(2 * (root - 0.5)) / 2, motor.pilot_diameter - 3)
    hub = Turned((Step(diameter, round(top - foot, 6), "hub"),), foot)
    flat = round(face - motor.shaft_length + motor.flat_length - _PILOT_PLAY, 6) if motor.across_flat else top
    above = Bore((Step(bore.size, round(top - flat, 6), "bore", role="hub bore"),), (0.0, 0.0, flat))
    return *teeth, hub, *[above] * (top > flat), *bore.features(0.0, min(flat, top))


def _on_shaft(drive: Drive, shaft: PrintedShaft, face: float) -> Shape:
    """Under its first bearing at that height. A cone carries the shoulder out from the drive."""
    shoulder, rise = shaft.bearing.shaft_shoulder, round(face - drive.length - 0.4, 6)
    neck = (Step(round(shoulder - rise / _SELF_SUPPORTING, 6), rise, end_diameter=shoulder),) * (rise > 0)
    body = Turned((*neck, Step(shoulder, 0.4, "shoulder", role="shoulder"), *shaft.steps), drive.length)
    return *drive.shape, body, *raised(shaft.features, face)
