"""The stress in a milled housing's walls and the tilt of its bores, each wall as a round plate. In mm."""

import math
from collections.abc import Iterator

from gearwright.sizing.core.materials import Material
from gearwright.sizing.drivetrain.space.blocks import SIDES, Face, across, placed
from gearwright.sizing.housings.interior import Interior
from gearwright.sizing.housings.milled.feet import tipping_moment
from gearwright.sizing.housings.milled.shell import Blank
from gearwright.sizing.housings.rating import Flexure, Wall, plain_flexure

# The plate's radius over the wall's shorter side; it grows with the longer, up to this many of those.
_SPAN, _LONGEST = 0.6, 2.0
# Fitted to finite elements: for the steps and corners that a plate lacks, and the give of the other walls.
_STRESS, _TILT = 2.0, 1.3
# Likewise: thrust racks the thinnest walls, which tilts a bore by so many times F/(E·t·width). That much of
# the plate's own tilt adds to it.
_RACKING, _WITH_RACKING = 0.3, 0.75
_STEPPED = 1.3  # likewise: times the tilt, where a wall is thin above and below its band
_UNDER_MOTOR = 6.0  # likewise: a motor's moment tilts its bore further by so many times M/(E·t·width·height)
_AT_THE_BASE = 3.0  # the stress where an end wall passes the torque to the feet, over its mean
_NEARER_END = (
    0.75  # the share of the moment of the shafts' end loads that bends one end wall, in its own plane
)


def flexures(blank: Blank, made_of: Material, interior: Interior) -> Iterator[Flexure]:
    """Of each seat. The thrusts of all the seats in a wall are taken to act at it."""
    shell = blank.shell
    thicknesses = {face: _thicknesses(blank, face) for face in {each.seat.face for each in shell.closures}}
    thinnest = min(*shell.thickness.values(), *(least for _, least in thicknesses.values()))
    length, width, _ = shell.cavity.sides
    at_base = _AT_THE_BASE * 1000 * interior.torque / (length * width * thinnest)
    at_base += _NEARER_END * 6 * tipping_moment(interior) / (thinnest * (width + 2 * thinnest) ** 2)
    for seat in (closure.seat for closure in shell.closures):
        short, long = sorted(shell.cavity.sides[index] for index in across(seat.face[0]))
        span = _SPAN * short * math.sqrt(min(long / short, _LONGEST))
        wall = Wall(made_of, thicknesses[seat.face][0], seat.bore / 2, span)
        plate = plain_flexure(
            seat, wall, [each.seat for each in shell.closures if each.seat.face == seat.face]
        )
        thrust = max(each.seat.axial_force for each in shell.closures if each.seat.face[0] == seat.face[0])
        racking = _RACKING * thrust / (made_of.elastic_modulus * thinnest * shell.cavity.sides[seat.face[0]])
        stress, tilt = max(_STRESS * plate.stress, at_base), _TILT * plate.tilt
        tilt *= _STEPPED if wall.thickness > thicknesses[seat.face][1] + 0.5 else 1
        motor = 1000 * seat.bell.moment if seat.bell else 0.0
        section = thinnest * shell.cavity.sides[seat.face[0]] * short
        rocking = _UNDER_MOTOR * motor / (made_of.elastic_modulus * section)
        yield Flexure(seat, stress, max(tilt, _WITH_RACKING * tilt + racking) + rocking)


def _thicknesses(blank: Blank, face: Face) -> tuple[float, float]:
    """The mean and the least over its height, since a side may have a thick band."""
    shell, found = blank.shell, []
    if face not in SIDES:
        return shell.thickness[face], shell.thickness[face]
    cavity, count = shell.cavity, 40
    (x, y, _), height = placed(cavity.middle, face[0], cavity.at(face) + 0.01 * face[1]), cavity.sides[2]
    for number in range(count):
        blocks = blank.blocks_at((x, y, cavity.low[2] + height * (number + 0.5) / count))
        found.append(max(abs(block.at(face) - cavity.at(face)) for block in blocks))
    return sum(found) / count, min(found)
