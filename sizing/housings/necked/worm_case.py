"""Two halves that part on a worm's axis, so that worm and wheel go in together. In mm and N.

The wheel turns about Z in a bush of each half, and leaves the lower one through the flange. The worm lies
along X at +Y, between two covers. In its own frame each half lies below its joint face at z = 0.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.space.axes import DOWN, UPRIGHT, Axis, Envelope
from gearwright.sizing.drivetrain.space.blocks import Block
from gearwright.sizing.elements.bearings.cover import Cover, CoverDuty, size_cover
from gearwright.sizing.elements.joints.fastening import Doweled, Screwed, choose_dowel, choose_screw
from gearwright.sizing.housings.fasteners import Piece, dowel_pieces, screw_pieces
from gearwright.sizing.housings.interior import BushSeat
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.necked.floors import Floor, bush_step, size_floor, sleeve
from gearwright.sizing.housings.necked.neck import Flange
from gearwright.sizing.housings.style import Housing, Steps, Style
from gearwright.sizing.parts.contours import CUTTER_RADIUS, polar, rectangle, valley
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.shapes import Bore, Corner, Feature, Pad, Pocket, Shape, Step, Turned, Vector

SPIGOT_FACED = (-0.8, 1.5)  # what the fitter may make of the open cover's spigot
_SPIGOT = 3.0  # of each cover, at least
_LEAST_METAL = 2.0  # between a screw's hole and a bore
_LEAST_POCKET_RADIUS = 52.0  # leaves the rim long enough for its screws and dowels
_LUG_REACH = 12.0
_LUG_ANGLE = 17.0  # degrees from a lug's middle to where its rounded foot has ended, at most
_NOTE = (
    "Finish the joint face, the bush's seat and the joint's dowel holes in one setting. Then dowel and "
    "screw the case and its cover together, bore the worm's seats in one line, and face their ends."
)


@dataclass(frozen=True)
class BearingBlock:
    """The square block that holds the worm's bearings between its `inner_face` and its `end_face`.

    Those, and the `reach` of the whole housing, count from the worm's middle. The radii are the pockets'.
    """

    inner_face: float
    end_face: float
    half_side: float
    worm_radius: float
    wheel_radius: float
    reach: float
    cover: Cover


@dataclass(frozen=True)
class WormCase:
    """The `wheel` and its `hub` turn between the bushes `lower` and `upper`."""

    style: Style[HousingKeys]
    flange: Flange
    lower: BushSeat
    upper: BushSeat
    worm: Envelope
    wheel: Envelope
    hub: Envelope

    def _bearing_block(self) -> BearingBlock:
        style, worm, wheel = self.style, self.worm, self.wheel
        seat, wall, clearance = style.interior.seats[0], style.keys.thin_wall, style.interior.clearance
        bearing, distance, inner = seat.bearing, worm.start[1], abs(seat.axis.origin[0])

        def cover_of(spigot: float) -> Cover:
            duty = CoverDuty(bearing, spigot, _SPIGOT - 1, seat.axial_force, seat.bore)
            return size_cover(duty, style.material, _LEAST_METAL, style.min_safety)

        worm_radius = math.ceil(max(worm.diameter / 2 + clearance, seat.bore / 2 + 1))
        half = math.ceil(
            max(worm_radius + wall, cover_of(_SPIGOT).half_side, wheel.length / 2 + 2 * wall + 4)
        )
        wheel_radius = max(math.ceil(wheel.diameter / 2 + clearance), _LEAST_POCKET_RADIUS)
        # The cover and the rounded corner beside it must stand outside the wheel's wall.
        outside = _clear_of(wheel_radius + wall + CUTTER_RADIUS + 1, distance - half) - CUTTER_RADIUS
        end = math.ceil(max(inner + bearing.width + _SPIGOT, outside))
        cover = cover_of(round(end - inner - bearing.width - seat.end_float, 6))
        reach = max(end + cover.thickness + cover.screws.screw.size.head_height, wheel_radius + _LUG_REACH)
        return BearingBlock(inner, end, half, worm_radius, wheel_radius, reach, cover)

    def size(self) -> Housing:
        """The halves and the covers, joined against the forces on their seats."""
        style, upper, block = self.style, self.upper, self._bearing_block()
        seat, made_of, least = style.interior.seats[0], style.material, style.min_safety
        wall, seats, moments = style.keys.thin_wall, (self.lower, upper), (1000 * style.interior.moment, 0.0)
        (_, distance, plane), half = seat.axis.origin, block.half_side
        bosses = [self._relief(each).diameter / 2 + wall + 1 for each in seats]
        bosses[0] = max(bosses[0], self.flange.diameter / 2)
        floors = [
            size_floor(style, each, boss, block.wheel_radius, self._inset(each), moment)
            for each, boss, moment in zip(seats, bosses, moments, strict=True)
        ]
        depths = [self._pocket_depth + floor.outer for floor in floors]
        # The wheel's thrust lifts the upper half; the worm's bearings lift and wedge it at the block.
        rim_screws = choose_screw(depths[1], made_of, upper.axial_force / 3, least)
        block_screws = choose_screw(half, made_of, max(abs(z) + abs(y) / 2 for _, y, z in seat.forces), least)
        dowels = choose_dowel(upper.radial_force / 2, made_of, min(depths) - 3, least)

        size, cover = block_screws.screw.size, block.cover
        taken = max(seat.bore / 2, cover.points[0][0] + cover.screws.screw.size.diameter / 2)
        line = distance + math.ceil(taken + _LEAST_METAL + size.clearance_hole / 2)
        top = max(line + size.head_diameter / 2 + 0.5, distance + half + 4)
        block_points = [(side * (block.inner_face + block.end_face) / 2, line, 0.0) for side in (1, -1)]
        (case, lugs), (lid, _) = (self._outside(block, top, rim_screws, dowels, depth) for depth in depths)
        rim_points, dowel_points = lugs[::2], lugs[1::2]
        inside = (*self._inside(block, top), dowels.holes(dowel_points, DOWN))
        (boss, through), (dome, bore, roof) = self._boss(2 * bosses[0], half), self._dome(2 * bosses[1])
        case, lid = (*case, *self._thickening(floors[0]), boss), (*lid, *self._thickening(floors[1]), dome)
        tapped = (
            rim_screws.tapped_holes(rim_points, DOWN, depths[0]),
            block_screws.tapped_holes(block_points, DOWN),
        )
        clear = rim_screws.clearance_holes(rim_points, DOWN), block_screws.clearance_holes(block_points, DOWN)

        split, turned_over = UPRIGHT.at(plane), Axis((0, 0, plane), DOWN, (-1, 0, 0))
        pins, covers = dowel_pieces("cover-dowel", dowels, dowel_points, split), list(self._covers(block))
        screws = screw_pieces("rim-screw", rim_screws, rim_points, split)
        screws += screw_pieces("block-screw", block_screws, block_points, split)
        pieces = (
            style.made(
                "worm-case", (*case, *inside, *through, *tapped), _NOTE, frame=split, mates=("worm-cover",)
            ),
            style.made(
                "worm-cover", (*lid, *inside, bore, *clear), _NOTE, frame=turned_over, mates=("worm-case",)
            ),
            *screws,
            *pins,
            *covers,
        )
        in_order = [*(each.name for each in pins), "worm-cover", *(each.name for each in screws)]
        closing = (
            FittingStep(
                f"Fit the dowels ({dowels.pin.designation}) and the cover. Tighten the three screws in the "
                f"rim ({rim_screws.screw.designation}) to {rim_screws.tightening_torque:.3g} N·m, and the "
                f"two beside the worm ({block_screws.screw.designation}) to "
                f"{block_screws.tightening_torque:.3g} N·m.",
                *one_by_one(in_order, "worm-case", DOWN),
            ),
            FittingStep(
                "Fit the closed cap. Hold the open one home over the hexagon, turn the worm, and measure the "
                "gap under its flange with feelers. Face that and 0.02 to 0.06 mm more off its spigot, for "
                f"end float, and fit it. Tighten the caps' screws ({cover.screws.screw.designation}) "
                f"to {cover.screws.tightening_torque:.3g} N·m.",
                *(Move((each.name,), "worm-case", each.frame.outward(-1)) for each in covers),
            ),
        )
        own = rim_screws.findings.under("rim_screws") + block_screws.findings.under("block_screws")
        own += dowels.findings.under("dowels") + roof.findings.under("dome")
        own += floors[0].findings.under("front") + floors[1].findings.under("rear")
        findings = (cover.findings + Findings({"bending_safety": cover.bending_safety})).under("cap")
        findings += own.under("worm_case")
        low = -block.reach, -block.wheel_radius - _LUG_REACH, plane + boss.start
        high = block.reach, top, plane + max(-dome.start, half + size.head_height)
        return Housing(pieces, Block("", low, high), findings, steps=Steps(closing=closing))

    @property
    def _pocket_depth(self) -> float:
        return math.ceil(self.wheel.length / 2 + self.style.interior.clearance)

    def _inset(self, seat: BushSeat) -> float:
        return self._relief(seat).length - self._pocket_depth

    def _thickening(self, floor: Floor) -> Shape:
        disc = Pad((Corner(0, 0, floor.step),), -self._pocket_depth - floor.inner, 0, "floor")
        return (disc,) if floor.inner > floor.outer else ()

    def _outside(
        self, block: BearingBlock, top: float, screws: Screwed, dowels: Doweled, depth: float
    ) -> tuple[Shape, list[Vector]]:
        """Either half, as far as y = `top`, and the centres of the lugs on its rim."""
        end, foot = block.end_face, self.worm.start[1] - block.half_side
        corners = Corner(end - 4, top - 4, 4), Corner(4 - end, top - 4, 4)
        rim = Corner(0, 0, block.wheel_radius + self.style.keys.thin_wall)
        # Where the block is the wider, the outline turns inwards to the rim and needs no cutter's radius.
        cutter = CUTTER_RADIUS if end < rim.radius else 0.0
        left, right = (Corner(side * (end + cutter), foot, -cutter) for side in (-1, 1))
        lugs = _lugs(rim, right, block.wheel_radius, screws, dowels)
        round_rim = (each for lug in lugs for each in (valley(rim, lug), lug, valley(lug, rim), rim))
        body = Pad((*corners, left, rim, *round_rim, right), -depth, 0, "body")
        raised = Pad((*corners, Corner(-end, foot), Corner(end, foot)), -block.half_side, 0, "worm's block")
        return (body, raised), [(lug.x, lug.y, 0.0) for lug in lugs]

    def _inside(self, block: BearingBlock, top: float) -> Iterator[Feature]:
        """Either half's pockets, its halves of the seats, and its holes for the covers' screws."""
        seat, inner, end = self.style.interior.seats[0], block.inner_face, block.end_face
        distance, radius = seat.axis.origin[1], block.worm_radius
        yield Pocket((Corner(0, 0, block.wheel_radius),), -self._pocket_depth, 0, "wheel's pocket")
        room = rectangle(-inner, inner, distance - radius, top - self.style.keys.thin_wall, CUTTER_RADIUS)
        yield Pocket(room, -radius, 0, "worm's pocket")
        bore = Step(seat.bore, end - inner + CUTTER_RADIUS, "bearing seat", "H7", role="bearing seat")
        for side in (1, -1):
            yield Bore((bore,), (side * end, distance, 0), (-side, 0, 0))
            mouths = [(side * end, distance + x, y) for x, y, _ in block.cover.points if y < 0]
            yield block.cover.screws.tapped_holes(mouths, (-side, 0, 0))

    def _boss(self, diameter: float, half_side: float) -> tuple[Turned, Shape]:
        """The lower half's, which ends in the flange; and the holes through it."""
        relief, fasteners = self._relief(self.lower), self.flange.fasteners
        # The flange's holes may end beside the hub, if they lie outside it.
        beside = fasteners.reach - fasteners.dowels.pin.diameter >= relief.diameter / 2 + _LEAST_METAL
        tapped = (self._pocket_depth if beside else relief.length) + fasteners.tapped_thickness
        face = math.ceil(max(relief.length + sleeve(self.lower), tapped, half_side + 1))
        bore = Bore((relief, bush_step(self.lower, round(face - relief.length, 9))), direction=DOWN)
        holes = fasteners.tapped_holes(Axis((0, 0, -face), DOWN))
        return Turned((Step(diameter, face, "boss"),), -face), (bore, *holes)

    def _dome(self, diameter: float) -> tuple[Turned, Bore, Floor]:
        """The upper half's, the seat in it, and the rating of its top."""
        seat, relief, tip = self.upper, self._relief(self.upper), sleeve(self.upper)
        boss = seat.bush.outside_diameter / 2 + self.style.keys.thin_wall + 1
        top = size_floor(self.style, seat, boss, diameter / 2, 0.0)
        steps = (
            Step(2 * boss, max(tip - top.inner, 2), fillet=1, chamfer=0.5),
            Step(diameter, relief.length + top.inner, chamfer=1),
        )
        height = round(sum(step.length for step in steps), 9)
        return (
            Turned(steps, -height),
            Bore((relief, bush_step(seat, height - relief.length)), direction=DOWN),
            top,
        )

    def _relief(self, seat: BushSeat) -> Step:
        """The room for the wheel's hub and the flange of a bush."""
        diameter = max(self.hub.diameter, seat.bush.flange_diameter) + 2 * self.style.interior.clearance
        depth = round(abs(seat.axis.origin[2] - self.worm.start[2]), 9)
        return Step(diameter, depth, "thrust face", role="shoulder")

    def _covers(self, block: BearingBlock) -> Iterator[Piece]:
        """Each is named as its seat is. Where the shaft passes out, a narrow gap keeps in the grease."""
        cover = block.cover
        for seat in self.style.interior.seats:
            frame, shape = seat.axis.at(block.end_face - abs(seat.axis.origin[0])), cover.shape
            if seat.seal_diameter:
                gap = Step(seat.seal_diameter + 0.5, cover.thickness + 1, "grease gap round the shaft")
                shape += (Bore((gap,), (0, 0, -1)),)
            yield self.style.made(seat.name, shape, frame=frame)
            yield from screw_pieces(f"{seat.name}-screw", cover.screws, cover.points, frame)


def _lugs(rim: Corner, notch: Corner, pocket_radius: float, screws: Screwed, dowels: Doweled) -> list[Corner]:
    """Screw, dowel, screw, dowel, screw: anticlockwise round the rim, from one side to the other."""
    reach = math.hypot(notch.x, notch.y)
    leaves = math.degrees(math.atan2(notch.y, notch.x) - math.acos((rim.radius - notch.radius) / reach))
    first = min(leaves - _LUG_ANGLE, 0)
    hole = max(screws.screw.size.clearance_hole, dowels.pin.diameter) / 2
    radius = max(hole + 2.5, screws.screw.size.head_diameter / 2 + 0.5)
    circle = math.ceil(pocket_radius + _LEAST_METAL + hole)
    return [polar(circle, 180 - first + index * (180 + 2 * first) / 4, radius) for index in range(5)]


def _clear_of(radius: float, height: float) -> float:
    """How far along a line at that height from a circle's centre the circle ends."""
    return math.sqrt(max(radius**2 - height**2, 0))
