"""The drills, reamers, taps and boring bars that make a part's round holes. Lengths are mm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from gearwright.sizing.parts.bodies import hole_steps
from gearwright.sizing.parts.process.cuts import HOLDER, Cut, Fault, side, size_text, too_slender
from gearwright.sizing.parts.process.metal import SKIN, Metal, Way, spokes, ways
from gearwright.sizing.parts.shapes import Bore, FaceRecess, Holes, Step, Vector
from gearwright.sizing.parts.surfaces import is_coaxial

# The most that each tool may cut, in its own diameters.
DRILL_DEPTH = 10
DRILL_REACH = 20  # on an extension, past whatever stands beside the hole
GUN_DRILL_DEPTH = 40
BORING_REACH = 7  # a carbide bar
GROOVE_DEPTH = 5  # widths of a groove in a face

TAP_RUN_OUT = 3  # pitches between the full thread's end and the drill's, as the short run-out of DIN 76-1

_LARGEST_REAMER = 20
_LARGEST_LONG_REAMER = 40  # with a taper shank, for a bore right through that no bar reaches along
_LARGEST_DRILL = 50
_BAR = 0.8  # of the bore that it works in
_NECKS = np.linspace(0.3, 0.99, 47)  # radii to try for the opening before a recess, over the recess's own


def thread_depth(holes: Holes) -> float:
    """How deep the full thread of tapped holes goes: all the way through, or short of the drill's depth.

    >>> thread_depth(Holes(((0, 0, 0),), (0, 0, 1), 5.0, 16, thread="M6"))
    13.0
    """
    major = hole_steps(holes)[-1].major_diameter
    pitch = major - holes.diameter if major else holes.diameter / 5  # A tap drill is one pitch undersize.
    return holes.depth if holes.through else round(holes.depth - TAP_RUN_OUT * pitch, 1)


def deepest_hole(diameter: float, *, through: bool = False, fitted: bool = False) -> float:
    """How far along a turned part's axis a hole can be made from one end.

    >>> deepest_hole(10), deepest_hole(10, through=True), round(deepest_hole(50, through=True, fitted=True))
    (100, 400, 280)
    """
    largest = (_LARGEST_LONG_REAMER if through else _LARGEST_REAMER) if fitted else _LARGEST_DRILL
    if diameter > largest:
        return BORING_REACH * _BAR * diameter
    return diameter * ((DRILL_REACH if fitted else GUN_DRILL_DEPTH) if through else DRILL_DEPTH)


@dataclass(frozen=True)
class _Round:
    """One step of one hole, from `start` along the axis through `mouth`."""

    step: Step
    mouth: Vector
    direction: Vector
    start: float

    @property
    def diameter(self) -> float:
        return min(self.step.diameter, self.step.end_diameter or self.step.diameter)

    @property
    def what(self) -> str:
        step = self.step
        size = step.thread or f"Ø{size_text(self.diameter)} {step.fit}".strip()
        return f"{size} ({step.label})" if step.label else size


def hole_cuts(metal: Metal, feature: Bore | Holes) -> Iterator[Cut]:
    """A cut for each step, and more where equal holes must be reached in different ways."""
    steps = feature.steps if isinstance(feature, Bore) else hole_steps(feature)
    mouths = (feature.start,) if isinstance(feature, Bore) else feature.mouths
    direction = side(feature.direction)
    if not mouths:
        return
    for step, start in zip(steps, accumulate((each.length for each in steps), initial=0.0), strict=False):
        if step.end_diameter and len(steps) > 1:  # A chamfer or a cone is made with the bore beside it.
            continue
        rounds = [_Round(step, mouth, direction, start) for mouth in mouths]
        counts: dict[Cut, int] = {}
        for hole, found in zip(rounds, _ways(metal, rounds, rounds[0].diameter / 2), strict=True):
            if found:
                cut = _cut(metal, hole, found)
                counts[cut] = counts.get(cut, 0) + 1
        for cut, count in counts.items():
            yield replace(cut, count=count, fault=cut.fault or _thread_fault(feature, step))


def recess_cut(metal: Metal, recess: FaceRecess) -> Iterator[Cut]:
    """A ring turned out of a face, by a tool that comes straight at it."""
    width, depth = (recess.outer_diameter - recess.inner_diameter) / 2, abs(recess.mouth - recess.floor)
    direction = side((0.0, 0.0, recess.mouth - recess.floor))
    radii = recess.inner_diameter / 2 + width * np.array([0.02, 0.5, 0.98])
    rays = metal.rays(radii[:, None, None] * spokes(direction), direction)
    what = f"recess Ø{size_text(recess.inner_diameter)} to Ø{size_text(recess.outer_diameter)}"
    fault = too_slender(what, "face-grooving tool", depth, width, GROOVE_DEPTH)
    if rays.filled[..., rays.middles > recess.mouth * direction[2]].any():
        fault = Fault("access", f"{what} lies under other material: open it to a face")
    yield Cut(what, "face-grooving tool", "round", (direction,), coaxial=True, fault=fault)


def _ways(metal: Metal, rounds: Sequence[_Round], tool_radius: float) -> list[list[Way]]:
    """For each of some equal holes, the ways of a tool of that radius."""
    first = rounds[0]
    radii = np.array([tool_radius / 2, tool_radius - SKIN, first.diameter / 2 + SKIN, tool_radius + HOLDER])
    mouths = np.array([hole.mouth for hole in rounds])
    rays = metal.rays(mouths[:, None, None] + radii[:, None, None] * spokes(first.direction), first.direction)
    found = []
    for mouth, (core, rim, wall, holder) in zip(mouths, np.asarray(rays.filled.any(axis=2)), strict=True):
        along = rays.middles - mouth @ first.direction - first.start
        within = (along > 0) & (along < first.step.length)
        found.append(ways(rays.edges, (core | rim) & ~within, wall & within, holder))
    return found


def _cut(metal: Metal, hole: _Round, found: list[Way]) -> Cut:
    step = hole.step
    open_ways = [way for way in found if way.clear]
    through = len(open_ways) == 2
    options = [(way, *_straight_tool(hole, way, through)) for way in open_ways]
    if all(fault for _, _, fault in options):
        options += [each for way in found if not way.clear for each in _recessing_tool(metal, hole, way.sign)]
    plain = through and not step.fit and not step.thread and abs(hole.direction[2]) == 1
    cut = Cut(hole.what, "", "round", (), coaxial=is_coaxial(hole.mouth, hole.direction), profile=plain)
    holds = step.role == "bearing seat" or (step.role == "locating" and hole.diameter > _LARGEST_REAMER)
    if holds and step.fit:
        cut = replace(cut, seat=through if hole.direction[2] else _is_half(metal, hole))
    if not options:
        text = f"{hole.what} lies behind an opening too small for a boring bar: open it from one end"
        return replace(cut, tool="boring bar", sides=(side(hole.direction, -1),), fault=Fault("access", text))
    good = [option for option in options if not option[2]] or options[:1]
    sides = tuple(side(hole.direction, way.sign) for way, _, _ in good)
    return replace(cut, tool=good[0][1], sides=sides, fault=good[0][2])


def _is_half(metal: Metal, hole: _Round) -> bool:
    """Whether it lies in a joint, and so has metal on one side alone."""
    middle = np.add(hole.mouth, np.multiply(hole.direction, hole.start + hole.step.length / 2))
    return bool(metal.holds(middle + (hole.diameter / 2 + SKIN) * spokes(hole.direction)).mean() < 0.7)


def _straight_tool(hole: _Round, way: Way, through: bool) -> tuple[str, Fault | None]:
    step, diameter = hole.step, hole.diameter
    drilled = not step.fit and not step.thread and (through or way.depth > diameter)
    if diameter > (_LARGEST_DRILL if drilled else _LARGEST_REAMER):
        tool = "boring bar and threading tool" if step.thread else "boring bar"
        fault = too_slender(hole.what, "boring bar", way.reach, _BAR * diameter, BORING_REACH)
        if not (fault and through and step.fit and diameter <= _LARGEST_LONG_REAMER):
            return tool, fault
    if through and not step.thread and way.depth > DRILL_DEPTH * diameter:
        tool, most = ("gun drill and reamer", DRILL_REACH) if step.fit else ("gun drill", GUN_DRILL_DEPTH)
        return tool, too_slender(hole.what, tool, way.reach, diameter, most)
    tool = "drill and tap" if step.thread else "drill and reamer" if step.fit else "drill"
    deep = too_slender(hole.what, "drill", way.depth, diameter, DRILL_DEPTH)
    return tool, deep or too_slender(hole.what, "drill", way.reach, diameter, DRILL_REACH)


def _recessing_tool(metal: Metal, hole: _Round, sign: int) -> Iterator[tuple[Way, str, Fault | None]]:
    """A bar whose cutter stands out by up to half the bar's diameter, if both pass the opening together."""
    radius, direction = hole.diameter / 2, hole.direction
    rays = metal.rays(hole.mouth + radius * _NECKS[:, None, None] * spokes(direction), direction)
    along = rays.middles - np.dot(hole.mouth, direction) - hole.start
    before = along < 0 if sign < 0 else along > hole.step.length
    blocked = np.asarray(rays.filled[..., before].any(axis=(1, 2)))
    if blocked[0]:
        return
    neck = radius * float(_NECKS[blocked.argmax() - 1])
    bar = min(2 * _BAR * neck, 3 * neck - radius)
    if radius - neck <= bar / 2:
        way = next(way for way in _ways(metal, [hole], neck)[0] if way.sign == sign)
        yield way, "recessing bar", too_slender(hole.what, "boring bar", way.reach, bar, BORING_REACH)


def _thread_fault(feature: Bore | Holes, step: Step) -> Fault | None:
    if not isinstance(feature, Holes) or not step.thread or feature.through:
        return None
    if thread_depth(feature) - (feature.depth - step.length) >= step.diameter:
        return None
    text = f"{step.thread} is drilled {size_text(feature.depth)} deep"
    return Fault("thread", f"{text}, too little for a thread and the tap's lead: drill it deeper")
