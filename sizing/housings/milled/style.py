"""Sizes a milled housing: a style gives its blocks and joints, and all else is drilled here. In mm."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import ClassVar, get_args

from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import first_passing, held_or, room, worst_case
from gearwright.sizing.drivetrain.space.axes import DOWN, Axis
from gearwright.sizing.drivetrain.space.blocks import Block, bounds_of, gap
from gearwright.sizing.elements.joints.dowels import Dowel
from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.housings.covers import covering_step
from gearwright.sizing.housings.interior import BearingSeat
from gearwright.sizing.housings.keys import ScrewName
from gearwright.sizing.housings.milled import openings
from gearwright.sizing.housings.milled.boss import with_boss
from gearwright.sizing.housings.milled.drilling import Drilling, Site
from gearwright.sizing.housings.milled.flexure import flexures
from gearwright.sizing.housings.milled.joints import make_joint
from gearwright.sizing.housings.milled.shell import Blank, Joint, ShellStyle
from gearwright.sizing.housings.milled.steps import Joined, sealing_steps
from gearwright.sizing.housings.oil import block_sump, heat_balance, oil_bath
from gearwright.sizing.housings.rating import wall_findings
from gearwright.sizing.housings.style import Housing, Steps
from gearwright.sizing.parts.contours import rectangle
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Feature, Pad, Pocket, Shape

_BEYOND_SCREWS = 3.0  # from their heads to the shoulder of a shaft's end
_THICKER = (1.0, 1.3, 1.6, 2.0, 2.6, 3.3)  # times the least wall
_AT_SEATS = (0.0, 0.2, 0.25, 0.3, 0.35, 0.42, 0.5, 0.6, 0.75, 1.0)  # times the largest bore
_SPARE = (4.0, 8.0, 14.0, 22.0)
_CROWDED = ("dowel.count", "bolt.count", "layout.room")
_THINNER = "Use a smaller housing.min_wall or housing.screw, or the other housing.style"


class MilledStyle(ShellStyle):
    """A style of blocks that are screwed and dowelled together, with covers, feet and an oil bath."""

    any_train = True
    holds = ("passages",)
    notes: ClassVar[tuple[str, ...]]
    """For the sheet of each of its walls."""

    @abstractmethod
    def blank(self) -> Blank:
        """Its blocks round its `shell`, and the joints between them."""

    @abstractmethod
    def joining_steps(self, blank: Blank, joints: Mapping[str, Joined]) -> Steps:
        """How it closes round the shafts, up to its covers."""

    @abstractmethod
    def mates(self, name: str) -> tuple[str, ...]:
        """The parts whose seats are bored together with those of the part of that name."""

    def joining_findings(self) -> Findings:
        """What keeps it from closing round the shafts, if anything does."""
        return Findings()

    def size(self) -> Housing:
        """The housing with the thinnest wall, and then the smallest screws, that will do."""
        keys = self.keys
        keys.require_sound()
        *smaller, largest = held_or(keys.screw, get_args(ScrewName))
        least = 3 + math.hypot(*self.interior.cavity.sides) / 130
        names = [*(name for name in smaller if screw_size(name).diameter >= least), largest]
        walls = held_or(keys.wall, [float(math.ceil(self.wall * each)) for each in _THICKER])
        bore = max(seat.bore for seat in self.interior.seats)
        styles = (self.holding(wall=wall, screw=names[0]) for wall in walls)
        stiff = first_passing(
            _Walls(replace(style, at_seats=float(math.ceil(share * bore))))
            for style in styles
            for share in _AT_SEATS
        ).style
        trial = first_passing(_Trial(stiff.holding(screw=name)) for name in names)
        if any(each.code in _CROWDED and not each.ok for each in trial.findings.checks):
            roomier = (
                replace(stiff, spare=each).holding(screw=name) for each in _SPARE for name in names[:2]
            )
            trial = first_passing(chain([trial], map(_Trial, roomier)))
        return trial.housing()

    def shafts_along(self, index: int) -> list[str]:
        """Those along X, Y or Z that have a bearing in each of two walls."""
        return [f"shaft-{s.shaft}" for s in self.interior.seats if s.face == (index, 1) and not s.cartridge]

    def cartridges(self, blank: Blank) -> Iterator[tuple[BearingSeat, list[str], bool]]:
        """Each seat that has one, the parts that it lies in, and whether its gear passes its bore."""
        for seat in self.interior.seats:
            if seat.cartridge:
                parts = dict.fromkeys(block.name for block in blank.blocks_at(seat.axis.point(0.01)))
                yield seat, list(parts), seat.cartridge.gear.diameter < seat.bore - 0.5


class _Walls:
    """A housing's walls before they are drilled, and their stress and stiffness."""

    def __init__(self, style: MilledStyle, blank: Blank | None = None) -> None:
        self.style, made_of = style, style.material
        self.findings = wall_findings(
            [*flexures(blank or style.blank(), made_of, style.interior)], made_of, style.min_safety
        )


