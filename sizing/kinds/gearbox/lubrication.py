"""A gearbox's oil: its grade, the temperature at which the parts are rated in it, and all that is lost."""

import math
from collections.abc import Sequence

from gearwright.sizing.core.duty import duty_load
from gearwright.sizing.core.quantities import celsius, kw, pure, square_mm_per_second
from gearwright.sizing.core.results import Findings, Value
from gearwright.sizing.drivetrain.losses import Lost
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.oil import Oil, advised_grade
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.kinds.gearbox.train_rating import output_findings
from gearwright.sizing.kinds.gearbox.unit import Gearbox
from gearwright.sizing.stages.table import AnyStageKeys

_USUAL_RISE = 18.0  # K of a gearbox that takes 1 kW; it grows with the cube root of the power
_STEP = 5.0  # K to which a temperature is rounded up
_SPARE = 10.0  # K by which the parts may be rated warmer than the oil gets
_FEEDBACK = 0.15  # K more that the larger bearings for each K of warmer oil may add
_WHEEL_SIZE = 25.0  # mm across a hardened wheel, over the cube root of its torque in N·m
_MOST_DRAG = 0.25  # of the power, beyond which the losses are mostly a guess


def with_oil(design: GearboxDesign) -> GearboxDesign:
    """The design with the grade that its slowest wheel needs, unless it holds one."""
    if "oil_viscosity" in design.rating.model_fields_set:
        return design
    load, (stages, topology) = duty_load(design.duty), stages_of(design, design.stages or [AnyStageKeys()])
    ratio = 1.0
    for index in () if design.ratio else topology.main_path:
        with within_stage(index + 1):
            ratio *= stages[index].held_ratio or stages[index].keys.ratio or 1
    slowest = load.geared(max(design.ratio or ratio, 1))
    speed = math.pi * _WHEEL_SIZE * math.cbrt(slowest.torque) * slowest.speed / 60_000
    grade = max(advised_grade(speed), *(stage.least_oil_grade for stage in stages))
    return design.model_copy(
        update={"rating": design.rating.model_copy(update={"oil_viscosity": float(grade)})}
    )


def first_temperature(design: GearboxDesign) -> float:
    """A guess at the oil's, in °C."""
    keys, power = design.housing, duty_load(design.duty).mean_power
    guess = keys.ambient_temperature + _USUAL_RISE * math.cbrt(power * keys.running_share)
    return _rounded(min(guess, keys.max_oil_temperature))


def _rounded(temperature: float) -> float:
    return min(max(_STEP * math.ceil(temperature / _STEP), -50), 250)


def at_temperature(design: GearboxDesign, temperature: float) -> GearboxDesign:
    """The design with its oil at that many °C."""
    return design.model_copy(update={"rating": design.rating.model_copy(update={"temperature": temperature})})


def next_temperature(design: GearboxDesign, housings: Sequence[Housing], may_fall: bool) -> float:
    """The design's, if that is above the warmest housing's; and only a little above, if it `may_fall`."""
    rated = design.rating.oil.temperature
    found = min(
        max((each.temperature for each in housings), default=rated), design.housing.max_oil_temperature
    )
    settled = found <= rated and (not may_fall or rated <= found + _SPARE)
    spare = 1 + min(_FEEDBACK * max(found - rated, 0), _SPARE - _STEP - 1)
    return rated if settled else _rounded(min(found + spare, design.housing.max_oil_temperature))


def likely_temperature(design: GearboxDesign, rise: float) -> float:
    """At which to rate a train whose oil is expected to warm by so many K, with room for it to differ."""
    keys = design.housing
    return _rounded(min(keys.ambient_temperature + rise + _SPARE / 4, keys.max_oil_temperature))


def loss_findings(design: GearboxDesign, train: Train, units: Sequence[Gearbox]) -> Findings:
    """The oil; the mean loss of the run that loses most; and what the whole gives at its nominal torque."""
    grade = design.rating.oil_viscosity
    heats = [(unit.layout.interior.heat, unit.housing.temperature) for unit in units]
    lost = Lost(*map(sum, zip(*(heat.most(warmth) for heat, warmth in heats), strict=True)))

    def drag(index: int) -> float:
        """What one run loses beside its teeth, as a share of the power."""
        return (
            sum(sum(heat.runs[index].lost(Oil(heat.grade, warmth))[1:]) for heat, warmth in heats)
            / train.load.power
        )

    def efficiency(index: int) -> float:
        return 1 - sum(stage.loss for stage in train.runs[index].stages.values()) / train.load.power

    rated, warmest = design.rating.oil, max(warmth for _, warmth in heats)
    values: dict[str, Value] = {
        "efficiency": pure(max(efficiency(0) - drag(0), 0)),
        "power_loss": kw(sum(lost)),
        **{f"losses.{name}": kw(each) for name, each in lost._asdict().items()},
        "oil.grade": f"ISO VG {grade:g}",
        "oil.rated_temperature": celsius(rated.temperature),
        "oil.viscosity": square_mm_per_second(rated.viscosity),
    }
    warnings = []
    if rated.temperature < min(warmest, design.housing.max_oil_temperature) - 1:
        warnings.append(
            f"The parts are rated in oil at {rated.temperature:g} °C, but it reaches {warmest:.0f} °C. "
            "Raise rating.temperature, or leave it out."
        )
    if drag(0) > _MOST_DRAG:
        warnings.append(
            f"Bearings, seals and churning take {drag(0):.0%} of the power, so the output is uncertain. "
            "A lower rating.oil_viscosity loses less."
        )
    outputs = output_findings(train, lambda index: 1 - drag(index) / efficiency(index))
    return Findings(values, warnings=tuple(warnings)) + outputs
