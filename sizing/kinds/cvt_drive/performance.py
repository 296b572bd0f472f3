"""What the vehicle does with a drive: the chain ratios that suit it, and the report on its motion."""

import math

import numpy as np

from gearwright.sizing.core.plots import Plot, Series
from gearwright.sizing.core.quantities import (
    GRAVITY,
    degrees,
    km_per_hour,
    metres_per_second,
    newton_metres,
    newtons,
    pure,
    rpm,
)
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.kinds.cvt_drive.design import StageKeys, Vehicle
from gearwright.sizing.kinds.cvt_drive.running import (
    Point,
    Train,
    gradeability,
    resistance,
    top_speed,
)

_KMH = 3.6
_RATIOS = tuple(tenths / 10 for tenths in (*range(12, 40), *range(40, 61, 2)))
_NEAR_BEST = 0.99  # of the best top speed, within which the smaller sprocket is preferred
_GRADE_RESERVE = 1.03  # on the force, for teeth that miss the ratio


def chain_ratios(train: Train) -> tuple[float, float]:
    """Of the low and the final chain: given, or the least that climb the grade at the best top speed."""
    design, vehicle = train.design, train.design.vehicle
    low, final = _given_ratio(design.low_chain), _given_ratio(design.final_chain)
    if low is None and train.secondary:
        low = train.secondary.low_ratio / (1 + design.low_chain.ratio_tolerance)
    if low and final:
        return low, final
    pairs = [(low or ratio, final or ratio) for ratio in _RATIOS]
    force = max(point.force for point in train.line(*pairs[0])) / math.prod(pairs[0]) / _GRADE_RESERVE
    climbing = [p for p in pairs if gradeability(vehicle, force * math.prod(p)) >= vehicle.min_gradeability]
    speeds = {}
    for pair in climbing or pairs[-1:]:
        reached = train.reached(*pair)
        speeds[pair] = top_speed(vehicle, reached)
        if _is_governed(train, reached):
            break  # Any higher ratio is slower.
    return next(pair for pair, speed in speeds.items() if speed >= _NEAR_BEST * max(speeds.values()))


def _is_governed(train: Train, reached: list[Point]) -> bool:
    return reached[-1].speeds[0] >= train.design.engine.curve[-1][0]


def _given_ratio(keys: StageKeys) -> float | None:
    return keys.driven_teeth / keys.driver_teeth if keys.driver_teeth and keys.driven_teeth else keys.ratio


def performance(train: Train, line: list[Point], reached: list[Point]) -> Findings:
    """Top speed, tractive force and gradeability, and each shaft's speed and torque, with their plots."""
    vehicle = train.design.vehicle
    strongest, speed = max(reached, key=lambda point: point.force), top_speed(vehicle, reached)
    grade = gradeability(vehicle, strongest.force)
    values: dict[str, Value] = {
        "ratio": pure(line[0].speeds[0] / line[0].speeds[3]),
        "top_ratio": pure(reached[-1].speeds[0] / reached[-1].speeds[3]),
        "efficiency": pure(line[0].torques[3] * line[0].speeds[3] / (line[0].torques[0] * line[0].speeds[0])),
        "output.torque": newton_metres(strongest.torques[3]),
        "output.speed": rpm(strongest.speeds[3]),
        "output.running_point": "the axle at full throttle, where its torque is greatest",
        "vehicle.top_speed": metres_per_second(speed),
        "vehicle.top_speed_kmh": km_per_hour(_KMH * speed),
        "vehicle.top_speed_limit": "the governor" if _is_governed(train, reached) else "resistance",
        "vehicle.tractive_force": newtons(strongest.force),
        "vehicle.gradeability": pure(grade),
        "vehicle.grade_angle": degrees(math.degrees(math.atan(grade))),
        "vehicle.grip_gradeability": pure(vehicle.grip - vehicle.rolling_resistance),
    }
    for index in range(4):
        values[f"shafts.{index + 1}.torque"] = newton_metres(max(point.torques[index] for point in reached))
        values[f"shafts.{index + 1}.launch_speed"] = rpm(line[0].speeds[index])
        values[f"shafts.{index + 1}.speed"] = rpm(reached[-1].speeds[index])
    if handover := next((point for point in reached if point.by_cvt), None):
        values["handover.engine_speed"] = rpm(handover.speeds[0])
        values["handover.road_speed"] = metres_per_second(handover.road_speed)
    plots = {"vehicle.traction": _traction(vehicle, line, speed), **_shaft_plots(reached)}
    return Findings(
        values, _demands(vehicle, grade, speed), _warnings(train, strongest, handover), plots=plots
    )


