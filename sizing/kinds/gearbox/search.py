"""The search for a train: how many stages, how they split the ratio, and of what steel."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, product
from typing import Any

from gearwright.sizing.core.design import dotted
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.drivetrain.demands import Demands, usual_split
from gearwright.sizing.drivetrain.estimates import Aim, Bulk, box_of, cost_of
from gearwright.sizing.drivetrain.stage_type import Choice, StageKeys, StageType
from gearwright.sizing.drivetrain.topology import Topology, within_stage
from gearwright.sizing.elements.gears.cylindrical.keys import GEAR_STEEL
from gearwright.sizing.housings.table import STYLES, USUAL_STYLES
from gearwright.sizing.kinds.gearbox.design import MOST_STAGES, GearboxDesign
from gearwright.sizing.kinds.gearbox.spanning import spanned
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.stages.table import STAGE_TYPES, AnyStageKeys

STEELS = (GEAR_STEEL, "AISI 4140 induction hardened", "AISI 8620")
_WORTH_HARDENING = 1.1  # times the cost in the hardest steel
_STEPS = (1.3, 1.1)  # the factors by which the ratio is moved from one stage to the next
_USUAL_ALIGNMENT = ((0.12, 0.15), (0.25, 0.22))  # of a last stage, and of one that drives another
_MOST_MOVES = 4
_WORTH_REFINING = 1.1  # times the cost of the best count of stages; another split seldom gains a tenth


@dataclass(frozen=True)
class Plan:
    """A train with all its sizes, the ratios that were aimed at, by stage index, and its `aim`."""

    design: GearboxDesign
    split: Mapping[int, float]
    choices: tuple[Choice, ...]
    aim: Aim

    @property
    def stages(self) -> tuple[StageKeys, ...]:
        """The stages' keys, fully given."""
        return tuple(choice.keys for choice in self.choices)

    @property
    def sizes(self) -> dict[str, object]:
        """What it gives of a design, by key."""
        return {"stages": self.stages, "gear_material": self.design.gear_material}

    @property
    def holds(self) -> dict[str, object]:
        """The same as a design file has them, by dotted key."""
        given = self.design.model_copy(update=self.sizes)
        tables = given.model_dump(mode="json", include=set(self.sizes), exclude_defaults=True)
        return dotted(tables)

    @property
    def bulks(self) -> list[Bulk]:
        """The room that the housed stages take."""
        return [choice.bulk for choice in self.choices if choice.bulk]

    @property
    def area(self) -> float:
        """Roughly that of its housing, in mm²."""
        length, height, width = box_of(self.bulks)
        return float(2 * (length * height + width * (length + height)))

    @cached_property
    def cost(self) -> float:
        """The estimate of what its own aim makes least."""
        return self.cost_for(self.aim)

    def cost_for(self, aim: Aim) -> float:
        """The estimate of what an aim makes least, raised by the train's losses."""
        measure = float(cost_of(self.bulks, replace(aim, steel=self.aim.steel)))
        return measure / math.prod(choice.efficiency for choice in self.choices if choice.bulk)

    @property
    def shortfall(self) -> float:
        """How far the stages are from passing; 0 if they all do."""
        return sum(choice.shortfall for choice in self.choices)

    @property
    def rank(self) -> tuple[float, float]:
        """The least is the best."""
        return round(self.shortfall, 3), self.cost


@dataclass
class _Trials:
    """The plans and the refusals met so far."""

    aim: Aim
    plans: list[Plan] = field(default_factory=list)
    errors: list[DesignError] = field(default_factory=list)

    def plan(self, design: GearboxDesign, split: Mapping[int, float]) -> Plan | None:
        try:
            self.plans.append(plan_for(design, split, self.aim))
        except DesignError as error:
            self.errors.append(error)
            return None
        return self.plans[-1]


def first_aim(design: GearboxDesign) -> Aim:
    """For the least mass, in the design's style of housing."""
    coaxial = any(
        stage.site == "coaxial" for stage in stages_of(design, design.stages or [AnyStageKeys()])[0]
    )
    style = STYLES["coaxial" if coaxial else design.housing.style or USUAL_STYLES[0]]
    return Aim("mass", spacing=style.spacing, rates=design.cost)


def first_plan(design: GearboxDesign, aim: Aim) -> Plan:
    """The best of the usual splits, in the steel that suits it."""
    return shortlist(design, aim, refined=False)[0]


def shortlist(design: GearboxDesign, aim: Aim, refined: bool = True) -> list[Plan]:
    """The trains that were tried, the best first. Gears without a material get the hardest steel, unless a
    softer one, which is easier to have made, costs little more.
    """
    if not _leaves_steel_open(design):
        return ranked_plans(design, aim, refined)
    plans = ranked_plans(design.model_copy(update={"gear_material": STEELS[-1]}), aim, refined)
    best, trials = plans[0], _Trials(aim)
    bar = best.rank[0], best.cost * (1 if aim.minimize == "cost" else _WORTH_HARDENING)
    softer: list[Plan] = []
    for steel in reversed(STEELS[:-1]):
        plan = trials.plan(best.design.model_copy(update={"gear_material": steel}), best.split)
        if plan and plan.rank <= bar:
            softer = [plan]
        elif plan and aim.minimize != "cost":
            break  # A still softer one would need still larger gears.
    return [*softer, *plans]


