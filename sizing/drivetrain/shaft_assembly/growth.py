"""Finds the lightest shaft: everything starts at its smallest size, and whatever fails is made larger.

`lightest_shaft` sizes each seat for itself. `BearingGrowth` serves a shaft that steps up from its bearings'
bore, in a machine that is laid out anew whenever that changes.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import shortfall
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.design import FreeShaft
from gearwright.sizing.drivetrain.shaft_assembly.duty import AssemblyDuty
from gearwright.sizing.drivetrain.shaft_assembly.given import given_shaft
from gearwright.sizing.drivetrain.shaft_assembly.holding import is_loose
from gearwright.sizing.drivetrain.shaft_assembly.layout import SHORTEST_CORE, lay_out, ring_room
from gearwright.sizing.drivetrain.shaft_assembly.rating import (
    RatedAssembly,
    rate_assembly,
    sparing_reliefs,
    with_critical_speeds,
)
from gearwright.sizing.drivetrain.shaft_assembly.seats import CHAMFER, STOCK_DIAMETERS, Seat
from gearwright.sizing.drivetrain.shaft_assembly.supports import bearing_ratings
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.shafts.rating import least_notch_safety
from gearwright.sizing.parts.shapes import Bore, Step

# One index for each seat's options, and a last one for the collar's.
Choice = tuple[int, ...]

_LOOSE_PART = 0.15  # A part that no ring holds counts as this much more mass.
_AIM_SHORT = 0.85  # of the diameter that a failure seems to ask for


@dataclass
class BearingGrowth:
    """The search for one shaft's like bearings. `options` are those left, by bore.

    `cost` ranks a bearing for a shaft. `failed` is the last that the shaft failed on, with its reserve.
    """

    options: list[Bearing]
    cost: Callable[[ShaftAssembly, Bearing], tuple[float, float]]
    failed: tuple[Bearing, float] | None = None
    chosen: bool = False

    def following(self, rated: RatedAssembly) -> Bearing:
        """A larger bore while that helps a shaft which fails, and another bearing while its own does."""
        current, options = rated.shaft.supports[0].bearing, self.options
        assert current
        if len(options) == 1:
            return options[0]
        if not rated.shaft_ok and current.bore < options[-1].bore:
            worst = min(rated.shaft_checks, key=lambda check: check.margin)
            reserve = worst.value / worst.limit if worst.sense == "min" else worst.limit / worst.value
            helped = not self.failed or reserve >= 1.05 * self.failed[1]
            if self.failed and not helped and current.bore > 1.3 * self.failed[0].bore:
                # What fails does not grow with the bore, such as the neck beside a small pinion.
                self.options = [self.failed[0]]
                return self.failed[0]
            if self.chosen and helped:
                self.failed = current, reserve
            least = max(_AIM_SHORT * current.bore / max(reserve, 0.2) ** 0.25, current.bore + 1)
            options = [entry for entry in options if entry.bore >= min(least, options[-1].bore)]
        elif self.chosen and all(findings.ok for findings in rated.supports.values()):
            return current
        choice = self._best(rated, options)
        # Never going back to a smaller bore makes the search end.
        self.options, self.chosen = [entry for entry in options if entry.bore >= choice.bore], True
        return choice

    def _best(self, rated: RatedAssembly, options: Sequence[Bearing]) -> Bearing:
        """The cheapest that would last, under loads within the range of ISO 281; else the strongest."""
        shaft, duty = rated.shaft, rated.duty
        top_speed = duty.top_speed or 0.0
        in_speed = [entry for entry in options if entry.greatest_speed >= top_speed] or options[:1]
        for entry in sorted(in_speed, key=lambda entry: self.cost(shaft, entry)):
            if lasts(rated, {seat.name: entry for seat in shaft.supports}):
                return entry
        return max(in_speed, key=lambda entry: entry.dynamic_rating)


def lasts(rated: RatedAssembly, bearings: Mapping[str, Bearing]) -> bool:
    """Whether those bearings would, on the seats of those names, under loads in the range of ISO 281."""
    shaft, duty = rated.shaft, rated.duty
    seats = (
        _with_bearing(seat, bearings[seat.name]) if seat.name in bearings else seat for seat in shaft.supports
    )
    swapped = replace(shaft, seats=tuple(seats))
    ratings = (each for case in duty.cases for _, each in bearing_ratings(swapped, duty, case, bearings))
    return all(each.within_range and each.findings.ok for each in ratings)


def _with_bearing(seat: Seat, bearing: Bearing) -> Seat:
    """The seat with another bearing, against the same ring or else the same shoulder."""
    assert seat.bearing
    free_side = -seat.way if seat.retainer == "ring" else seat.way
    return replace(
        seat, bearing=bearing, shift=seat.shift + free_side * (bearing.width - seat.bearing.width) / 2
    )


@dataclass(frozen=True)
class _Space:
    """What there is to choose from, with the collar before the seat of index `split`."""

    design: FreeShaft
    duty: AssemblyDuty
    options: Sequence[Sequence[Seat]]
    collars: Sequence[float]
    split: int

    def diameters(self, variable: int) -> Sequence[float]:
        return self.collars if variable == len(self.options) else [s.diameter for s in self.options[variable]]


def lightest_shaft(
    design: FreeShaft, options: Sequence[Sequence[Seat]], duty: AssemblyDuty
) -> RatedAssembly | None:
    """The lightest shaft that passes, else the one that comes nearest; None if none can be assembled."""
    collars = (
        (design.collar_diameter,) if design.collar_diameter else (*STOCK_DIAMETERS, *range(240, 521, 20))
    )
    leader: tuple[_Space, Choice, RatedAssembly] | None = None
    for split in _splits(design, [choices[0] for choices in options]):
        passable = options if design.steps else _passable(options, split, collars[-1])
        space = _Space(design, duty, passable, collars, split)
        for choice, found in _grown(space):
            if leader is None or _rank(found) < _rank(leader[2]):
                leader = space, choice, found
            elif leader[2].ok and _mass(found.shaft) > _mass(leader[2].shaft):
                break
    if leader is None:
        return None
    space, choice, best = leader
    if best.ok:
        return _trimmed(space, choice, best)
    rated = sparing_reliefs(rate_assembly(best.shaft, duty), lambda shaft: rate_assembly(shaft, duty))
    return with_critical_speeds(rated)


def no_outline(remedy: str) -> Findings:
    """The failing check of a design for which `lightest_shaft` finds nothing."""
    method = "outlines that thicken from both ends towards a collar"
    check = Check("outlines", 0, 1, "min", method, remedy, code="shaft.assembly", prevents_build=True)
    return Findings(checks=(check,))


def _splits(design: FreeShaft, seats: Sequence[Seat]) -> list[int]:
    if design.steps:
        return [0]
    if design.collar_at is not None:
        return [sum(seat.at < design.collar_at for seat in seats)]
    # Bearings set against each other bear on shoulders that lie between them.
    paired = [index for index, seat in enumerate(seats) if seat.paired]
    splits = range(paired[0] + 1, paired[1] + 1) if paired else range(len(seats) + 1)
    # The middle is likeliest to win, and a good leader cuts the others short.
    return sorted(splits, key=lambda split: abs(2 * split - len(seats)))


def _passable(options: Sequence[Sequence[Seat]], split: int, collar: float) -> list[Sequence[Seat]]:
    """The options that are no thicker than the seats further in can be, from the first whose joint holds."""
    kept = list(options)
    for way, flank in ((-1, reversed(range(split))), (1, range(split, len(options)))):
        most = collar
        for index in flank:
            seats = [seat for seat in options[index] if seat.diameter <= most] or options[index]
            first = next((n for n, seat in enumerate(seats) if seat.joint_rating.ok), len(seats) - 1)
            kept[index], most = [replace(seat, way=way) for seat in seats[first:]], seats[-1].diameter
    return kept


def _grown(space: _Space) -> Iterator[tuple[Choice, RatedAssembly]]:
    """Ever larger shafts, until one passes or nothing that fails can grow."""
    choice = _stepped(space, (0,) * (len(space.options) + 1))
    while found := _rated(space, choice):
        yield choice, found
        larger = _stepped(space, _enlarged(space, choice, found))
        if larger == choice:
            return
        choice = larger


def _trimmed(space: _Space, choice: Choice, best: RatedAssembly) -> RatedAssembly:
    """Takes back, one seat at a time, any growth that turned out not to be needed."""
    for variable in range(len(choice)):
        for index in reversed(range(max(choice[variable] - 5, 0), choice[variable])):
            smaller = _stepped(space, (*choice[:variable], index, *choice[variable + 1 :]))
            found = _rated(space, smaller) if smaller != choice else None
            if found and found.ok and _rank(found) < _rank(best):
                return _trimmed(space, smaller, found)
    return best


def _stepped(space: _Space, choice: Choice) -> Choice:
    """The least choice from this one on in which each seat's inner neighbour makes its shoulder."""
    if space.design.steps:
        return choice
    indices, count = list(choice), len(space.options)
    for flank in (range(space.split), range(count - 1, space.split - 1, -1)):
        for outer, inner in pairwise((*flank, count)):
            bores = space.collars if inner == count else [seat.pass_diameter for seat in space.options[inner]]
            reach = min(space.options[outer][indices[outer]].least_shoulder, max(bores[indices[inner] :]))
            indices[inner] = next(i for i in range(indices[inner], len(bores)) if bores[i] >= reach)
    return tuple(indices)