def _demands(vehicle: Vehicle, grade: float, speed: float) -> tuple[Check, ...]:
    method = "tan α, where the greatest tractive force equals mg(sin α + f·cos α)"
    least, remedy = vehicle.min_gradeability, "Raise a chain's ratio"
    climbs = Check(
        "vehicle.gradeability", pure(grade), least, "min", method, remedy, code="vehicle.gradeability"
    )
    if not vehicle.min_top_speed:
        return (climbs,)
    method = "where the tractive force falls to mg·f + ρ·CdA·v²/2, or the governor is reached"
    remedy = "Lower a chain's ratio if the governor limits it; else it needs more power or less drag"
    top, least = metres_per_second(speed), vehicle.min_top_speed
    return climbs, Check("vehicle.top_speed", top, least, "min", method, remedy, code="vehicle.top_speed")


def _warnings(train: Train, strongest: Point, handover: Point | None) -> tuple[str, ...]:
    vehicle, warnings = train.design.vehicle, []
    grip, grade = vehicle.grip * vehicle.mass * GRAVITY, vehicle.grip - vehicle.rolling_resistance
    if strongest.force > grip:
        warnings.append(
            f"The tyres slip above {grip:.0f} N, on a grade of {100 * grade:.0f} %: "
            "the tractive force and gradeability shown are the drive's."
        )
    if train.secondary and not handover:
        warnings.append(
            "The secondary CVT never overtakes the low chain on level ground, and so never drives."
        )
    if any(cvt and not cvt.keys.shift for cvt in (train.primary, train.secondary)):
        warnings.append(
            "A CVT with no `shift` curve is taken to be tuned to shift at the engine's peak power."
        )
    return tuple(warnings)


def _traction(vehicle: Vehicle, line: list[Point], top: float) -> Plot:
    shown = [point for point in line if point.road_speed <= 1.3 * top] or line[:1]
    speeds = np.linspace(0, _KMH * shown[-1].road_speed, 40)
    series = [
        Series(
            "tractive force",
            [0.0, *(_KMH * p.road_speed for p in shown)],
            [line[0].force, *(p.force for p in shown)],
        ),
        Series("top speed", [_KMH * top], [resistance(vehicle, top)], "points"),
    ]
    for grade in dict.fromkeys((0.0, 0.1, vehicle.min_gradeability)):
        name = f"resistance on {100 * grade:g} %" if grade else "resistance on the level"
        series.append(Series(name, speeds, [resistance(vehicle, v / _KMH, grade) for v in speeds], "dashed"))
    note = "At full throttle. Below the speed of engagement the primary's belt slips."
    return Plot("Tractive force and resistance", "Road speed, km/h", "Force, N", tuple(series), note)


def _shaft_plots(reached: list[Point]) -> dict[str, Plot]:
    road, names = [_KMH * point.road_speed for point in reached], ("engine", "shaft 2", "shaft 3", "axle")
    speeds = tuple(Series(name, road, [p.speeds[n] for p in reached]) for n, name in enumerate(names))
    torques = tuple(Series(name, road, [p.torques[n] for p in reached]) for n, name in enumerate(names))
    return {
        "vehicle.speeds": Plot("Speed of each shaft", "Road speed, km/h", "Speed, rpm", speeds),
        "vehicle.torques": Plot("Torque in each shaft", "Road speed, km/h", "Torque, N·m", torques),
    }