def _leaves_steel_open(design: GearboxDesign) -> bool:
    stages, _ = stages_of(design, design.stages or [AnyStageKeys()])
    return not design.gear_material and any(stage.takes_gear_material for stage in stages)


def ranked_plans(design: GearboxDesign, aim: Aim, refined: bool) -> list[Plan]:
    """Every distinct train that was tried, the best first.

    Each count of stages starts from its usual split. To refine it, ratio is moved between neighbours
    while that pays.
    """
    trials = _Trials(aim)
    starts = [
        plan
        for each in _arrangements(design)
        if (plan := trials.plan(each, usual_split(*stages_of(each, each.stages or ()), each.ratio)))
    ]
    if not starts:
        raise trials.errors[0]
    first = min(starts, key=lambda plan: plan.rank)
    for start in starts if refined else ():
        if first.shortfall or aim.sides or start.cost <= _WORTH_REFINING * first.cost:
            _refine(trials, start)
    ranked = sorted(trials.plans, key=lambda plan: plan.rank)
    return [plan for place, plan in enumerate(ranked) if all(plan.stages != p.stages for p in ranked[:place])]


def _refine(trials: _Trials, best: Plan) -> None:
    """Moves ratio between housed stages alone, for the cost knows nothing of belts and chains."""
    ranges = {n: STAGE_TYPES[best.stages[n].type].ratios for n in best.split if best.choices[n].bulk}
    for step in _STEPS:
        for first, second in pairwise(ranges):
            for factor in (step, 1 / step):
                start = best
                for _ in range(_MOST_MOVES):
                    split = {
                        **best.split,
                        first: best.split[first] * factor,
                        second: best.split[second] / factor,
                    }
                    within = all(ranges[n].least <= split[n] <= ranges[n].most for n in (first, second))
                    plan = trials.plan(best.design, split) if within else None
                    if not plan or plan.rank >= best.rank:
                        break
                    best = plan
                if best is not start:
                    break


def _arrangements(design: GearboxDesign) -> Iterator[GearboxDesign]:
    """The design with its own stages, as each type that they stand for; or with each count of spur stages."""
    if design.stages:
        types = product(*(STAGE_TYPES[keys.type].stands_for or (keys.type,) for keys in design.stages))
        for names in types:
            own = (
                keys.model_copy(update={"type": name})
                for keys, name in zip(design.stages, names, strict=True)
            )
            if len(design.stages) < 3 or len({*names[1:]} - {keys.type for keys in design.stages}) < 2:
                yield design.model_copy(update={"stages": tuple(own)})
        return
    if not design.ratio:
        raise DesignError("ratio", "missing", "Give it, or give [[stages]] with their teeth")
    spread, usual = max(design.ratio, 1 / design.ratio), AnyStageKeys()
    for count in range(1, MOST_STAGES + 1):
        each = spread ** (1 / count)
        if (count == 1 or each >= 2) and (
            count == MOST_STAGES or each <= STAGE_TYPES[usual.type].ratios.most
        ):
            yield design.model_copy(update={"stages": (usual,) * count})


def plan_for(design: GearboxDesign, split: Mapping[int, float], aim: Aim) -> Plan:
    """The stages one after another, each the best for its part of the ratio."""
    stages, topology = stages_of(design, design.stages or ())
    demands = Demands(stages, topology, design.ratio, split)
    steel = material(design.gear_material) if design.gear_material else None
    aim = replace(
        aim, alignments={**_usual_alignments(topology), **aim.alignments}, stages=len(stages), steel=steel
    )
    chosen: dict[int, Choice] = {}
    for index in _order(stages, split):
        with within_stage(index + 1):
            stage, own = spanned(design, topology, demands.placed(stages[index]), index, chosen, aim)
            choice = stage.choose(demands.of(index), tuple(chosen.values()), own)
        demands.settle(index, choice.ratio, choice.efficiency, choice.center_distance)
        chosen[index] = choice
    return Plan(design, split, tuple(chosen[index] for index in range(len(stages))), aim)


def _usual_alignments(topology: Topology) -> dict[tuple[int, int], tuple[float, float]]:
    """Before any layout: gears that share a shaft with another stage's sit off its middle, and so tilt."""
    links = [link for link in topology.links if link.site == "walls"]
    drivers, count = {link.driver for link in links}, len(topology.links)
    return {
        (count, link.number): _USUAL_ALIGNMENT[link.driven in drivers] for link in links if len(links) > 1
    }


def _order(stages: Sequence[StageType[Any]], split: Mapping[int, float]) -> list[int]:
    """From the input. Of the speeds, one that is given sets the centre distance, or else the lowest.

    A belt or chain whose ratio is asked for comes first, so that the gears can make up for its error.
    """

    def ratio(index: int) -> float:
        return split.get(index) or stages[index].held_ratio or stages[index].keys.ratio

    speeds = [index for index, stage in enumerate(stages) if stage.keys.speed]
    ordered = sorted(speeds, key=lambda index: (not stages[index].is_given, -ratio(index)))
    others = [index for index in range(len(stages)) if index not in speeds]
    first = min(speeds, default=0)
    order = others[:first] + ordered + others[first:]
    return sorted(order, key=lambda index: stages[index].site != "outside" or index in split)
