"""A flanged tube on Z, whose dowels carry the torque and whose screws carry the bending. In mm and N·m."""

import math
from dataclasses import dataclass
from functools import cached_property

from gearwright.sizing.core.quantities import mm, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import first_passing, room
from gearwright.sizing.drivetrain.space.axes import DOWN, UPRIGHT, Axis
from gearwright.sizing.drivetrain.space.blocks import bounds
from gearwright.sizing.elements.joints.fastening import SCREW_SIZES, choose_dowel, rate_screw
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_size
from gearwright.sizing.elements.shafts.strength import section_safety
from gearwright.sizing.housings.fasteners import Fasteners, Piece
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.necked.eye import Band
from gearwright.sizing.housings.style import Housing, Steps, Style
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.fitting import FittingStep, Move
from gearwright.sizing.parts.shapes import Bore, Shape, Step, Turned

_SCREW_ANGLES = (0, 120, 240)
_DOWEL_ANGLES = (40, 80, 160, 200, 280, 320)
_FILLET = 1.0
_DEEPEST = 5  # diameters of a bore that is made from one end
_OFF_CENTER = 15.0  # of the eye from the centre of mass, along the neck
_NOTE = "Finish both faces on a mandrel. Drill and ream each flange from its own face, true to the bore."


@dataclass(frozen=True)
class Flange:
    """The round face at each end of the neck, with a `bore` for the shaft."""

    diameter: float
    bore: float
    fasteners: Fasteners

    @property
    def findings(self) -> Findings:
        """Of its screws and dowels."""
        return self.fasteners.findings


