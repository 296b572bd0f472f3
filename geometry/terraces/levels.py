"""Between which heights a shape has material, over each patch of its plan."""

import operator
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from gearwright.geometry.terraces.plan import SAME, IrregularError, signed_area
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.bodies import Prism, Revolution, bodies_of
from gearwright.sizing.parts.outlines import Vertex, belt_outline

_DECIMALS = 8  # of a height, so that two sums for it are equal


class Level(NamedTuple):
    """A flat; or a cone about (x, y), whose `low` and `high` rims have those radii. All in mm."""

    low: float
    high: float
    x: float = 0.0
    y: float = 0.0
    low_radius: float = 0.0
    high_radius: float = 0.0

    @property
    def is_flat(self) -> bool:
        return self.low == self.high

    @property
    def center(self) -> complex:
        return complex(self.x, self.y)

    @property
    def flare(self) -> float:
        """How much a cone's radius grows for each mm of height."""
        return (self.high_radius - self.low_radius) / (self.high - self.low)

    def height(self, point: complex) -> float:
        """Over a point; exactly that of a rim, if it is on one."""
        if self.low == self.high or abs((radius := abs(point - self.center)) - self.low_radius) < SAME:
            return self.low
        if abs(radius - self.high_radius) < SAME:
            return self.high
        return self.low + (radius - self.low_radius) / self.flare


# Levels from the lowest up. Material lies between the first and the second, the third and the fourth...
Stack = tuple[Level, ...]


def flat(height: float) -> Level:
    """The level at a height."""
    height = round(height, _DECIMALS)
    return Level(height, height)


def is_terraced(feature: shapes.Feature) -> bool:
    """Whether it has only walls along Z, flats square to that, and cones without a point."""
    if isinstance(feature, shapes.Bore | shapes.Holes) and any(feature.direction[:2]):
        return False
    if isinstance(feature, shapes.Bore | shapes.Holes | shapes.Turned):
        sides = (side for body in bodies_of(feature)[:1] for side in pairwise(body.outline))
        return not any(
            one.bulge or (one.x != other.x and bool(one.y) != bool(other.y)) for one, other in sides
        )
    return isinstance(feature, shapes.Pad | shapes.Pocket)


def combined(one: Stack, other: Stack, keeps: Callable[[bool, bool], bool]) -> Stack:
    """The material that `keeps` chooses, by whether each stack has some there."""
    found: list[Level] = []
    in_one, in_other, below = False, False, float("-inf")
    for level in sorted({*one, *other}):
        if level.low < below:
            raise IrregularError("a cone passes through another level")
        in_one ^= one.count(level) % 2 == 1  # A level that comes twice bounds nothing.
        in_other ^= other.count(level) % 2 == 1
        below = level.high
        if keeps(in_one, in_other) != len(found) % 2:
            found.append(level)
    return tuple(found)


class Columns:
    """A shape's `outlines` in plan, and the stack over any patch between them."""

    def __init__(self, shape: shapes.Shape) -> None:
        self.outlines: list[list[Vertex]] = []
        # For each outline: the number of its body, whether that adds material, and its stack just inside.
        self._layers: list[tuple[int, bool, Stack]] = []
        self._stacks: dict[frozenset[int], Stack] = {}
        bodies = [(body, shapes.adds_material(each)) for each in shape for body in bodies_of(each)]
        for number, (body, adds) in enumerate(bodies):
            for outline, stack in _slab(body) if isinstance(body, Prism) else _rings(body):
                self.outlines.append(outline)
                self._layers.append((number, adds, stack))

    def stack(self, inside: frozenset[int]) -> Stack:
        """Over the patch that lies inside those outlines, and no others."""
        if inside not in self._stacks:
            innermost = {layer[0]: layer for layer in map(self._layers.__getitem__, sorted(inside))}
            stack: Stack = ()
            for _, adds, own in innermost.values():
                stack = combined(stack, own, operator.or_ if adds else operator.gt)
            self._stacks[inside] = stack
        return self._stacks[inside]


def _slab(body: Prism) -> Iterator[tuple[list[Vertex], Stack]]:
    if body.height <= 0 or signed_area(body.outline) <= 0:
        raise IrregularError("a prism is inside out")
    yield [*body.outline], (flat(body.start[2]), flat(body.start[2] + body.height))


def _rings(body: Revolution) -> Iterator[tuple[list[Vertex], Stack]]:
    """Its circles from the outside in. A line across each cone, towards +X, is where that has its seam."""
    (x, y, base), sense = body.start, 1 if body.direction[2] > 0 else -1
    corners = [(round(each.y, _DECIMALS), base + sense * each.x) for each in body.outline]
    for outer, inner in pairwise(sorted({radius for radius, _ in corners}, reverse=True)):
        stack = []
        for (radius, z), (next_radius, next_z) in map(sorted, pairwise([*corners, corners[0]])):
            if radius <= inner and next_radius >= outer:
                (low, low_radius), (high, high_radius) = sorted(
                    [(flat(z).low, radius), (flat(next_z).low, next_radius)]
                )
                if low == high:
                    stack.append(flat(low))
                elif (radius, next_radius) == (inner, outer):
                    stack.append(Level(low, high, x, y, low_radius, high_radius))
                    yield [Vertex(x + inner, y), Vertex(x + outer, y)], ()
                else:
                    raise IrregularError("a cone overhangs a step")
        yield belt_outline([shapes.Corner(x, y, outer)]), tuple(sorted(stack))