class _Trial:
    """A housing that is drilled for one size of screw. `findings` are those that another size could mend."""

    def __init__(self, style: MilledStyle) -> None:
        self.style, (self.blank, eye, mouth) = style, with_boss(style, style.blank())
        drilling = self.drilling = Drilling(style, self.blank)
        length, width, height = self.blank.shell.outer.sides
        area = (length * width + 2 * (length + width) * height) / 1e6  # m² of the four sides and the lid
        self.cooling, self.temperature, self.heat = heat_balance(
            style.keys, area, style.wall, style.interior.heat
        )
        shell = self.blank.shell
        sealed = 2 * (length + width) * len(self.blank.joints) + sum(4 * s.bore for s in style.interior.seats)
        fed = [each.seat.name for each in shell.closures if each.gallery]
        self.bath = oil_bath(
            style.interior, block_sump(shell.cavity, style.keys.up, shell.level), sealed, fed
        )
        openings.make_seats(drilling)
        self.consumables = self.bath.consumables
        if eye:
            drilling.take(Site("the lifting eye", ((eye.hole(mouth, DOWN), eye.size.diameter),)))
            self.consumables += (eye.consumable,)
        self.footing = openings.make_foot_holes(drilling)
        count = len(drilling.pieces)
        ports = openings.make_ports(drilling, self.cooling == "cooler")
        self.plugs = [each.name for each in drilling.pieces[count:]]
        self.joined: dict[str, Joined] = {}
        self.joints = {joint.name: self._joined(joint) for joint in self.blank.joints}
        joints = (each.findings.under(f"housing.{name}") for name, each in self.joints.items())
        least, where = drilling.least_room
        outside = room("housing.outside", round(least, 5), 0, where, _THINNER)
        self.findings = sum(joints, Findings()) + ports + outside

    def housing(self) -> Housing:
        """Its pieces, and all of its findings."""
        style, shell, drilling = self.style, self.blank.shell, self.drilling
        pieces = [
            style.made(
                name, tuple(self._features(name, frame)), *style.notes, frame=frame, mates=style.mates(name)
            )
            for name, frame in self.blank.frames.items()
        ]
        covers: dict[Shape, Part] = {}
        pieces += [piece for each in shell.closures for piece in each.pieces(style.material, covers)]
        block = bounds_of([*self.blank.blocks, *drilling.standing])
        sides = mm.each(dict(zip(("length", "width", "height"), block.sides, strict=True)))
        others = (
            worst_case([closure.cover.findings for closure in shell.closures]).under("covers")
            + shell.feet.rated(style, self.footing.points, style.min_safety).under("feet")
            + self.bath.findings
            + self.heat
            + _Walls(style, self.blank).findings
            + self._gap_findings()
        )
        findings = Findings(
            {"style": str(style.keys.style), "down": style.keys.down, "wall": mm(style.wall), **sides}
        ).under("housing")
        by_reach = sorted(shell.closures, key=lambda closure: closure.reach)
        return Housing(
            (*pieces, *drilling.pieces),
            block,
            findings + self.findings + style.joining_findings() + others.under("housing"),
            {"wall": style.wall, "screw": style.keys.screw, "cooling": self.cooling},
            self.footing,
            {each.seat.axis.direction: float(math.ceil(each.reach + _BEYOND_SCREWS)) for each in by_reach},
            self._steps(),
            temperature=self.temperature,
            consumables=self.consumables,
            dry=self.bath.dry,
        )

    def _gap_findings(self) -> Findings:
        closures, least = self.blank.shell.closures, self.style.keys.min_wall
        walls = [(each.cover.least_wall, f"in cover-{each.seat.name}") for each in closures]
        seats = self.style.interior.seats
        for seat in (seat for seat in seats if seat.cartridge):
            walls.append(((seat.bore - seat.bearing.outside_diameter) / 2, f"in cartridge-{seat.name}"))
        (wall, thinnest), (tool, tightest) = min(self.drilling.least_wall, *walls), self.drilling.least_tool
        remedy = "Use a smaller housing.tool_diameter"
        checks = (
            Check("least_wall", mm(round(wall, 5)), least, "min", thinnest, _THINNER, code="housing.wall"),
            Check("tool_gap", mm(round(tool, 5)), 0, "min", tightest, remedy, code="housing.tool_room"),
        )
        return Findings({"least_wall": mm(wall)}, checks)

    def _features(self, name: str, frame: Axis) -> Iterator[Feature]:
        """A part's blocks, less the cavity and its holes, in its own frame."""

        def prism(block: Block) -> tuple[tuple[Corner, ...], float, float]:
            corners = zip(frame.own_point(block.low), frame.own_point(block.high), strict=True)
            x, y, z = (sorted(pair) for pair in corners)
            return rectangle(x[0], x[1], y[0], y[1], block.radius), z[0], z[1]

        cavity, blocks = self.blank.shell.cavity, [block for block in self.blank.blocks if block.name == name]
        yield from (Pad(*prism(block)) for block in blocks)
        if any(gap(cavity, block) < 0 for block in blocks):
            whole = bounds_of(blocks)
            pocket = cavity.spanning(2, max(cavity.low[2], whole.low[2]), min(cavity.high[2], whole.high[2]))
            yield Pocket(*prism(pocket), "cavity", houses=True)
        for holes, mouths in self.drilling.holes[name].items():
            direction = frame.own_vector(holes.direction)
            yield replace(holes, mouths=tuple(map(frame.own_point, mouths)), direction=direction)

    def _joined(self, joint: Joint) -> Screwed:
        """Drills a joint, and notes its pieces for the steps."""
        count = len(self.drilling.pieces)
        screws, pieces = make_joint(self.drilling, joint), self.drilling.pieces[count:]
        dowels = {
            each.name: self.blank.blocks_at(each.frame.point(0.01))[0].name
            for each in pieces
            if isinstance(each.item, Dowel)
        }
        names = tuple(each.name for each in pieces if each.name not in dowels)
        self.joined[joint.name] = Joined(screws.tightening_torque, names, dowels)
        return screws

    def _steps(self) -> Steps:
        closures, first = self.blank.shell.closures, next(iter(self.blank.frames))
        steps = self.style.joining_steps(self.blank, self.joined)
        sealing = sealing_steps(closures, self.plugs, first, self.style.keys.down, self.bath.litres)
        return steps._replace(covering=(covering_step(closures, first),), sealing=sealing)