def _rated(space: _Space, choice: Choice) -> RatedAssembly | None:
    """The shaft of a choice; None if its collar has no room, or it does not thicken towards that."""
    design, split, steel = space.design, space.split, material(space.design.material)
    seats = [options[index] for options, index in zip(space.options, choice, strict=False)]
    if design.steps:
        shaft = given_shaft(steel, design.steps, seats)
    else:
        collar, last = float(space.collars[choice[-1]]), seats[-1]
        ends = (last.end + (ring_room(last) or 1.0), *(load.at for load in design.loads))
        length = design.length or float(math.ceil(max(ends)))
        for flank in (seats[:split], seats[split:][::-1]):
            inner = [*(seat.pass_diameter for seat in flank[1:]), collar]
            if any(seat.diameter > diameter for seat, diameter in zip(flank, inner, strict=False)):
                return None
        free = (seats[split].start if seats[split:] else length) - (seats[split - 1].end if split else 0.0)
        if free < SHORTEST_CORE:
            return None
        shaft = lay_out(
            steel, seats, Step(collar, 0, "collar", chamfer=CHAMFER, role="shoulder"), (0.0, length)
        )
    bore = (Bore((Step(design.bore, shaft.length, "bore"),)),) if design.bore else ()
    found = rate_assembly(
        replace(shaft, features=bore, key_material=material(design.key_material)), space.duty
    )
    return with_critical_speeds(found) if found.ok else found


