"""The search for a printed reducer's gears: its stages, their planets, angles, teeth and widths. In mm."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.stage_type import StageKeys
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.elements.bearings.bare_pins import most_rubbing, rubbing
from gearwright.sizing.elements.gears.cylindrical.designs import PlanetaryDesign
from gearwright.sizing.elements.gears.cylindrical.keys import given_module
from gearwright.sizing.elements.gears.cylindrical.rating import load_sharing
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.printed.stages import (
    LEAST_RATIO,
    MOST_RATIO,
    arrangements,
    stage_design,
    sun_motor,
    with_sizes,
)
from gearwright.sizing.search.cylindrical import planetary_space
from gearwright.sizing.search.ranking import Candidates
from gearwright.sizing.search.space import USUAL
from gearwright.sizing.stages.planetary.sizing import with_third_count

_BOUNDS = replace(USUAL, teeth=range(12, 41), mates=2, narrowest=6, widest=24, width_steps=19, aspect=1.6)
_LEAST_MODULE = 2.5  # nozzles, at which a tooth still has two perimeters a side at its root
_ANGLES = (20.0, 25.0)
_LAST_RATIOS = (3.5, 3.9, 4.3, 4.7, 5.1)  # A slow stage is lighter with many small planets.
_SPLIT_TOLERANCE = 0.05
_EFFICIENCY = 0.95  # of a stage, no less than it will have
_SURE = 1.005  # The arrays' tips differ by a trace from those of the finished gears.
_CASING, _END_PLATES = 16.0, 14.0  # added to a ring's diameter, and to the stages' length
_STEEL, _SCREWS = 6.2, 310.0  # times as heavy as plastic; and the mm² of it that weigh as much as the screws


@dataclass(frozen=True)
class Choice:
    """A stage with all its sizes. `shortfall` is 0 if it passes; `bulk` is mm³ of plastic, roughly."""

    keys: StageKeys
    ratio: float
    diameter: float
    length: float
    bulk: float
    liking: float
    shortfall: float
    summary: str


@dataclass(frozen=True)
class Plan:
    """A design whose stages are given."""

    design: GearboxDesign
    choices: tuple[Choice, ...]

    @property
    def cost(self) -> float:
        """The estimate of its size or else of its mass, weighted by the liking for its last stage's ratio."""
        area = math.pi / 4 * max(each.diameter for each in self.choices) ** 2
        if self.design.minimize == "size":
            return area * (_END_PLATES + sum(each.length for each in self.choices)) * self.choices[-1].liking
        return (area * _END_PLATES + sum(each.bulk for each in self.choices)) * self.choices[-1].liking

    @property
    def rank(self) -> tuple[float, float]:
        """The least is the best."""
        return round(sum(each.shortfall for each in self.choices), 3), self.cost