@dataclass(frozen=True)
class Neck:
    """Its `flange` does not depend on its length, so the cases at its ends can be sized first."""

    style: Style[HousingKeys]
    bore: float

    @cached_property
    def flange(self) -> Flange:
        """The joint at each end, with the smallest screws that will do."""
        sizes = [screw_size(name) for name in SCREW_SIZES]
        return first_passing(self._flange(size, spread) for spread in (0, 3, 6, 10, 16, 24) for size in sizes)

    def size(self, start: float, end: float, band: Band | None = None) -> Housing:
        """The tube between two heights, with its fasteners and any lifting eye."""
        flange, (diameter, safety), frame, length = self.flange, self._tube, UPRIGHT.at(start), end - start
        fasteners, screws, far = flange.fasteners, flange.fasteners.screws, Axis(UPRIGHT.point(length), DOWN)
        rim, tube = Step(flange.diameter, screws.grip, "flange", chamfer=0.5), length - 2 * screws.grip
        # No boring bar reaches through a long neck, so it is bored from both ends.
        ends = (UPRIGHT, far) if length > _DEEPEST * self.bore else (UPRIGHT,)
        # The bore is the datum of the faces and the dowels, which line up the shaft's bushes.
        bore = Step(self.bore, length / len(ends), "for a mandrel", "H8", role="hub bore")
        bores = (Bore((bore,), each.origin, each.direction) for each in ends)
        holes: Shape = (*bores, *fasteners.clearance_holes(UPRIGHT), *fasteners.clearance_holes(far))
        texts = "von Mises, bending and torsion", "Use a stronger housing material"
        check = Check("tube_safety", pure(safety), self.style.min_safety, "min", *texts, code="housing.yield")
        findings = (Findings({check.name: check.value}, (check,)) + flange.findings).under("neck")

        needed, lengths, eyes = self._travel + screws.screw.size.head_height + 2, [tube], []
        if band:
            wanted = band.center[2] - start - screws.grip - band.step.length / 2
            before = round(max(min(wanted, tube - band.step.length - needed), needed))
            lengths, height = (
                [before, tube - band.step.length - before],
                screws.grip + before + band.step.length / 2,
            )
            holes, eyes = (*holes, band.hole(height)), [band.piece(start + height)]
            texts = "from the eye to the centre of mass, along the neck", "Use a longer crank"
            off = Check(
                "lifting.offset", mm(abs(wanted - before)), _OFF_CENTER, "max", *texts, code="housing.balance"
            )
            findings += Findings({off.name: off.value}, (off,))
        method = "gap to put in a screw beside the neck's flanges"
        findings += room("neck_screws", min(lengths), needed - 0.5, method, "Use a longer crank")
        first, *rest = (Step(diameter, max(each, 3), fillet=_FILLET) for each in lengths)
        steps = (rim, first, *([band.step] if band else []), *rest, rim)
        neck = self.style.made("neck", (Turned(steps), *holes), _NOTE, frame=frame)
        front, rear = (
            fasteners.pieces("neck-front", frame),
            fasteners.pieces("neck-rear", frame.carrying(far)),
        )
        block = bounds(frame.cylinder("", 0, length, flange.diameter))
        return Housing((neck, *front, *rear, *eyes), block, findings, steps=self._steps(front, rear, eyes))

    def _steps(self, front: list[Piece], rear: list[Piece], eyes: list[Piece]) -> Steps:
        """Each screw and dowel comes in from the side, between the flanges."""
        screws, moves = self.flange.fasteners.screws, []
        for name, pieces, way in (("neck", front, -1), ("worm-case", rear, 1)):
            moves.append(Move((name,), "front-case", DOWN))
            for piece in pieces:
                (x, y, _), last = piece.frame.origin, (0.0, 0.0, way * self._travel)
                inward = -x / math.hypot(x, y), -y / math.hypot(x, y), 0.0
                moves.append(Move((piece.name,), "neck", inward, approach=(last,)))
        moves += [Move((eye.name,), "neck", eye.frame.vector((-1, 0, 0))) for eye in eyes]
        text = (
            "Lower the neck and then the worm's case over the central shaft, with the holes of each flange "
            "in line; any way round serves. From between the flanges, with a clamp, squeeze in their dowels "
            f"({self.flange.fasteners.dowels.pin.designation}), and tighten their screws "
            f"({screws.screw.designation}) to {screws.tightening_torque:.3g} N·m. The shaft must turn freely."
        )
        return Steps(closing=(FittingStep(text + " Screw in the lifting eye." * len(eyes), *moves),))

    @property
    def _travel(self) -> float:
        """Of a screw or a dowel into its hole."""
        return max(self.flange.fasteners.screws.screw.length, self.flange.fasteners.dowels.pin.length) + 1

    @cached_property
    def _tube(self) -> tuple[float, float]:
        """The least outside diameter that is strong enough, and its safety factor."""
        style = self.style
        loads, strength = (style.interior.moment, style.interior.torque), style.material.yield_strength
        diameters = (self.bore + 2 * style.keys.thin_wall + extra for extra in range(25))
        tubes = [(size, section_safety(*loads, size, self.bore, strength)) for size in diameters]
        return next((tube for tube in tubes if tube[1] >= style.min_safety), tubes[-1])

    def _flange(self, size: ScrewSize, spread: float) -> Flange:
        interior, made_of, least = self.style.interior, self.style.material, self.style.min_safety
        foot = self._tube[0] / 2 + _FILLET
        radius = math.ceil(foot + size.head_diameter / 2 + spread)
        while True:
            shear = 1000 * interior.torque / radius / len(_DOWEL_ANGLES)
            dowels = choose_dowel(shear, made_of, max(12, self.bore / 3), least)
            # A dowel that is thicker than the screws' heads must pass the tube's fillet too.
            if radius >= foot + dowels.pin.diameter / 2:
                break
            radius += 1
        tension = 2000 * interior.moment / radius / len(_SCREW_ANGLES)
        screws = rate_screw(size.name, dowels.seat_length, made_of, tension, least)
        screw_points = circle_points(2 * radius, _SCREW_ANGLES)
        dowel_points = circle_points(2 * radius, _DOWEL_ANGLES)
        diameter = 2 * radius + max(size.head_diameter + 1, dowels.pin.diameter + 7)
        return Flange(diameter, self.bore, Fasteners(screws, screw_points, dowels, dowel_points))