def _enlarged(space: _Space, choice: Choice, found: RatedAssembly) -> Choice:
    """A heavier bearing where one fails, a thicker seat where the shaft, a joint or a ring does."""
    shaft, indices = found.shaft, list(choice)
    names = [*(options[0].name for options in space.options), ""]
    growth = {name: 1.0 for name, ring in found.rings.items() if not ring.ok}
    growth |= {seat.name: 1.0 for seat in shaft.seats if not seat.joint_rating.ok}
    for section in (section for strength in found.strengths for section in strength.sections):
        lack = space.design.min_safety / min(section.fatigue_safety, section.yield_safety)
        least = least_notch_safety(shaft.material, space.design.min_safety)
        lack = max(lack, least / section.notch_yield_safety)
        if lack > 1 and shaft.owners:
            # Stress falls about as the cube of the diameter.
            owner = _owner(shaft, (section.notch.start + section.notch.end) / 2)
            growth[owner] = max(growth.get(owner, 1.0), _AIM_SHORT * lack ** (1 / 3))
    for variable, name in enumerate(names):
        if name in growth:
            indices[variable] = _thicker(space, variable, choice[variable], growth[name])
        if indices[variable] == choice[variable] and (
            name in found.rubbed or not found.supports.get(name, Findings()).ok
        ):
            indices[variable] = _next_lasting(found, space.options[variable], choice[variable])
    free = [v for v in range(len(names)) if shaft.owners and _thicker(space, v, choice[v]) != choice[v]]
    if tuple(indices) == choice and not found.stiffness.ok and free:
        variable = max(free, key=lambda v: _flexibility(found, names[v]))
        indices[variable] = _thicker(space, variable, choice[variable])
    return tuple(indices)


