"""Six flat plates, screwed into each other's edges. In mm and N.

Two outer walls clamp the two inner ones between them. The floor and the lid close all four.
"""

import math
from collections.abc import Mapping, Sequence

from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.drivetrain.space.axes import ORIGIN, Axis, gap
from gearwright.sizing.drivetrain.space.blocks import (
    FACES,
    FLOOR,
    LID,
    SIDES,
    Block,
    Face,
    outward_of,
    placed,
)
from gearwright.sizing.housings.covers import Closure
from gearwright.sizing.housings.milled.shell import Blank, Joint, Line, Shell, overhang
from gearwright.sizing.housings.milled.steps import Joined
from gearwright.sizing.housings.milled.style import MilledStyle
from gearwright.sizing.housings.style import Steps
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one

_NAMES = dict(zip(FACES, ("left", "right", "front", "back", "floor", "lid"), strict=True))
_HEAD_ROOM = 1.0  # over a sunk head
_FAR = 1e4


class Plates(MilledStyle):
    """The shafts stand in the bores of two opposite plates."""

    notes = (
        "Finish the bores of opposite plates together, in one setting. Ream the dowels' holes at assembly.",
        "Edges are square within 0.03 mm.",
    )

    def blank(self) -> Blank:
        shell = self.shell(0.0)
        outer, cavity = shell.outer, shell.cavity
        # The narrow ends go outside if they have a seat, which leaves its cover more room.
        ends_inside = self._trapped & set(SIDES) or self._too_narrow(shell)
        wide = 0 if self.fixed_walls & set(SIDES[:2]) and not ends_inside else 1
        clamping, clamped = ([(index, -1), (index, 1)] for index in (wide, 1 - wide))
        walls = outer.spanning(2, cavity.low[2], cavity.high[2])
        between = walls.spanning(wide, cavity.low[wide], cavity.high[wide])
        plates = {}
        for face in (*SIDES, LID):
            whole = outer if face == LID else walls if face in clamping else between
            plates[face] = whole.spanning(face[0], cavity.at(face), outer.at(face), f"plate-{_NAMES[face]}")
        thinnest = min(shell.thickness[face] for face in SIDES)
        margin = math.ceil(max(self.screw.counterbore / 2 + self.keys.min_wall - thinnest / 2, 0))
        floor = shell.floor_blocks("plate-floor", margin)
        frames = {block.name: _frame(block, face) for face, block in (plates | {FLOOR: floor[0]}).items()}
        joints = []
        for face in (*clamping, FLOOR, LID):
            edges = clamped if face in clamping else clamping + clamped
            lines = [self._line(plates[edge], 3 - edge[0] - face[0], face) for edge in edges]
            joints.append(self._joint(shell, face, lines))
        return Blank(shell, [*floor, *plates.values()], frames, joints)

    def mates(self, name: str) -> tuple[str, ...]:
        seated = {seat.face for seat in self.interior.seats if not seat.cartridge}
        return tuple(
            f"plate-{_NAMES[axis, -way]}" for axis, way in seated if name == f"plate-{_NAMES[axis, way]}"
        )

    def joining_findings(self) -> Findings:
        """A side wall may go in with the shafts. The lid and the floor go on last, and so cannot."""
        late = [f"plate-{_NAMES[face]}" for face in self._trapped - set(SIDES)]
        if not late:
            return Findings()
        method = f"plates that cannot go on: a shaft lies between {late[0]} and the gear that it carries"
        remedy = 'Leave out the direction of the stage beside the bevel, or use housing.style = "contoured"'
        check = Check("housing.trapped_plates", len(late), 0, "max", method, remedy, code="assembly.path")
        return Findings(checks=(check,))

    def least_walls(self, cavity: Block, closures: Sequence[Closure]) -> dict[Face, float]:
        size, least, fixed = self.screw, self.keys.min_wall, self.fixed_walls
        # A floor with a seat lies close under the covers, and may not stand out beyond the walls.
        round_heads = size.counterbore + 2 * least if FLOOR in fixed else 0
        needs = dict.fromkeys(SIDES, max(2 * self._edge, round_heads))
        needs[FLOOR] = size.head_height + _HEAD_ROOM + max(least, 0.6 * size.diameter)
        needs[LID] = size.diameter
        for face in fixed & {FLOOR, LID}:
            needs[face] = max(needs[face], 2 * size.diameter)
        return {face: max(need, self.wall, overhang(cavity, closures, face)) for face, need in needs.items()}

    def joining_steps(self, blank: Blank, joints: Mapping[str, Joined]) -> Steps:
        """The shafts are held in mesh, and the plates come straight at them, from the front."""
        faces = {name: face for face, name in _NAMES.items()}
        inner = [name for name in faces if name not in joints]
        shafts = [name for index in (1, 0, 2) for name in self.shafts_along(index)]
        preparing = [
            FittingStep(
                "Press the dowels into the plates' edges.", *(m for j in joints.values() for m in j.pressing)
            )
        ]
        late = []
        for seat, (plate, *_), passes in self.cartridges(blank):
            move = Move((f"cartridge-{seat.name}",), plate, seat.axis.outward(-1))
            if passes:
                late.append(FittingStep(f"Slide {move.pieces[0]} with its shaft into {plate}.", move))
            else:
                words = f"Slide the empty {move.pieces[0]} into {plate}: its gear cannot pass the bore."
                preparing.append(FittingStep(words, move))
        held = [f"plate-{name}" for name in inner if faces[name] in self._trapped]
        # Inner walls that have seats go on first, each along its shafts.
        seated = inner[0] == "front" or (not held and any(s.face in SIDES[:2] for s in self.interior.seats))
        first, *others = (*inner, *joints) if seated else ("front", *inner, *list(joints)[1:])
        beside = "".join(f", with {name} on its cartridge and sealant on that plate's edge" for name in held)
        opening = FittingStep(
            f"Hold {', '.join(shafts)} in mesh{beside}, and stand their bearings in the bores of "
            f"plate-{first}.",
            Move((*shafts, *held), f"plate-{first}", outward_of(faces[first])),
        )
        closing = []
        for name in others:
            # An inner wall goes on to the dowels' holes of the front, if that is an outer one.
            face = faces["back" if name in inner and first in joints else name]
            moves = [Move((f"plate-{name}",), shafts[0], outward_of((face[0], -face[1])))]
            words = f"Put plate-{name} in place, with anaerobic sealant wherever it meets another."
            if f"plate-{name}" in held:
                moves, words = [], f"Push plate-{name} home on the dowels of plate-{first}."
            if joint := joints.get(first if name == inner[-1] else name):
                words += (
                    f" Put in the screws that now have holes, and tighten them to {joint.torque:.3g} N·m."
                )
                moves += one_by_one(joint.screws, shafts[0])
            closing.append(FittingStep(words, *moves))
        return Steps(tuple(preparing), (opening,), (*closing, *late))

    def _too_narrow(self, shell: Shell) -> bool:
        """Whether a front or back between the ends would leave no wall beside a cover's screw."""
        return any(
            shell.cavity.beyond(at, end) + each.cover.screws.screw.size.diameter / 2 > -self.keys.min_wall
            for each in shell.closures
            if each.seat.face in SIDES[2:]
            for at in each.seat.axis.points(each.cover.points)
            for end in SIDES[:2]
        )

    @property
    def _trapped(self) -> set[Face]:
        """The walls that cannot come straight on: a shaft lies between each and its cartridge's gear."""
        parallel = [body for body in self.interior.envelopes if body.direction[1]]
        faces = set()
        for seat in self.interior.seats:
            if seat.cartridge and (gear := seat.cartridge.gear).diameter >= seat.bore - 0.5:
                way = seat.axis.cylinder("", seat.axis.own_point(gear.start)[2], _FAR, gear.diameter)
                if any(gap(way, body) < 0 for body in parallel if body.stage != gear.stage):
                    faces.add(seat.face)
        return faces

    @property
    def _edge(self) -> float:
        """From a screw's centre to the side of a plate."""
        return math.ceil(max(2 * self.screw.diameter, self.screw.clearance_hole + 2 * self.keys.min_wall)) / 2

    def _line(self, plate: Block, index: int, face: Face) -> Line:
        """Along the middle of the plate's edge that looks towards `face`."""
        inset = math.ceil(self._edge)
        start = placed(placed(plate.middle, face[0], plate.at(face)), index, plate.low[index] + inset)
        return Line(start, index, max(plate.sides[index] - 2 * inset, 0.0))

    def _joint(self, shell: Shell, face: Face, lines: list[Line]) -> Joint:
        own = [(each.seat, each.cover.half_side) for each in shell.closures if each.seat.face == face]
        pulls = [(seat.axis.origin, seat.axial_force + 1000 * seat.tilting_moment / arm) for seat, arm in own]
        # A motor's weight pulls the wall's upper edge off.
        height = shell.cavity.sides[2]
        pulls += [(seat.axis.origin, 1000 * seat.bell.moment / height) for seat, _ in own if seat.bell]
        shears, sunk = [0.0, *(seat.radial_force for seat, _ in own)], 0.0
        if face in SIDES:
            # A seat in an inner wall pushes that wall against this one, and slides it along it.
            inner = [seat for seat in self.interior.seats if seat.face[0] == 1 - face[0]]
            pulls += [(seat.axis.origin, seat.radial_force / 2) for seat in inner]
            shears += [max(seat.radial_force, seat.axial_force) for seat in inner]
        if face == FLOOR:
            # The torque lifts one end of the walls off the floor.
            lift = 1000 * self.interior.torque / shell.outer.sides[0]
            pulls += [(placed(shell.cavity.middle, 0, shell.cavity.at(end)), lift) for end in SIDES[:2]]
            sunk = self.screw.head_height + _HEAD_ROOM
        dowels, inward = 4 if face in SIDES else 2 if own else 0, outward_of((face[0], -face[1]))
        return Joint(_NAMES[face], inward, shell.thickness[face], lines, pulls, 4, max(shears), dowels, sunk)


def _frame(plate: Block, face: Face) -> Axis:
    """A plate lies flat in its own frame, from z = 0 to its thickness."""
    index, way = face if face in SIDES else LID
    return Axis(placed(ORIGIN, index, plate.at((index, -way))), outward_of((index, way)))
