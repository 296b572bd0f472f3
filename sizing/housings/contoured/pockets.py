"""The blind pocket that holds a bearing in a shell's floor, and the seal behind it. In mm and N."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.results import Check
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.bearings.mounting import flange_check
from gearwright.sizing.elements.bearings.seals import Seal, shaft_seal
from gearwright.sizing.housings.contoured.nose import Nose, size_nose
from gearwright.sizing.housings.interior import BearingSeat
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.plan import Side, circle, in_plan
from gearwright.sizing.parts.shapes import Bore, Holes, Pad, Shape, Step, Turned

_RELIEF = 2.0  # behind what turns
_SPIGOT = 4.0
_WORTH_HOLLOWING = 10.0
_BESIDE_RING, _INTO_RELIEF = 2.0, 1.5  # how far an oilway reaches past the outer ring, outwards and inwards


@dataclass(frozen=True)
class BearingPocket:
    """A seat in a boss of `radius`, whose end is `end` thick. Depths count from the floor's inner face."""

    seat: BearingSeat
    radius: float
    end: float
    seal: Seal | None
    lip: float = 3.0
    """The metal behind its seal."""
    spigot: bool = False
    """Whether the boss of its seal centres the housing in a flange. It then stands on its shell's Z."""
    nose: Nose | None = None
    feed: complex = 0j
    """The way up in the plan, if holes beside the outer ring lead oil behind the bearing and away."""
    rigid: ClassVar[float] = 0.6
    """The share of its radius that does not bend with its ribs."""

    @property
    def center(self) -> complex:
        """In the plan."""
        return in_plan(self.seat.axis.origin)

    @property
    def shoulder(self) -> float:
        """The depth of the face that stops the outer ring."""
        return round(self.seat.depth + self.seat.end_float, 6)

    @property
    def bottom(self) -> float:
        """The depth of the relief behind that."""
        turning = self.shoulder if self.seal else max(self.shoulder, self.seat.shaft_end)
        return float(math.ceil(turning + _RELIEF - 0.5))

    @property
    def opening(self) -> float:
        """The radius that it cuts in the floor's inner face."""
        return self.seat.bore / 2 + _BESIDE_RING * bool(self.feed)

    def oilways(self, side: Side, floor: float, ribs: float) -> Shape:
        """Splash that runs down the floor drops into the upper hole, and the lower one drains the pocket."""
        if not self.feed:
            return ()
        diameter = float(math.ceil(self.opening - self.seat.bearing.outer_ring_bore / 2 + _INTO_RELIEF))
        mouths = (self.center + way * self.feed * (self.opening - diameter / 2) for way in (1, -1))
        points = tuple(side.point(each, floor) for each in mouths)
        hollow = self._hollow(ribs)
        depth = self._back(ribs) - hollow + 2 if hollow else self.bottom - 0.2
        return (Holes(points, Z, diameter, depth, "oil feed and drain"),)

    def top(self, ribs: float) -> float:
        """The depth of its boss's end, beside ribs that reach so far."""
        least = ribs + _SPIGOT * self.spigot
        return max(self.bottom + self.lip + self.seal.width, least) if self.seal else ribs

    def seal_boss(self, side: Side, floor: float, ribs: float) -> Shape:
        """What stands above the ribs, on a floor whose inner face is at that height."""
        if self.nose:
            outline = side.outline([circle(self.center, self.nose.radius)])
            return (Pad(outline, floor + ribs, floor + self.top(ribs) + self.nose.length, "nose"),)
        if not self.seal or self.top(ribs) == ribs:
            return ()
        diameter = min(math.ceil(self.seal.outside_diameter + 2 * self.end), 2 * self.radius)
        if self.spigot:
            spigot = Step(
                math.floor(self.seat.bore),
                self.top(ribs) - ribs,
                "spigot",
                "h7",
                chamfer=0.5,
                role="locating",
            )
            return (Turned((spigot,), floor + ribs),)
        return (
            Pad(
                side.outline([circle(self.center, diameter / 2)]),
                floor + ribs,
                floor + self.top(ribs),
                "boss",
            ),
        )

    def _back(self, ribs: float) -> float:
        """The depth at which it is closed, but for a shaft's hole."""
        return self.top(ribs) - self.seal.width - self.lip if self.seal else ribs - self.end

    def _hollow(self, ribs: float) -> float:
        """The length for which a tall boss is turned out behind the ledge that stops the outer ring."""
        length = math.floor(self._back(ribs) - self.shoulder - self.end)
        return float(length) if length >= _WORTH_HOLLOWING and self._back(ribs) <= ribs - self.end else 0.0

    def bores(self, side: Side, floor: float, ribs: float) -> Shape:
        """In a shell whose floor's inner face is at the height `floor`."""
        bearing, top = self.seat.bearing, self.top(ribs)
        label = f"bearing {bearing.designation}"
        seat = Step(
            self.seat.bore,
            self.shoulder,
            label,
            "H7",
            chamfer=0.5,
            role="bearing seat",
        )
        bottom = self._back(ribs)
        hollow = self._hollow(ribs)
        steps = [
            seat,
            Step(bearing.outer_ring_bore, round(bottom - self.shoulder - hollow, 6), "clears the inner ring"),
            *[Step(self.seat.bore - 1, hollow, "lightening")] * (hollow > 0),
        ]
        if not self.seal:
            return (Bore(tuple(steps), side.point(self.center, floor)),)
        steps.append(
            Step(
                math.floor(min((self.seal.shaft + self.seal.outside_diameter) / 2, steps[1].diameter - 1)),
                self.lip,
            )
        )
        sealing = Step(
            self.seal.outside_diameter, self.seal.width, "seal", "H8", chamfer=0.5, role="seal seat"
        )
        return (
            Bore(tuple(steps), side.point(self.center, floor)),
            Bore((sealing,), side.point(self.center, floor + top), DOWN),
            *(self.nose.cuts(side.point(self.center, floor + top + self.nose.length)) if self.nose else ()),
        )

    def bending_check(self, made_of: Material, min_safety: float) -> Check:
        """Of the ledge that takes the bearing's thrust."""
        arm = self.radius - (self.seat.bore + self.seat.bearing.outer_ring_bore) / 4
        return flange_check(
            self.seat.axial_force * arm / (math.pi * self.seat.bore), self.end, made_of, min_safety
        )


def bearing_pocket(
    seat: BearingSeat, wall: float, keys: HousingKeys, min_safety: float, *, fed: bool = False
) -> BearingPocket:
    """In a boss that is thicker round a larger bearing, and round the oilways of one that is `fed`."""
    seal = (
        shaft_seal(seat.seal_diameter, seat.speed, keys.max_oil_temperature) if seat.seal_diameter else None
    )
    widest = max(seat.bore, seal.outside_diameter if seal else 0)
    across = max(
        widest + 2 * max(wall, 0.06 * widest + 1.5), fed * (seat.bore + 2 * (_BESIDE_RING + keys.min_wall))
    )
    pocket = BearingPocket(
        seat, math.ceil(across) / 2, wall, seal, keys.min_wall, feed=fed * in_plan(keys.up)
    )
    if not (seal and seat.bell):
        return pocket
    nose = size_nose(seal.outside_diameter, seat.bell, material(keys.material), keys.min_wall, min_safety)
    return replace(pocket, radius=max(pocket.radius, nose.radius), nose=nose)
