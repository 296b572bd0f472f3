"""The dowels that time the two steps of a flat planet, and pass the torque between them. In mm and N."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.joints.dowels import Dowel, dowels_of, rate_dowel
from gearwright.sizing.elements.reducers.pinned_carrier import PinnedCarrier
from gearwright.sizing.kinds.gearbox.laminated.kit import Sheet
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

MARK = 1.5  # the diameter of a hole that times a layer
_WALL = 1.5
_DIAMETERS, _COUNTS = (2.5, 3.0, 4.0, 5.0, 6.0, 8.0), (3, 4, 6)
_DEEPEST = 2.2  # diameters of a seat, beyond which it bears nothing


@dataclass(frozen=True)
class StepDowels:
    """So many on a circle of that `radius`. The mark lies on it too, at 0°, midway between two."""

    pin: Dowel
    count: int
    radius: float
    findings: Findings

    @property
    def places(self) -> list[complex]:
        return [cmath.rect(self.radius, math.tau * (n + 0.5) / self.count) for n in range(self.count)]


def _sizes(sheet: Sheet) -> Iterator[tuple[float, int]]:
    """Diameters that a beam cuts well, each with each count."""
    return ((size, count) for size in _DIAMETERS if size >= sheet.thickness / 2 for count in _COUNTS)


def _have_room(size: float, count: int, radius: Values, bore: Values) -> Values:
    """From the planet's bore, and from the mark."""
    to_mark = 2 * radius * math.sin(math.pi / count / 2)
    return (radius - size / 2 - bore / 2 >= _WALL) & (to_mark - (size + MARK) / 2 >= _WALL)


def step_dowels(stage: Epicyclic[PinnedCarrier], sheet: Sheet) -> StepDowels:
    """The thinnest and fewest that pass, within the full rim of both steps. They enter every layer."""
    planets, steps = stage.carrier.planets, [stage.gears[name].gear for name in ("planet", "planet_2")]
    within = min(each.root_diameter / 2 - each.full_rim for each in steps)
    torque = planets.peak * abs(planets.forces[-1].tangential) * steps[1].pitch_diameter / 2

    def options() -> Iterator[StepDowels]:
        for size, count in _sizes(sheet):
            radius = math.floor(10 * (within - size / 2)) / 10
            sold = [pin for pin in dowels_of(size) if -1e-6 <= planets.length - pin.length <= sheet.thickness]
            if sold and _have_room(size, count, radius, stage.carrier.bore):
                seat = min(each.face_width for each in steps) - (planets.length - sold[-1].length) / 2
                loading = torque / radius / count, planets.material, min(seat, _DEEPEST * size)
                rated = rate_dowel(sold[-1], *loading, arm=sheet.thickness / 2, min_safety=CREEP_SAFETY)
                rated += Findings({"count": count, "circle": mm(2 * radius)})
                yield StepDowels(sold[-1], count, radius, rated.under("planet.dowels"))

    try:
        return first_passing(options())
    except ValueError:
        cause = (
            "dowels that are sold, to join the two steps, have no room between the planet's pin and its teeth"
        )
        raise DesignError("planet_2.teeth", cause, "Use more, a larger module, or narrower faces") from None


def likely_to_hold(
    torque: Values, within: Values, bore: Values, widths: tuple[Values, Values], sheet: Sheet
) -> Values:
    """For a search: whether some pass a peak torque in N·mm, `within` a radius, in steps of those widths."""
    length, holds = sum(widths) + sheet.thickness, False
    for size, count in _sizes(sheet):
        radius, lengths = within - size / 2, np.array([0, *(pin.length for pin in dowels_of(size))])
        short = length - lengths[np.searchsorted(lengths, length + 1e-6) - 1]
        seat = np.maximum(np.minimum(np.minimum(*widths) - short / 2, _DEEPEST * size), 0.1)
        pressure = torque / (np.maximum(radius, 0.1) * count * size * seat) * (4 + 3 * sheet.thickness / seat)
        strong = CREEP_SAFETY * pressure <= sheet.material.yield_strength
        holds = holds | (strong & (short <= sheet.thickness) & _have_room(size, count, radius, bore))
    return holds
