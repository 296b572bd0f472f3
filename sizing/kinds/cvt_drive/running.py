"""The drive at full throttle: each shaft's speed and torque as the engine speeds up, and what resists it.

Speeds of shafts are rpm, torques N·m, forces N and road speeds m/s.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import GRAVITY
from gearwright.sizing.drivetrain.power_flow import fixed_ratio, solve_loads, solve_speeds
from gearwright.sizing.kinds.cvt_drive.converters import Converter
from gearwright.sizing.kinds.cvt_drive.design import CvtDriveDesign, Vehicle

Floats = NDArray[np.float64]

STEEPEST = 10.0  # rise over run, reported for a force that would lift the vehicle

_SHIFT_BAND = 0.03  # of its input speed, over which a CVT with no measured curve shifts
_STEP = 0.02  # the most by which shaft 3's speed grows from one point to the next


@dataclass(frozen=True)
class Point:
    """One moment. `speeds` and `torques` are of shafts 1 to 4; `by_cvt` says that the secondary drives."""

    speeds: tuple[float, ...]
    torques: tuple[float, ...]
    by_cvt: bool
    secondary_ratio: float
    road_speed: float
    force: float

    def ratio(self, shaft: int) -> float:
        """The speed of that shaft over the next one's."""
        return self.speeds[shaft - 1] / self.speeds[shaft]


