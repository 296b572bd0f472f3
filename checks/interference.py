"""Finds the instances that overlap: at rest, through a tooth cycle, and anywhere in their motion."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any, Literal, TypeVar

import numpy as np

from gearwright.assemblies.machine import Engagement, Machine
from gearwright.assemblies.motion import (
    Chain,
    chains_of,
    common_axis,
    inverse,
    move_as_one,
    probed_motion,
    relative_pose,
)
from gearwright.assemblies.placement import Matrix, turned
from gearwright.checks.bodies import Body, bounds_of, box_round, moved_points, overlap
from gearwright.checks.engagement import CYCLE_STEPS, ToothCycle, tooth_cycle
from gearwright.checks.envelopes import (
    contested_radius,
    drum,
    is_round_about,
    rings_meet,
    swept_box,
    swept_rings,
)
from gearwright.checks.pairing import boxes_that_meet
from gearwright.sizing.parts.regions import Floats

Answer = TypeVar("Answer")
Stage = Literal["at_rest", "in_mesh", "in_motion"]

_STRIDE = 2.0  # mm that a part moves between the poses of a turn, at the radius where it may strike
_FEWEST_POSES, _MOST_POSES = 23, 359
_COMPOUND_POSES = 181  # a prime, so that the poses of a faster part do not repeat


@dataclass(frozen=True)
class Interference:
    """Two instances that overlap by `volume` mm³, and where that was first found: at rest or moving."""

    first: str
    second: str
    volume: float
    stage: Stage


@dataclass(frozen=True)
class Contacts:
    """Every overlapping pair once, and the tooth cycle of each engagement that could be checked."""

    interferences: tuple[Interference, ...]
    cycles: Mapping[Engagement, ToothCycle]


def find_contacts(machine: Machine, bodies: Mapping[str, Body]) -> Contacts:
    """Checks every pair of instances whose parts have a body; `bodies` is by part name."""
    chains = chains_of(machine.instances)
    span = max((abs(engagement.cycle) for engagement in machine.engagements), default=1.0)
    checker = _Checker(bodies, span)

    cycles = {}
    in_mesh = {}
    for engagement in machine.engagements:
        first, second = chains[engagement.first], chains[engagement.second]
        if first[0].part.name in bodies and second[0].part.name in bodies:
            cycles[engagement] = checker.in_mesh(first, second, engagement.cycle)
            in_mesh[frozenset((engagement.first, engagement.second))] = cycles[engagement].overlap

    checked = [chain for chain in chains.values() if chain[0].part.name in bodies]
    vertices = {name: body.facets.points for name, body in bodies.items()}
    resting = np.array([swept_box(vertices[c[0].part.name], _stopped(c)[:1], 0) for c in checked])
    moving = np.array([swept_box(vertices[c[0].part.name], c, span) for c in checked])
    near_at_rest = set(boxes_that_meet(resting.reshape(-1, 2, 3)))

    found = []
    for one, other in sorted(boxes_that_meet(moving.reshape(-1, 2, 3))):
        first, second = checked[one], checked[other]
        names = first[0].name, second[0].name
        engaged = in_mesh.get(frozenset(names))
        if engaged != 0 and (one, other) in near_at_rest and (volume := checker.at_rest(first, second)):
            found.append(Interference(*names, volume, "at_rest"))
        elif engaged:
            found.append(Interference(*names, engaged, "in_mesh"))
        elif engaged is None and (volume := checker.in_motion(first, second)):
            found.append(Interference(*names, volume, "in_motion"))
    return Contacts(tuple(found), cycles)


def _stopped(chain: Chain) -> Chain:
    """The chain with its first instance fixed to whatever carries it."""
    return (replace(chain[0], turns=0.0, travel=0.0), *chain[1:])


class _Checker:
    """Measures pairs of instances, once for all pairs of the same parts in the same relative place."""

    def __init__(self, bodies: Mapping[str, Body], span: float) -> None:
        self._bodies = bodies
        self._span = span  # revolutions of the input through which a part that travels is followed
        self._answers: dict[tuple[object, ...], Any] = {}
        self._drum = cache(drum)
        self._motion = cache(probed_motion)

    def at_rest(self, first: Chain, second: Chain) -> float:
        return self._overlap(self._body(first), self._body(second), relative_pose(first, second, 0))

    def in_mesh(self, first: Chain, second: Chain, cycle: float) -> ToothCycle:
        one, other = self._body(first), self._body(second)
        poses = [relative_pose(first, second, moment) for moment in np.linspace(0, cycle, CYCLE_STEPS + 1)]
        return self._once(("mesh", one, other), poses, lambda: tooth_cycle(one, other, poses))

    def in_motion(self, first: Chain, second: Chain) -> float:
        """The first overlap met as a pair that is clear at rest goes through its motion, or 0."""
        if first[0].name in second[0].runs_on or second[0].name in first[0].runs_on:
            return 0.0  # A link moves with its sprocket, so its standing pose holds only at rest.
        if move_as_one(self._motion(first), self._motion(second)):
            return 0.0
        one, other = self._body(first), self._body(second)
        rest = relative_pose(first, second, 0)
        axis = self._axis(first, second)
        if axis is not None:
            shapes = first[0].part.shape, second[0].part.shape
            if is_round_about(shapes[0], axis) or is_round_about(shapes[1], inverse(rest) @ axis):
                return 0.0
            radius = self._contested(one, other, rest, axis)
            if radius is None:
                return 0.0
            count = min(max(round(math.tau * radius / _STRIDE), _FEWEST_POSES), _MOST_POSES)
            start = inverse(axis) @ rest
            poses = (axis @ turned(360 * step / count) @ start for step in range(1, count))
        elif self._drums_clear(first, second):
            return 0.0
        else:
            poses = (relative_pose(first, second, moment) for moment in self._moments(first + second))
        return next(filter(None, (self._overlap(one, other, pose) for pose in poses)), 0.0)

    def _drums_clear(self, first: Chain, second: Chain) -> bool:
        """Whether a pair with two axes stays clear when one is taken as the drum that it sweeps."""
        for spinner, mate in ((first, second), (second, first)):
            envelope = self._drum(self._body(spinner)) if spinner[0].turns and not spinner[0].travel else None
            axis = self._axis(mate, _stopped(spinner))
            if envelope is not None and axis is not None:
                body, rest = self._body(mate), relative_pose(mate, spinner, 0)
                uncontested = self._contested(body, envelope, rest, axis) is None
                if uncontested and not self._overlap(body, envelope, rest):
                    return True
        return False

    def _axis(self, first: Chain, second: Chain) -> Matrix | None:
        """A frame, in the first instance's, about whose Z the second only turns."""
        axis = common_axis(self._motion(first), self._motion(second), first + second)
        return None if axis is None else inverse(first[0].matrix) @ axis

    def _moments(self, links: Chain) -> Floats:
        """Revolutions of the input that sample one turn of the slowest link, or the span of a travel."""
        if any(link.travel for link in links):
            return np.linspace(0, self._span, CYCLE_STEPS + 1)[1:]
        slowest = min(abs(link.turns) for link in links if link.turns)
        return np.arange(1, _COMPOUND_POSES) / _COMPOUND_POSES / slowest

    def _contested(self, one: Body, other: Body, rest: Matrix, axis: Matrix) -> float | None:
        """The largest radius at which two surfaces may cross as one turns about the axis."""
        to_axis = inverse(axis)
        return contested_radius(self._rings(one, to_axis), self._rings(other, to_axis @ rest))

    def _rings(self, body: Body, placement: Matrix) -> Floats:
        # Rings depend only on where the axis lies in the body, not on how the body is turned about it.
        axis = inverse(placement)[:, 2:]
        return self._once(("rings", body), [axis], lambda: swept_rings(body.facets.places, placement))

    def _overlap(self, one: Body, other: Body, placement: Matrix) -> float:
        def measured() -> float:
            return 0.0 if self._rings_clear(one, other, placement) else overlap(one, other, placement)

        return self._once(("overlap", one, other), [placement], measured)

    def _rings_clear(self, one: Body, other: Body, placement: Matrix) -> bool:
        """Whether rings about the Z of the smaller of two bodies prove it clear of the larger.

        Most pairs are a screw, a ring or a bearing in its seat, and this is far quicker than a boolean.
        """
        if one.core.num_tri() < other.core.num_tri():
            one, other, placement = other, one, inverse(placement)
        box = box_round(moved_points(np.array([*product(*bounds_of(other.core).T)]), placement))
        near, to_other = one.facets.within(box), inverse(placement)
        if near.size and rings_meet(self._rings(other, np.eye(4)), swept_rings(near, to_other)):
            return False
        # Their surfaces do not cross, so one vertex tells whether one lies inside the other.
        return not any(
            outer.core.winding_number(moved_points(inner.facets.points.T[:1], matrix))[0]
            for outer, inner, matrix in ((one, other, placement), (other, one, to_other))
        )

    def _body(self, chain: Chain) -> Body:
        return self._bodies[chain[0].part.name]

    def _once(
        self, question: tuple[object, ...], places: Iterable[Floats], work: Callable[[], Answer]
    ) -> Answer:
        key = (*question, *((np.round(place, 7) + 0.0).tobytes() for place in places))
        if key not in self._answers:
            self._answers[key] = work()
        answer: Answer = self._answers[key]
        return answer