def _thicker(space: _Space, variable: int, index: int, growth: float = 1.0) -> int:
    """The first option that is over `growth` times as thick, else the first of the thickest."""
    diameters = space.diameters(variable)
    wanted = min(growth * diameters[index] + 1e-6, diameters[-1])
    return next(i for i in range(index, len(diameters)) if diameters[i] >= wanted)


def _next_lasting(found: RatedAssembly, options: Sequence[Seat], index: int) -> int:
    """The first later option whose bearing would last under the present loads, else simply the next."""
    shaft, duty = found.shaft, found.duty
    for later, option in enumerate(options[index + 1 :], index + 1):
        swapped = replace(shaft, seats=tuple(option if s.name == option.name else s for s in shaft.seats))
        ratings = (bearing_ratings(swapped, duty, case, (option.name,)) for case in duty.cases)
        if all(dict(each)[option.name].findings.ok for each in ratings):
            return later
    return min(index + 1, len(options) - 1)


def _owner(shaft: ShaftAssembly, height: float) -> str:
    """The seat that sets the diameter of the thinnest step at a height."""
    steps = zip(shaft.spans(), shaft.owners, strict=True)
    touching = [(step.diameter, owner) for (a, b, step), owner in steps if a - 1e-6 <= height <= b + 1e-6]
    return min(touching, key=lambda each: each[0], default=(0.0, shaft.owners[-1]))[1]


def _flexibility(found: RatedAssembly, owner: str) -> float:
    """Roughly how much of the bending happens in one seat's steps; unloaded lengths still whirl."""
    ends, total = np.array([end for _, end, _ in found.shaft.spans()][:-1]), 0.0
    for beam in (strength.beam for strength in found.strengths):
        owned = (np.array(found.shaft.owners) == owner)[ends.searchsorted(beam.stations[1:] - 1e-6)]
        moments = beam.moments.mean(axis=0) / (beam.moments.max() or 1.0)
        total += float(((moments + 0.1) * np.diff(beam.stations) / beam.diameters**4)[owned].sum())
    return total


def _rank(found: RatedAssembly) -> tuple[bool, float, int, float]:
    """Passing first, then nearest to passing, then lightest."""
    failures = sum(not check.ok for check in found.findings.checks)
    return failures > 0, round(shortfall(found.findings), 2), failures, _mass(found.shaft)


def _mass(shaft: ShaftAssembly) -> float:
    """The kg of shaft and bearings, with the penalty for loose parts."""
    volume = sum(math.pi / 4 * step.diameter**2 * step.length for step in shaft.turned.steps)
    mass = volume * shaft.material.density * 1e-9 + sum(s.bearing.mass for s in shaft.seats if s.bearing)
    return mass * (1 + _LOOSE_PART * sum(is_loose(shaft, seat) for seat in shaft.seats))