@dataclass(frozen=True)
class Train:
    """The engine and its CVTs, ready to be run with any two chain ratios."""

    design: CvtDriveDesign
    primary: Converter
    secondary: Converter | None

    def line(self, low: float, final: float) -> list[Point]:
        """The points from engagement to the governed speed, with these ratios of the two chains."""
        return self._points(np.union1d(self._engine_speeds, self._handover(low)), low, final)

    def reached(self, low: float, final: float) -> list[Point]:
        """The points up to the top speed on level ground, which is the last."""
        line, vehicle = self.line(low, final), self.design.vehicle
        spare = [point.force - resistance(vehicle, point.road_speed) for point in line]
        end = next((index for index, force in enumerate(spare) if force < 0), None)
        if not end:
            return line if end is None else line[:1]
        share = spare[end - 1] / (spare[end - 1] - spare[end])
        before, after = line[end - 1].speeds[0], line[end].speeds[0]
        return line[:end] + self._points(np.array([before + share * (after - before)]), low, final)

    def _points(self, engine: Floats, low: float, final: float) -> list[Point]:
        columns = engine, np.interp(engine, *self._curve), *self._ratios(engine)
        return [self._point(row, low, final) for row in np.transpose(columns).tolist()]

    def _point(self, row: list[float], low: float, final: float) -> Point:
        """The freewheel hands the drive to the secondary once its ratio has fallen to the low chain's."""
        engine, torque, first, second = row
        design, by_cvt = self.design, second <= low
        middle = self.secondary.keys if self.secondary and by_cvt else design.low_chain
        stages = (
            fixed_ratio(1, 2, 1 / first, self.primary.keys.efficiency),
            fixed_ratio(2, 3, 1 / min(second, low), middle.efficiency),
            fixed_ratio(3, 4, 1 / final, design.final_chain.efficiency),
        )
        speeds = tuple(solve_speeds(stages, {1: engine}).values())
        loads = solve_loads(stages, {1: torque}, (4,))
        axle, radius = loads[-1] * stages[-1].torques[4], design.vehicle.wheel_diameter / 2000
        return Point(speeds, (*loads, axle), by_cvt, second, math.pi / 30 * radius * speeds[3], axle / radius)

    def _ratios(self, engine: Floats) -> tuple[Floats, Floats]:
        """Of both CVTs. The secondary's is infinite until it engages."""
        first = np.interp(engine, *self._shifts[0])
        if not self.secondary:
            return first, np.full_like(first, np.inf)
        speeds, ratios = self._shifts[1]
        return first, np.interp(engine / first, speeds, ratios, left=np.inf)

    def _handover(self, low: float) -> Floats:
        """The engine speeds just before and after the secondary overtakes the low chain, if it does."""
        engine = self._engine_speeds
        for _ in range(6):
            after = int(np.argmax(self._ratios(engine)[1] <= low))
            if not after:
                return np.array([])
            ends = engine[after - 1 : after + 1]
            engine = np.linspace(ends[0], ends[1], 17)
        return ends

    @cached_property
    def _curve(self) -> Floats:
        curve = self.design.engine.curve
        if any(later[0] <= earlier[0] for earlier, later in pairwise(curve)):
            raise DesignError("engine.curve", "its speeds do not rise", "Put the points in order of speed")
        return np.array(curve).T

    @cached_property
    def _shifts(self) -> list[Floats]:
        """Each CVT's input speeds and ratios. One with no curve shifts just below the engine's peak power."""
        slowest, fastest = self._curve[0, 0], self._curve[0, -1]
        engine = np.union1d(np.linspace(slowest, fastest, 101), self._curve[0])
        peak = max(engine[np.argmax(engine * np.interp(engine, *self._curve))], (slowest + fastest) / 2)
        start = max(peak * (1 - _SHIFT_BAND), (slowest + peak) / 2)
        cvt = self.primary
        first = np.array(
            cvt.keys.shift or ((slowest, cvt.low_ratio), (start, cvt.low_ratio), (peak, cvt.high_ratio))
        ).T
        if not slowest <= first[0, 0] < fastest:
            cause = (
                f"it engages at {first[0, 0]:g} rpm, outside the engine's curve of {slowest:g} to {fastest:g}"
            )
            raise DesignError("primary.shift", cause, "Extend the curve, or move the first point")
        if not (other := self.secondary):
            return [first]
        top = peak / np.interp(peak, *first)
        usual = ((top * (1 - _SHIFT_BAND), other.low_ratio), (top, other.high_ratio))
        return [first, np.array(other.keys.shift or usual).T]

    @cached_property
    def _engine_speeds(self) -> Floats:
        """From engagement to the governor: every corner of the curves, and more where the CVTs shift."""
        slowest, fastest = self._shifts[0][0, 0], self._curve[0, -1]
        corners = np.concatenate([self._curve[0], self._shifts[0][0], np.linspace(slowest, fastest, 9)])
        engine = np.unique(np.clip(corners, slowest, fastest))
        for _ in range(16):
            first, second = self._ratios(engine)
            output = engine / first / np.minimum(second, self.secondary.low_ratio if self.secondary else 1)
            wide = np.diff(np.log(output)) > _STEP
            engine = np.union1d(engine, (engine[:-1][wide] + engine[1:][wide]) / 2)
        return engine


def resistance(vehicle: Vehicle, speed: float, grade: float = 0.0) -> float:
    """Rolling, air and slope, for a grade as rise over run: mg(f·cos α + sin α) + ρ·CdA·v²/2."""
    climbing = vehicle.mass * GRAVITY * (vehicle.rolling_resistance + grade) / math.hypot(1, grade)
    return climbing + vehicle.air_density * vehicle.drag_area * speed**2 / 2


def gradeability(vehicle: Vehicle, force: float) -> float:
    """The rise over run that a tractive force holds at a crawl; negative if it cannot roll on the level."""
    rolling = vehicle.rolling_resistance
    sine = force / (vehicle.mass * GRAVITY * math.hypot(1, rolling))
    return STEEPEST if sine >= 1 else min(math.tan(math.asin(sine) - math.atan(rolling)), STEEPEST)


def top_speed(vehicle: Vehicle, reached: list[Point]) -> float:
    """That of the last point reached; 0 for a vehicle that cannot start."""
    return reached[-1].road_speed if reached[0].force > resistance(vehicle, 0.0) else 0.0
