"""The chains by which the shafts of coupled units are brought into line on their bed. In mm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gearwright.assemblies.chains.casing import Casing, Place
from gearwright.assemblies.chains.routes import Leg, links_of
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placement import axis_frame
from gearwright.sizing.drivetrain.space.axes import Axis, Z
from gearwright.sizing.housings.baseplate import adjustment
from gearwright.sizing.kinds.gearbox.coupled_units import MISALIGNMENT, Tandem
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.unit import Gearbox
from gearwright.sizing.parts.chains import Chain, Link
from gearwright.sizing.parts.linked_sizes import LinkedSize, SizeKind
from gearwright.sizing.parts.shapes import Vector

_EACH_WAY = round(MISALIGNMENT / 2**0.5 - 5e-4, 3)  # in height and sideways at once
_STEP = 0.025  # the thinnest shim, and what a dial gauge sets
_SCREWED = 0.25  # either way, that the play of their screws lets plates lie
_LEVEL = 0.02  # within which two ends are drawn level
_REMEDY = "The units cannot be brought into line. Build each as a gearbox, and use a flexible coupling"


@dataclass(frozen=True)
class _Bedded:
    """A unit in its `frame` on the bed, where it can be moved by `reach` either way."""

    number: int
    unit: Gearbox
    frame: Axis
    casing: Casing
    reach: float

    @property
    def on_shims(self) -> bool:
        """Whether it stands on feet, and not against an upright."""
        assert self.unit.housing.bedding
        return not self.unit.housing.bedding.upright

    def foot(self, height: bool) -> Place:
        """The face that it stands on if that gives its `height`, or else the axis of its first screw."""
        assert self.unit.housing.bedding
        point, face = self.frame.points(self.unit.housing.bedding.points)[0], height and self.on_shims
        name = f"the {'feet' if face else 'first screw'} of unit {self.number}"
        return Place(self.casing.drilled_at(point), point, name, not face)

    def links(self, stack: Stack, height: bool, shaft: GearShaft) -> list[Link]:
        """From its foot to the axis of a shaft, at the bearing that is nearest to the coupling."""
        line, foot = Stack(axis_frame(self.frame) @ axis_frame(shaft.axis)), self.foot(height)
        seat = self.casing.seat(line, shaft.supports[shaft.ends[0].way > 0].middle, f"shaft-{shaft.number}")
        if route := seat and self.casing.route(stack, foot, seat[0]):
            return list(_links(stack, route))
        # No dowel or spigot fixes its foot to that bearing this way.
        length = stack.height(line.point(0.0)) - stack.height(foot.point)
        feature = f"from {foot.name} to shaft-{shaft.number}, as its plates are screwed together"
        size = LinkedSize(feature, round(abs(length), 6), (-_SCREWED, _SCREWED), "centres")
        return [Link(f"unit {self.number}", size, 1 if length >= 0 else -1, bought=True)]


def alignment_chains(record: Tandem, bed: Instance, pieces: Sequence[Sequence[Instance]]) -> Iterator[Chain]:
    """At each coupling, how far the driving shaft lies above and beside the driven one.

    `pieces` are those of each unit, on the bed. The last unit is fixed, and each other is set to the next.
    """
    units = [
        _Bedded(number, unit, frame, Casing([each for each in own if each.part.of_housing]), reach)
        for number, (unit, frame, own) in enumerate(zip(record.units, record.frames, pieces, strict=True), 1)
        for reach in [adjustment(len(record.units) - number)]
    ]
    for driver, driven in pairwise(units):
        shaft = driver.unit.shafts[-1]
        along = driver.frame.vector(shaft.axis.direction)
        x, y, z = np.abs(np.cross(along, Z)).tolist()
        for name, way in (("height", Z), ("side", (x, y, z))):
            yield _chain(f"coupling-{shaft.number}.alignment.{name}", (way, along), bed, driver, driven)


def _chain(name: str, ways: tuple[Vector, Vector], bed: Instance, driver: _Bedded, driven: _Bedded) -> Chain:
    shaft, height = driver.unit.shafts[-1], ways[0] == Z
    stack = Stack(axis_frame(Axis(driver.frame.shifted(shaft.axis.origin).origin, *ways)))
    ends = []
    for each in (driven, driver):
        foot, shims = each.foot(height), each.reach * (height and each.on_shims)
        ends.append((stack.height(foot.point) - shims, foot, shims))
    (start, first, lower), (end, last, upper) = ends
    kind: SizeKind = "centres" if first.is_axis or last.is_axis else "length"
    across = Leg(bed, start, end, (first.name, last.name), kind=kind)
    into = driven.links(stack, height, driven.unit.shafts[0])
    links = [
        *(replace(link, sign=1 if link.sign < 0 else -1) for link in into[::-1]),
        *([replace(_setting(driven, lower), sign=-1, step=0.0)] if driven.reach else []),
        *_links(stack, [across]),
        _setting(driver, upper),
        *driver.links(stack, height, shaft),
    ]
    return Chain(name, tuple(links), -_EACH_WAY, _EACH_WAY, remedy=_REMEDY)


def _setting(unit: _Bedded, shims: float) -> Link:
    """The `shims` under a unit, or with none how far it is moved before it is screwed down."""
    limits = -unit.reach, unit.reach
    size = (
        LinkedSize("under each foot", shims, limits)
        if shims
        else LinkedSize("moved before it is screwed down", 0.0, limits, "offset")
    )
    return Link(f"unit {unit.number}", size, 1, _STEP, bought=True)


def _links(stack: Stack, route: Sequence[Leg]) -> Iterator[Link]:
    """A leg with no length still has two ends, which may miss each other."""
    for leg in route:
        level = stack.link(
            leg.piece, "{}, off {}".format(*leg.faces[::-1]), leg.start, leg.start, kind="offset"
        )
        yield from links_of(stack, [leg]) if abs(leg.end - leg.start) > _LEVEL else [level]
