"""The search for a printed reducer's stages: their types, how they split the ratio, and the sizes of each."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from gearwright.sizing.core.duty import duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.printed.shafts import ShaftLoad, size_shaft
from gearwright.sizing.kinds.gearbox.printed.stage_types import Asked, Choice, Room, Stacked, cost_of
from gearwright.sizing.kinds.gearbox.printed.stages import arrangements, stacked_stages, tier_of
from gearwright.sizing.kinds.gearbox.stage_line import SPLIT_TOLERANCE, fixed_ratio, shared_ratio

_LAST_RATIOS = (0.7, 0.78, 0.86, 0.94, 1.02)  # of the usual: a slow stage is lighter with many small planets
_LEAST_EFFICIENCY = 0.7


@dataclass(frozen=True)
class Plan:
    """A design whose stages are given, and what was `asked` of each."""

    design: GearboxDesign
    choices: tuple[Choice, ...]
    asked: tuple[Asked, ...] = ()

    @property
    def cost(self) -> float:
        """The estimate of its size or else of its mass, weighted by the liking for its last stage's ratio."""
        sizes = sum(each.length for each in self.choices), sum(each.bulk for each in self.choices)
        return (
            float(cost_of(self.design, max(each.diameter for each in self.choices), *sizes))
            * self.choices[-1].liking
        )

    @property
    def rank(self) -> tuple[float, float]:
        """The least is the best."""
        return round(sum(each.shortfall for each in self.choices), 3), self.cost


@dataclass
class GearSearch:
    """The rated candidates of one design, which serve again when more reserve is asked of them."""

    design: GearboxDesign
    known: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def shoulder(self) -> float:
        """That of an output on the axis, as its own end and loads call for; 0 if they are refused."""
        design = next(arrangements(self.design))
        load = duty_load(design.duty).geared(design.ratio or 1.0, _LEAST_EFFICIENCY)
        plastic = material(stacked_stages(design)[-1].plastic)
        try:
            shaft = size_shaft(design, (design.shafts or ())[-1], plastic, ShaftLoad(load, 0.0, 0.0))
        except DesignError:
            return 0.0
        return shaft.bearing.shaft_shoulder

    def plans(self, reserve: float) -> list[Plan]:
        """One for each split of the ratio, the best first. The teeth have that `reserve` to spare."""
        found, errors = [], []
        for design in arrangements(self.design):
            stages = stacked_stages(design)
            for split in _splits(design, stages):
                try:
                    found.append(self._plan(design, stages, split, reserve))
                except DesignError as error:
                    errors.append(error)
        if not found:
            raise errors[0]
        return sorted({repr(plan.design.stages): plan for plan in found}.values(), key=lambda plan: plan.rank)

    def _plan(
        self, design: GearboxDesign, stages: Sequence[Stacked[Any]], split: Sequence[float], reserve: float
    ) -> Plan:
        """The last stage that is free to do so makes up for the others' errors."""
        load, chosen, asked = duty_load(design.duty), list[Choice](), list[Asked]()
        free = sorted((not each.whole_ratio, n) for n, each in enumerate(stages) if not fixed_ratio(each.own))
        for index, (stage, ratio) in enumerate(zip(stages, split, strict=True)):
            before = math.prod(each.ratio for each in chosen)
            tolerance = design.ratio_tolerance if stage.own.keys.ratio else SPLIT_TOLERANCE
            if design.ratio and free and free[-1][1] == index:
                ratio, tolerance = (
                    design.ratio / before / math.prod(split[index + 1 :]),
                    design.ratio_tolerance,
                )
            torque = load.torque * math.prod(stages[n].gain(chosen[n], asked[n]) for n in range(index))
            duty, tier = duty_at(design.duty, torque, load.speed / before), tier_of(design, stage.link)
            wide = max((each.diameter for each in chosen), default=0.0)
            shoulder = self.shoulder * (index == len(stages) - 1)
            asked.append(Asked(duty, tier, ratio, max(tolerance, 1e-9), reserve, wide, shoulder))
            with within_stage(index + 1):
                options = stage.choices(asked[-1], self.known)
                chosen.append(min(options, key=lambda each: Plan(design, (*chosen, each)).rank))
        return _with_choices(Plan(design, (), tuple(asked)), chosen)

    def refitted(self, plan: Plan, rooms: Mapping[int, Room]) -> Plan:
        """With the stages of those numbers chosen again, for the room that its casing was found to leave."""
        design = next(each for each in arrangements(self.design) if _types(each) == _types(plan.design))
        stages, chosen = stacked_stages(design), list(plan.choices)
        for number, room in rooms.items():
            stage, asked = stages[number - 1], plan.asked[number - 1]._replace(room=room)
            if design.ratio and not fixed_ratio(stage.own):
                ratio = design.ratio * chosen[number - 1].ratio / math.prod(each.ratio for each in chosen)
                asked = asked._replace(ratio=ratio, tolerance=max(design.ratio_tolerance, 1e-9))
            with within_stage(number):
                chosen[number - 1] = next(stage.choices(asked, self.known))
        return _with_choices(plan, chosen)


def _types(design: GearboxDesign) -> list[str]:
    return [keys.type for keys in design.stages or ()]


def _with_choices(plan: Plan, chosen: Sequence[Choice]) -> Plan:
    design = plan.design.model_copy(update={"stages": tuple(each.keys for each in chosen)})
    return Plan(design, tuple(chosen), plan.asked)


def _splits(design: GearboxDesign, stages: Sequence[Stacked[Any]]) -> Iterator[list[float]]:
    """Each stage's ratio: shares of what is left open, as their types suit; then with less for the last.

    Stages that have trial ratios take each of those in its turn, and the others share the rest.
    """
    free = [each for each in stages if not fixed_ratio(each.own)]
    if free and not design.ratio:
        raise DesignError("ratio", "missing", "Give it, or give [[stages]] with their teeth")
    rest = (design.ratio or 1.0) / math.prod(fixed_ratio(each.own) or 1.0 for each in stages)
    options = [shared_ratio(rest, [each.own for each in free])]
    trials = [
        {n: each.trial_ratios[place] for n, each in enumerate(free) if each.trial_ratios}
        for place in range(max((len(each.trial_ratios) for each in free), default=0))
    ]
    lasts = (share * free[-1].own.ratios.usual for share in _LAST_RATIOS if free)
    for held in trials or [{len(free) - 1: last} for last in lasts if last < options[0][-1]]:
        others = [each.own for n, each in enumerate(free) if n not in held]
        shares = shared_ratio(rest / math.prod(held.values()), others)
        if others and all(
            e.ratios.least <= own <= e.ratios.most for e, own in zip(others, shares, strict=True)
        ):
            options.append([held.get(n) or shares.pop(0) for n in range(len(free))])
    for option in map(iter, options):
        split = [fixed_ratio(each.own) or next(option) for each in stages]
        yield [
            max(round(own), 5) if each.whole_ratio and stages[1:] else own
            for each, own in zip(stages, split, strict=True)
        ]
