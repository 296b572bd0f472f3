"""The parts of a cycloidal drive that a gearbox would finish, for one that has no housing. In mm."""

import math
from dataclasses import replace

from gearwright.sizing.drivetrain.coaxial import Core
from gearwright.sizing.drivetrain.space.axes import Z
from gearwright.sizing.elements.joints.keys import Key, key_section
from gearwright.sizing.elements.joints.screws import screw_sizes
from gearwright.sizing.parts.contours import circle_points, equal_angles
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Holes, Step, Turned
from gearwright.sizing.stages.cycloidal.sizing import Cycloid

_SCREWS = 8  # round the ring


def lone_parts(drive: Cycloid, core: Core) -> tuple[Part, Part, Part]:
    """The ring with a bolt circle, the eccentric with a keyed bore, and the output's tapped plate."""
    anchor, output, play = core.anchor, drive.output, 2 * drive.around.frame_allowance
    size = next(
        (each for each in screw_sizes() if each.diameter >= drive.disc.pin_circle / 25), screw_sizes()[-1]
    )
    circle = math.ceil(anchor.inside + size.head_diameter)
    holes = Holes(
        circle_points(circle, equal_angles(_SCREWS)),
        Z,
        size.clearance_hole + play,
        anchor.thickness,
        f"for {size.name}",
        through=True,
        role="screw holes",
    )
    ring = replace(anchor.part, shape=(*anchor.shaped(circle + size.head_diameter + 2), holes))

    own, section = core.drive, key_section(drive.bore)
    bore = Bore((Step(drive.bore, own.length, "bore", "H7", role="hub bore"),))
    keyways = Key(section, own.length).keyways(0.0, own.length)
    eccentric = Part(own.name, (*own.shape, bore, *keyways), own.material, notes=own.notes)

    mouths = circle_points(output.circle, equal_angles(output.count, 180 / output.count))
    tapped = Holes(mouths, Z, size.tap_drill, drive.plate, thread=size.name, through=True, role="screw holes")
    shape = Turned((core.head.plate,)), *core.head.features(drive.plate), tapped
    return ring, eccentric, Part("output", shape, drive.around.frame, notes=core.head.notes)