@dataclass
class GearSearch:
    """The rated candidates of one design, which serve again when more reserve is asked of them."""

    design: GearboxDesign
    spaces: dict[str, Candidates] = field(default_factory=dict)

    def plans(self, reserve: float) -> list[Plan]:
        """One for each split of the ratio, the best first. The teeth have that `reserve` to spare."""
        found, errors = [], []
        for design in arrangements(self.design):
            for split in _splits(design):
                try:
                    found.append(self._plan(design, split, reserve))
                except DesignError as error:
                    errors.append(error)
        if not found:
            raise errors[0]
        return sorted({repr(plan.design.stages): plan for plan in found}.values(), key=lambda plan: plan.rank)

    def _plan(self, design: GearboxDesign, split: Sequence[float | None], reserve: float) -> Plan:
        """The last stage that is free to do so makes up for the others' errors."""
        load, chosen, stages = duty_load(design.duty), list[Choice](), design.stages or ()
        free = [index for index, keys in enumerate(stages) if not _fixed_ratio(design, keys)]
        for index, (keys, ratio) in enumerate(zip(stages, split, strict=True)):
            before = math.prod(each.ratio for each in chosen)
            tolerance = design.ratio_tolerance if keys.ratio else _SPLIT_TOLERANCE
            if design.ratio and free[-1:] == [index]:
                ratio = design.ratio / before / math.prod(filter(None, split[index + 1 :]))
                tolerance = design.ratio_tolerance
            duty = duty_at(design.duty, load.torque * before * _EFFICIENCY**index, load.speed / before)
            with within_stage(index + 1):
                options = self._choices(keys, duty, chosen, (ratio, max(tolerance, 1e-9)), reserve)
                chosen.append(min(options, key=lambda each: Plan(design, (*chosen, each)).rank))
        return Plan(design.model_copy(update={"stages": tuple(each.keys for each in chosen)}), tuple(chosen))

    def _choices(
        self,
        keys: StageKeys,
        duty: Duty,
        before: Sequence[Choice],
        asked: tuple[float | None, float],
        reserve: float,
    ) -> Iterator[Choice]:
        """The best for each count of planets and each pressure angle that the stage leaves open."""
        held, motor = keys.model_dump(exclude_unset=True, exclude_none=True), sun_motor(self.design)
        plain = with_third_count(stage_design(self.design, keys, duty, None if before else motor))
        counts, angles = [plain.planet.count], [plain.pressure_angle]
        if asked[0] and not plain.ring.teeth:
            fitting = [
                n
                for n in (3, 4, 5, 6)
                if n == 3 or math.sin(math.pi / n) > 1.05 - 2 * (1 + asked[1] / 2) / asked[0]
            ]
            counts = counts if "count" in held.get("planet", {}) else fitting[-2:]
            angles = angles if "pressure_angle" in held or plain.stock_teeth else list(_ANGLES)
        for count, angle in product(counts, angles):
            tried = with_sizes(keys, {"planet.count": count, "pressure_angle": angle})
            own = with_third_count(stage_design(self.design, tried, duty, None if before else motor))
            own = own.model_copy(update={"ratio": asked[0], "ratio_tolerance": asked[1]})
            if (name := repr(own)) not in self.spaces:
                self.spaces[name] = planetary_space(own, _BOUNDS)
            yield self._best(
                tried, own, self.spaces[name], reserve, max((each.diameter for each in before), default=0.0)
            )

    def _best(
        self, keys: StageKeys, own: PlanetaryDesign, space: Candidates, reserve: float, widest: float
    ) -> Choice:
        """The casing is at least as wide as the `widest` stage before."""
        sizes, count, design = space.keys, own.planet.count, self.design
        module, width = sizes["module"], sizes["face_width"]
        sun, planet, ring = (module * sizes[f"{name}.teeth"] for name in ("sun", "planet", "ring"))
        force, spin = _on_pins(own, sun, planet)
        pin = np.maximum(np.cbrt(force * (width + 8) / 12), 3)
        diameter, length = np.maximum(ring + 2.5 * module + _CASING, widest), width + 2.6 * pin + 3
        rim = math.pi * ring * 5.5 * module + 26 * (diameter - ring - 10 * module) + _SCREWS
        pins = _STEEL * count * pin**2 * length + 2.6 * pin * 0.8 * (sun + planet + 2.6 * pin) ** 2
        bulk = rim * length + math.pi / 4 * ((0.8 * count * planet**2 + sun**2) * width + pins)
        # An error of ratio costs about what it saves, so that the tolerance serves to find good teeth.
        error = np.abs(space.shown["ratio"] / own.ratio - 1) if own.ratio else 0.0
        liking, area = 1 + error, math.pi / 4 * diameter**2
        cost = (area * length if design.minimize == "size" else area * _END_PLATES + bulk) * liking

        sound = space.sound & (
            bool(given_module(own)) | (module >= _LEAST_MODULE * design.printer.nozzle - 1e-9)
        )
        reserves = {name: each / (_SURE * reserve) for name, each in space.reserves.items()}
        reserves["pins"] = most_rubbing(material(own.planet.material)) / rubbing(force, spin, width)
        if design.envelope:
            reserves["envelope"] = sorted(design.envelope)[1] / diameter
        judged = replace(space, cost=cost, reserves=reserves, sound=sound)
        index = int(judged.passing[0] if judged.passing.size else judged.nearest()[0])
        figures = {"ratio": space.shown["ratio"], "diameter": diameter, "length": length, "bulk": bulk}
        *found, is_sound = space.pick(figures | {"liking": liking, "sound": sound}, index).values()
        picked: dict[str, Any] = space.pick(sizes, index)
        teeth = "/".join(str(picked[f"{name}.teeth"]) for name in ("sun", "planet", "ring"))
        summary = f"{teeth} m {picked['module']:g}, {count} planets, {own.pressure_angle:g}°"
        if own.diametral_pitch:
            del picked["module"]
        full = with_sizes(keys, picked)
        ratio, across, along, plastic, liked = found
        shortfall = max(1 - float(judged.reserve[index]), 0) + (not is_sound)
        return Choice(full, ratio, across, along, plastic, liked, shortfall, summary)


def _on_pins(own: PlanetaryDesign, sun: Values, planet: Values) -> tuple[Values, Values]:
    """The force on a pin, and the rpm of its planet, for candidates with those pitch diameters."""
    assert own.duty
    load, count = duty_load(own.duty), own.planet.count
    torque = load.torque * max(step.torque for step in load.steps)
    spin = load.speed * load.top_speed * sun / planet * (sun + 2 * planet) / (2 * (sun + planet))
    return 4000 * torque * load_sharing(count) / (count * sun), spin


def _fixed_ratio(design: GearboxDesign, keys: StageKeys) -> float | None:
    """That of its teeth, or that which it asks for."""
    with suppress(DesignError):  # It is raised again under the stage's number.
        own = with_third_count(stage_design(design, keys, design.duty, None))
        if own.sun.teeth and own.ring.teeth:
            return 1 + own.ring.teeth / own.sun.teeth
    return keys.ratio


def _splits(design: GearboxDesign) -> Iterator[list[float | None]]:
    """Each stage's ratio: equal shares of what is left open, and then with less for the last."""
    fixed = [_fixed_ratio(design, keys) for keys in design.stages or ()]
    if not (free := fixed.count(None)):
        yield fixed
        return
    if not design.ratio:
        raise DesignError("ratio", "missing", "Give it, or give [[stages]] with their teeth")
    rest = design.ratio / math.prod(filter(None, fixed))
    for last in (rest ** (1 / free), *(each for each in _LAST_RATIOS if free > 1 and each**free < rest)):
        other = (rest / last) ** (1 / max(free - 1, 1))
        if last**free >= rest * 0.999 or LEAST_RATIO <= other <= MOST_RATIO:
            shares = iter([other] * (free - 1) + [last])
            yield [each or next(shares) for each in fixed]
