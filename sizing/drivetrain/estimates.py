"""Rough sizes, masses and inertias of stages, by which the search compares trains. Numbers may be arrays."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Literal

import numpy as np

from gearwright.sizing.core.design import Cost
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.cost.pieces import gear_cost, milled_cost
from gearwright.sizing.drivetrain.proportions import rough_diameter
from gearwright.sizing.drivetrain.space.walls import WITH_COVERS, Spacing
from gearwright.sizing.elements.gears.rating.mesh import Values

_STEEL = 7.85e-6  # kg/mm³
_STOUT = 4.2e-8  # kg/mm² of housing for each mm of its length, since a longer one has thicker walls
_AROUND = 30.0  # mm that walls and their gaps add to a length
_BEARING_AND_END = 8.0  # shaft diameters of bar that weigh as much as a shaft's ends and bearings
_BETWEEN_BEARINGS = 1.3  # a shaft's diameter there, over its rough one
_RELIEVED = 0.8  # the part of the metal between hub and rim that a web saves
_SETTING_A_SHAFT = 5.0  # set-ups, with its spacer and its seats in the housing
_OVERFLOW_PENALTY = 30.0


Objective = Literal["mass", "size", "inertia", "cost"]


@dataclass(frozen=True)
class Aim:
    """What is to be least, and the sides in mm, shortest first, that `box_of` should keep within.

    `room` multiplies the shafts' rough diameters. `distances` are stages' least centre distances in mm, and
    `alignments` the angle and the offset that their gears are expected to stand at. Both are by the count of
    stages and the stage's number.
    """

    minimize: Objective
    room: float = 1.0
    sides: tuple[float, ...] | None = None
    distances: Mapping[tuple[int, int], float] = field(default_factory=dict)
    alignments: Mapping[tuple[int, int], tuple[float, float]] = field(default_factory=dict)
    shoulders: Mapping[tuple[int, int], float] = field(default_factory=dict)
    """The thickest that a stage's driving shaft is expected to be beside its gear, in mm, likewise."""
    spacing: Spacing = WITH_COVERS
    """That of the housing."""
    rates: Cost = field(default_factory=Cost)
    steel: Material | None = None
    """Of the gears, for their cost."""
    stages: int = 1
    """How many the train has."""
    widest_wheels: Mapping[int, float] = field(default_factory=dict)
    """The most over the tips of a stage's driven gear, in mm, by its number."""
    rated: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    """Candidates that are rated already, which the aims for one design share."""

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"rated": {}}


@dataclass(frozen=True)
class Disc:
    """A gear's diameters, and that inside its rim, in mm. `torque`, in N·m, sizes the shaft under it."""

    pitch: Values
    root: Values
    tip: Values
    torque: Values
    rim: Values

    @property
    def shaft(self) -> Values:
        """The rough diameter of its shaft."""
        return rough_diameter(self.torque)

    @property
    def module(self) -> Values:
        """About that of its teeth."""
        return np.maximum((self.tip - self.root) / 4.5, self.pitch / 150)

    def moment(self, width: Values, power: int) -> Values:
        """The mass in kg (power 2) or the inertia in kg·mm² (4), with a drilled web."""
        relief = np.maximum(self.rim, 1.6 * self.shaft) ** power - (1.6 * self.shaft) ** power
        return _STEEL * math.pi / (4 if power == 2 else 32) * width * (self.pitch**power - relief * _RELIEVED)


@dataclass(frozen=True)
class Bulk:
    """A stage, in mm. It adds `distance` to the length of the box, and `shaft_length` to its shafts.

    `turns` is its driving gear's revolutions for one of the input. A planetary's driven disc is its ring.
    `parallel` is whether its two shafts lie side by side.
    """

    driver: Disc
    driven: Disc
    ratio: Values
    distance: Values
    width: Values
    shaft_length: Values
    turns: float
    parallel: bool = False


def disc(module: Values, pitch: Values, torque: Values, shift: Values = 0.0, taper: Values = 1.0) -> Disc:
    """A gear of that pitch diameter in mm. `taper` is a bevel's size at the toe over that at the heel."""
    root = taper * (pitch + (2 * shift - 2.5) * module)
    return Disc(pitch * (1 + taper) / 2, root, pitch + (2 * shift + 2) * module, torque, root - 5.4 * module)


def box_of(bulks: Sequence[Bulk]) -> tuple[Values, Values, Values]:
    """The length, height and width of a housing round stages in a line."""
    first, last = bulks[0].driver, bulks[-1].driven
    height = reduce(np.maximum, (disc.tip for bulk in bulks for disc in (bulk.driver, bulk.driven)))
    length = np.maximum(sum(bulk.distance for bulk in bulks) + (first.tip + last.tip) / 2, height)
    width = sum(bulk.shaft_length + 6 for bulk in bulks) + 0.5 * last.shaft
    return length + _AROUND, height + _AROUND, width + _AROUND


def cost_of(bulks: Sequence[Bulk], aim: Aim) -> Values:
    """The measure that is to be least, raised steeply where the box outgrows the aim's sides."""
    cost = _measure(bulks, aim)
    if not aim.sides:
        return cost
    sides = np.sort(np.broadcast_arrays(*box_of(bulks)), axis=0)
    overflow = sum(np.maximum(side / most - 1, 0) for side, most in zip(sides, aim.sides, strict=True))
    return cost * (1 + _OVERFLOW_PENALTY * overflow)


def _measure(bulks: Sequence[Bulk], aim: Aim) -> Values:
    """In kg, kg·m² at the input, litres or money."""
    length, height, width = box_of(bulks)
    if aim.minimize == "mass":
        gears = sum(disc.moment(bulk.width, 2) for bulk in bulks for disc in (bulk.driver, bulk.driven))
        shafts = [bulks[0].driver.shaft, *(bulk.driven.shaft for bulk in bulks)]
        bars = sum(
            _STEEL * math.pi / 4 * size**2 * (_BETWEEN_BEARINGS**2 * width + _BEARING_AND_END * size)
            for size in shafts
        )
        walls = np.maximum(aim.spacing.wall_mass, _STOUT * length)
        return gears + bars + walls * 2 * (length * height + width * (length + height))
    if aim.minimize == "inertia":
        return 1e-6 * sum(
            bulk.turns**2
            * (bulk.driver.moment(bulk.width, 4) + bulk.driven.moment(bulk.width, 4) / bulk.ratio**2)
            for bulk in bulks
        )
    if aim.minimize == "size":
        return 1e-6 * length * height * width
    steel, rates = aim.steel or material("AISI 4140"), aim.rates
    discs = ((each, bulk.width) for bulk in bulks for each in (bulk.driver, bulk.driven))
    gears = sum(gear_cost(each.pitch, face, each.module, steel, rates) for each, face in discs)
    setting = len(bulks) * _SETTING_A_SHAFT * rates.setup_time * rates.machining_rate / rates.quantity
    return gears + setting + milled_cost(length * height * width, material("6061-T6"), rates)
