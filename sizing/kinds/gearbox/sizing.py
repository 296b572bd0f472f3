"""Kind `gearbox`: finds a train, lays it out on shafts and bearings, and houses it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import pure
from gearwright.sizing.core.results import Search, Sized, Value
from gearwright.sizing.elements.bearings.user_table import catalogue_of
from gearwright.sizing.kinds.gearbox import lubrication
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import with_cleanliness
from gearwright.sizing.kinds.gearbox.given import ENVELOPE, Record
from gearwright.sizing.kinds.gearbox.misses import nearest_miss, tried_cure
from gearwright.sizing.kinds.gearbox.motor_drive import with_wheel_on_motor
from gearwright.sizing.kinds.gearbox.motor_gathering import seating_motors, size_with_motors
from gearwright.sizing.kinds.gearbox.search import STEELS, first_aim
from gearwright.sizing.kinds.gearbox.stages import machined_findings, stages_of, with_round_walls
from gearwright.sizing.kinds.gearbox.stiffening import size_held_gears
from gearwright.sizing.kinds.gearbox.trials import FEW_SEARCHES, TrainSearch, Trial
from gearwright.sizing.search.ranking import RUNNERS_UP

if TYPE_CHECKING:
    from gearwright.sizing.kinds.gearbox.unmachined import Unmachined

_ON_PLATES = ("print", "laser")  # the processes that an open frame's flat plates suit, if they hold the train


def size_gearbox(design: GearboxDesign) -> "Sized[Record | Unmachined]":
    """Finds what the design leaves out, and rates all of it. If nothing passes, the nearest miss."""
    if design.process in ("print", "laser") or design.sheet or design.kerf:
        from gearwright.sizing.kinds.gearbox.unmachined import size_unmachined  # It is slow to load.

        if unmachined := size_unmachined(design):
            return unmachined
    _, rows = catalogue_of(design)
    if not rows:
        return _sized(design)
    sized = _sized(design.model_copy(update={"bearing_table": None, "bearings": rows}))
    assert isinstance(sized.resolved, GearboxDesign)
    used = {name for keys in sized.resolved.shafts or () for name in (keys.bearing, keys.second_bearing)}
    kept = tuple(row for row in rows if row.designation in used) or rows
    return replace(sized, resolved=sized.resolved.model_copy(update={"bearings": kept}))


def _sized(design: GearboxDesign) -> Sized[Record]:
    search = partial(_searched, style=design.housing.style)
    sized = size_with_motors(design, search) if design.motor_count > 1 else search(design)
    return replace(sized, findings=machined_findings(design) + sized.findings)


def _in_style(design: GearboxDesign, style: str | None) -> GearboxDesign:
    return design.model_copy(update={"housing": design.housing.model_copy(update={"style": style})})


def _searched(design: GearboxDesign, style: str | None) -> Sized[Record]:
    """`style` is the housing's as the user gave it. The design may have one that was chosen for it."""
    if design.process in _ON_PLATES and not design.housing.style:
        with suppress(DesignError):
            return _searched(_in_style(design, "open"), style)
    design = with_round_walls(with_wheel_on_motor(design))
    design = with_cleanliness(lubrication.with_oil(design))
    if design.stages and all(stage.is_given for stage in stages_of(design, design.stages)[0]):
        return size_held_gears(design)
    search = TrainSearch(design)
    for _ in search.attempts():
        if passing := [each for each in search.trials.values() if each.sized.findings.ok]:
            return _reported(design, _best(design, passing))
    if not search.trials:
        raise search.errors[0]
    if search.unconfined:
        sides = [
            math.ceil(check.value) for check in search.unconfined.findings.checks if check.code == ENVELOPE
        ]
        cure = f"A train passes with envelope = {sides}."
    else:
        cure = tried_cure(design, _has_train, _closed(design) if style == "open" else None)
    return nearest_miss([_reported(design, each) for each in search.trials.values()], cure)


def _closed(design: GearboxDesign) -> GearboxDesign | None:
    """The design in the closed housing that it gets with no style, which takes larger bearings; if any."""
    if design.process in _ON_PLATES:
        return None
    return (
        next(seating_motors(_in_style(design, None))) if design.motor_count > 1 else _in_style(design, None)
    )


def _has_train(design: GearboxDesign) -> bool:
    """Whether the first steps of a search find one that passes."""
    try:
        lightest = TrainSearch(design).lightest(FEW_SEARCHES)
    except DesignError:
        return False
    return bool(lightest and lightest.sized.findings.ok)


def _best(design: GearboxDesign, passing: Sequence[Trial]) -> Trial:
    best = min(passing, key=lambda each: each.measured(design.minimize)) if passing[1:] else passing[0]
    others = [plan for trial in passing for plan in trial.plans if plan.stages != best.plans[0].stages]
    return replace(best, plans=[best.plans[0], *others])


def _reported(design: GearboxDesign, trial: Trial) -> Sized[Record]:
    """The train with its runners-up, and a word on its steel if that is not the usual one."""
    (chosen, *others), aim = trial.plans, replace(first_aim(design), minimize=design.minimize)
    distinct = {repr(plan.stages): plan for plan in others}.values()
    plans = [chosen, *sorted(distinct, key=lambda plan: (round(plan.shortfall, 3), plan.cost_for(aim)))]
    rows: list[dict[str, Value]] = [
        {
            f"relative_{design.minimize}": pure(round(plan.cost_for(aim) / chosen.cost_for(aim), 3)),
            **{
                f"stage-{each.link.number}": each.summary + ", fails" * (each.shortfall >= 0.1)
                for each in plan.choices
                if each.summary
            },
        }
        for plan in plans[: 1 + RUNNERS_UP]
    ]
    holds = [plan.holds for plan in plans[: len(rows)]]
    rated = sum(choice.rated for plan in plans for choice in plan.choices)
    legend = (
        "Stages: teeth, then m for the module in mm or P for the diametral pitch. The relative figures are "
        "estimates: one under 1 may yet fail on its shafts, come out no better, or need a harder steel."
    )
    found, steel = (
        Search(rated, sum(plan.shortfall < 0.1 for plan in plans), rows, legend, holds=holds),
        chosen.design.gear_material,
    )
    if not design.gear_material and steel and steel != STEELS[0]:
        warning = (
            f"The search chose {material(steel).name} for the gears ({material(steel).treatment}), since "
            f"{STEELS[0]} would need larger ones. Give gear_material to hold another."
        )
        found = replace(found, warnings=(warning,))
    return replace(trial.sized, findings=trial.sized.findings + found.findings)
