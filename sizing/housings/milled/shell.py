"""The cavity and the walls of a milled housing, and the blocks and joints that a style makes of them.

In mm and N.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gearwright.sizing.drivetrain.space.axes import Axis, reversed_direction
from gearwright.sizing.drivetrain.space.blocks import FACES, FLOOR, LID, SIDES, TINY, Block, Face, face_of
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_size
from gearwright.sizing.housings.covers import Closure, close_seat
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.milled.feet import Feet, size_feet
from gearwright.sizing.housings.milled.plugs import Plugs, plugs_for
from gearwright.sizing.housings.oil import dips_enough, oil_level
from gearwright.sizing.housings.style import Style
from gearwright.sizing.parts.shapes import Vector

_UNDER_COVER = 3.0  # between the base and the screws of a cover in the floor


@dataclass(frozen=True)
class Shell:
    """A cavity with oil up to the height `level`, and its walls' `thickness` at seats and joints."""

    cavity: Block
    level: float
    thickness: Mapping[Face, float]
    closures: tuple[Closure, ...]
    plugs: Plugs
    feet: Feet

    @property
    def outer(self) -> Block:
        """The outside, less feet and covers."""
        return self.cavity.grown(self.thickness)

    def floor_blocks(self, name: str, margin: float = 0.0) -> list[Block]:
        """The floor with its feet, `margin` wider than the walls; on runners if a cover hangs under it."""
        outer, index = self.outer, self.feet.index
        plate = outer.spanning(2, outer.low[2], self.cavity.low[2], name)
        hanging = [each.reach - each.wall for each in self.closures if each.seat.face == FLOOR]
        ledges = {face: self.feet.ledge if face[0] == index else margin for face in SIDES}
        plate = plate.grown(ledges, 0.0 if hanging else self.feet.size.diameter / 2)
        if not hanging:
            return [plate]
        under = plate.spanning(2, plate.low[2] - max(hanging) - _UNDER_COVER, plate.low[2])
        runners = (under.spanning(index, plate.at((index, way)), outer.at((index, way))) for way in (-1, 1))
        return [plate, *runners]


class Line(NamedTuple):
    """A line for screws on a joint's face, from `start` along the axis numbered `axis`."""

    start: Vector
    axis: int
    length: float


@dataclass(frozen=True)
class Joint:
    """Screws that pass through `grip` of one part, and then along `direction` into another.

    They cross the joint's face on `lines`. Each of `pulls` is a point and a force, which the nearest
    `sharing` screws carry. Dowels carry `shear`, and there are at least `dowels`. Heads are sunk by `sunk`.
    """

    name: str
    direction: Vector
    grip: float
    lines: Sequence[Line]
    pulls: Sequence[tuple[Vector, float]]
    sharing: int
    shear: float
    dowels: int
    sunk: float = 0.0


@dataclass(frozen=True)
class Blank:
    """A housing before it is drilled: blocks named by their part, less the cavity. `frames` places each."""

    shell: Shell
    blocks: Sequence[Block]
    frames: Mapping[str, Axis]
    joints: Sequence[Joint]

    def blocks_at(self, point: Vector) -> list[Block]:
        """Those that hold a point: two where it lies on a joint."""
        return [block for block in self.blocks if block.holds(point)]


@dataclass(frozen=True)
class ShellStyle(Style[HousingKeys]):
    """A style whose walls stand round a rectangular cavity."""

    at_seats: float = 0.0
    """The least thickness of a wall that has seats, where its stiffness asks for more than they do."""
    spare: float = 0.0
    """How much further out its free walls lie, where ports and joints would else crowd each other."""

    @property
    def wall(self) -> float:
        """Where no bearing or screw needs more."""
        diagonal = math.hypot(*self.interior.cavity.sides)
        return self.keys.wall or float(math.ceil(max(4 + diagonal / 120, self.keys.min_wall)))

    @property
    def screw(self) -> ScrewSize:
        """Of its joints, once that key is held."""
        assert self.keys.screw
        return screw_size(self.keys.screw)

    @property
    def fixed_walls(self) -> set[Face]:
        """Those that have a seat or a passage, and cannot move."""
        return {each.face for each in (*self.interior.seats, *self.interior.passages)}

    @abstractmethod
    def least_walls(self, cavity: Block, closures: Sequence[Closure]) -> dict[Face, float]:
        """The thickness that the style's own joints need."""

    def shell(self, radius: float) -> Shell:
        """The thinnest walls that take their closures, feet and joints.

        The cavity's upright corners have a cutter's `radius`, if it has room for that.
        """
        interior, keys, least = self.interior, self.keys, self.interior.cavity
        least = replace(least, radius=min(radius, math.floor(min(least.sides[:2]) / 2 - 1)))
        plugs, thickness = plugs_for(max(least.sides)), dict.fromkeys(FACES, self.wall)
        thickness |= {seat.face: max(self.wall, self.at_seats) for seat in interior.seats}
        glass = math.ceil(plugs.glass.half_width(keys.min_wall))
        level, down = oil_level(interior.envelopes, keys.up), face_of(reversed_direction(keys.up))
        if down == FLOOR:  # The glass keeps below the plane of the shafts, unless a gear would then run dry.
            if self.needs_level_shafts or dips_enough(interior.envelopes, keys.up, -glass):
                level = min(level, -glass)
        elif down == LID and abs(level) < glass:
            level = glass
        if down in self.fixed_walls:
            level = max(level, -down[1] * least.at(down) + glass)
        while True:
            closures = tuple(close_seat(s, thickness[s.face], keys, self.min_safety) for s in interior.seats)
            cavity = self._roomy(least, closures, down, level - glass)
            wanted = {f: max(thickness[f], need) for f, need in self.least_walls(cavity, closures).items()}
            for closure in closures:
                wanted[closure.seat.face] = max(wanted[closure.seat.face], closure.least_wall)
            proud = max(wanted[face] for face in SIDES) - self.wall
            feet = size_feet(self, cavity.grown(wanted), proud)
            wanted[FLOOR] = max(wanted[FLOOR], feet.thickness)
            wanted = {face: float(math.ceil(need - TINY)) for face, need in wanted.items()}
            if wanted == thickness:
                return Shell(cavity, level, wanted, closures, plugs, replace(feet, thickness=wanted[FLOOR]))
            thickness = wanted

    def _roomy(self, cavity: Block, closures: Sequence[Closure], down: Face, floor: float) -> Block:
        """The cavity with its free walls moved out, for the covers, the sight glass and a sump."""
        moves = {}
        for face in set(FACES) - self.fixed_walls:
            needs = [0, overhang(cavity, closures, face)]
            if face == down:
                needs += [self.interior.clearance, -face[1] * cavity.at(face) - floor]
            if face in SIDES:
                beside = (seat for seat in self.interior.seats if seat.face[0] != face[0])
                needs += [cavity.beyond(s.axis.origin, face) + s.bore / 2 + cavity.radius for s in beside]
            moves[face] = math.ceil(max(needs) - TINY) + self.spare
        return cavity.grown(moves, cavity.radius)


def overhang(cavity: Block, closures: Sequence[Closure], face: Face) -> float:
    """How far beyond one side of the cavity the closures in the neighbouring walls reach."""
    beside = (each for each in closures if each.seat.face[0] != face[0])
    return max((cavity.beyond(c.seat.axis.origin, face) + c.half_width for c in beside), default=-math.inf)
