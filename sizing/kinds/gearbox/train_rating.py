"""A train of fully given stages: its record, and each stage rated in the run that tries it most."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gearwright.sizing.core.duty import duty_load
from gearwright.sizing.core.quantities import kw, milliradians, newton_metres, pure, rpm
from gearwright.sizing.core.results import Check, Findings, Output, Sized, Value
from gearwright.sizing.core.selection import ratio_findings, worst_case
from gearwright.sizing.drivetrain.demands import Demands, duty_at, usual_split
from gearwright.sizing.drivetrain.stage import Stage
from gearwright.sizing.drivetrain.stage_type import Alignment, ShaftEnd, StageType
from gearwright.sizing.drivetrain.topology import within_stage
from gearwright.sizing.drivetrain.train import Run, Train, solve_train
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.stages import stages_of


@dataclass(frozen=True)
class StageCheck(Check):
    """A check of the stage of that number, from which a search learns what to mend."""

    stage: int = field(kw_only=True)


@dataclass(frozen=True)
class SizedTrain:
    """A design with its stages' sizes written in, its train, and each stage as its type."""

    resolved: GearboxDesign
    train: Train
    types: tuple[StageType[Any], ...]

    def findings(self, alignments: Mapping[int, Alignment]) -> Findings:
        """The ratio, the shafts' speeds and torques, and each stage in its worst run, so aligned."""
        findings = _train_findings(self.resolved, self.train) + shaft_findings(housed_part(self.train))
        for stage, own in zip(self.train.stages, self.types, strict=True):
            number = stage.link.number
            with within_stage(number):
                alignment = alignments.get(number, Alignment())
                rated = _stage_findings(stage, own.aligned(alignment), self.train)
            if number in alignments:
                rated += Findings(
                    {
                        "shaft_misalignment": milliradians(alignment.angle),
                        "pinion_offset": pure(alignment.offset),
                    }
                )
            own_checks = (StageCheck(**vars(each), stage=number) for each in rated.checks)
            findings += replace(rated, checks=tuple(own_checks)).under(f"stages.{number}", "stage")
        return findings


def size_train(
    design: GearboxDesign, ends: Mapping[int, ShaftEnd], alignments: Mapping[int, Alignment]
) -> SizedTrain:
    """The train of a design whose gears have their teeth, modules and widths.

    By the stages' numbers, `ends` are those that belts and chains sit on, and `alignments` size any crowning.
    """
    given, topology = stages_of(design, design.stages or ())
    demands = Demands(given, topology, design.ratio, usual_split(given, topology, design.ratio))
    placed, stages = [], []
    for number, own in enumerate(given, 1):
        with within_stage(number):
            demand = demands.of(number - 1)
            placed.append(demands.placed(own))
            bent = placed[-1].aligned(alignments.get(number, Alignment()))
            stages.append(stage := bent.size(demand, ends.get(number, ShaftEnd())))
        efficiency = stage.efficiency_at(max(speed for _, speed in demand.loads))
        demands.settle(number - 1, 1 / abs(stage.turns), efficiency, stage.meshes[0].distance)
    resolved = tuple(own.resolved(stage) for own, stage in zip(given, stages, strict=True))
    train = solve_train(stages, topology, duty_load(design.duty))
    return SizedTrain(design.model_copy(update={"stages": resolved}), train, tuple(placed))


def rate_train(design: GearboxDesign) -> Sized[Train]:
    """The same, rated before it is laid out: on straight shafts, and with no loss but that of its teeth."""
    sized = size_train(design, {}, {})
    return Sized(sized.resolved, sized.train, sized.findings({}))


def housed_part(train: Train) -> Train:
    """The train without the stages that run outside its housings."""
    return train.part([stage for stage in train.stages if stage.link.site != "outside"])


def shaft_findings(train: Train) -> Findings:
    """Each shaft's speed in the selected speed, and its highest torque of all runs."""
    values: dict[str, Value] = {}
    for number, shaft in train.runs[0].shafts.items():
        values[f"shafts.{number}.speed"] = rpm(shaft.speed)
        values[f"shafts.{number}.torque"] = newton_metres(
            max(run.shafts[number].torque for run in train.runs)
        )
    return Findings(values)


def _train_findings(design: GearboxDesign, train: Train) -> Findings:
    """The efficiency is the selected speed's, in the first load case."""
    first, housed = train.runs[0], housed_part(train)
    values: dict[str, Value] = {
        "efficiency": pure(1 - sum(stage.loss for stage in first.stages.values()) / train.load.power),
        "power": kw(train.load.power),
        "power_loss": kw(max(sum(stage.loss for stage in run.stages.values()) for run in housed.runs)),
    }
    if housed.stages != train.stages:
        values["gear_ratio"] = pure(housed.ratio)
    for run in (run for run in train.runs if run.speed):
        values[f"speeds.{run.speed}.ratio"] = pure(train.load.speed / abs(run.shafts[train.outputs[0]].speed))
    warnings = tuple(
        f"Input shaft {shaft} turns at {turns:.4g} of the first input's speed. For like motors, give their "
        "stages the same teeth."
        for shaft in train.inputs[1:]
        if not math.isclose(turns := abs(train.turns(shaft)), 1)
    )
    remedy = "Leave out some teeth, or widen ratio_tolerance"
    ratio = ratio_findings(train.ratio, design.ratio, design.ratio_tolerance, remedy)
    return ratio + output_findings(train) + Findings(values, warnings=warnings)


def output_findings(train: Train, kept: Callable[[int], float] = lambda _: 1.0) -> Findings:
    """Each output in the selected speed and its heaviest case, of whose torque a run has `kept` a share."""
    runs = [(run, kept(index)) for index, run in enumerate(train.runs) if run.speed == train.runs[0].speed]
    first, *others = (
        Output(
            max(0, *(run.shafts[shaft].torque * share for run, share in runs)),
            abs(train.runs[0].shafts[shaft].speed),
        )
        for shaft in train.outputs
    )
    values: dict[str, Value] = {}
    for number, (torque, speed) in enumerate(others, 2):
        values |= {f"outputs.{number}.torque": newton_metres(torque), f"outputs.{number}.speed": rpm(speed)}
    return first.findings + Findings(values)


def _stage_findings(stage: Stage, own: StageType[Any], train: Train) -> Findings:
    """The values of the run that comes nearest to a limit, and each check at its worst over all runs."""
    number = stage.link.number

    def load(run: Run) -> tuple[float, float]:
        """The driving wheel's torque and speed, less the rounding that would set equal runs apart."""
        wheel = run.stages[number].wheels[0]
        return float(f"{abs(wheel.torque):.14g}"), float(f"{abs(wheel.speed):.14g}")

    heaviest: dict[float, Run] = {}
    for run in sorted((run for run in train.runs if load(run)[0]), key=lambda run: -load(run)[0]):
        heaviest.setdefault(load(run)[1], run)
    rated = []
    for run in heaviest.values():
        torque, speed = load(run)
        values: dict[str, Value] = {
            "type": own.keys.type,
            "torque": newton_metres(torque),
            "speed": rpm(speed),
        }
        values["efficiency"] = pure(stage.efficiency_at(speed))
        values |= {key: name for key, name in (("rated_speed", run.speed), ("rated_case", run.case)) if name}
        rated.append(own.rate(stage, duty_at(own.shared.duty, torque, speed)) + Findings(values))
    worst = worst_case(rated)
    return replace(worst, warnings=tuple(f"Stage {number}: {text}" for text in worst.warnings))
