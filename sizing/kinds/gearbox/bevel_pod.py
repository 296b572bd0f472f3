"""Moves a small bevel set into a pod on the housing's back, so that the shells stay shallow. In mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.housings.interior import BearingSeat
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.mounts import Mount
from gearwright.sizing.parts.shapes import Vector

_ROUND_GEARS = 24.0  # the pod's wall, and the ring that it is screwed to
_OF_CENTRES = 0.62  # that this ring may take, which leaves the rest to the next bearing's boss
_LARGEST_MATE = 1.25  # the gear that must pass the cartridge's bore, over the one on the parallel shaft
_BEHIND_BEARING = 13.0  # from the widest bearing's width to the top of the ribs, which the pod stands on
_ROUND_BORE = 8.0  # the cartridge's flange


@dataclass(frozen=True)
class PodRoom:
    """A stage in a pod, and its two shafts. The overhung gear, of that `tip` diameter, enters by its bore."""

    stage: int
    parallel: int
    crossing: int
    tip: float

    def bore(self, sleeve: float) -> float:
        """For a cartridge that would else have that diameter."""
        return max(sleeve, float(math.ceil(self.tip + 1)))

    def stand_off(self, sleeve: float, bearings: Sequence[Bearing]) -> float:
        """From the inner face of the back floor, which holds those bearings, to the gears' apex."""
        widest = max(each.width for each in bearings)
        return float(math.ceil(widest + _BEHIND_BEARING + self.bore(sleeve) / 2 + _ROUND_BORE))

    def cutter_findings(self, mounts: Sequence[Mount], bearing: Bearing) -> Findings:
        """The parallel shaft is longer for the pod, and may grow too thick for its bevel."""
        cut = (mount for mount in mounts if mount.stage == self.stage and mount.hold == "cut")
        struck = sum(not mount.body.cutter_clears(math.ceil(bearing.shaft_shoulder)) for mount in cut)
        texts = (
            "bevels with no rim for a hub, whose cutter would strike their shaft",
            "Use housing.pod = false",
        )
        return Findings(checks=(Check("room.pod.cutter", struck, 0, "max", *texts, code="layout.room"),))

    def holding(self, seat: BearingSeat) -> BearingSeat:
        """A seat as the pod has it."""
        if not seat.cartridge:
            return replace(seat, sheltered=seat.shaft == self.parallel and seat.axis.direction[1] > 0)
        return replace(seat, cartridge=replace(seat.cartridge, outside_diameter=self.bore(seat.bore)))


def pod_room(
    design: GearboxDesign, train: Train, parallel: Mapping[int, Vector], duties: Mapping[int, ShaftDuty]
) -> PodRoom | None:
    """One wherever it suits, unless the design says otherwise. The `parallel` shafts lie at those points."""
    found = None if design.housing.pod is False else _suited(design, train, parallel, duties)
    if isinstance(found, str) and design.housing.pod:
        raise DesignError("housing.pod", found, "Leave it out")
    return None if isinstance(found, str) else found


def without_pod(design: GearboxDesign) -> GearboxDesign:
    """For one whose shafts or shells fail with a pod that it did not ask for."""
    return design.model_copy(update={"housing": design.housing.model_copy(update={"pod": False})})


def _suited(
    design: GearboxDesign, train: Train, parallel: Mapping[int, Vector], duties: Mapping[int, ShaftDuty]
) -> PodRoom | str:
    """The pod, or why there can be none."""
    stage = next((each for each in train.stages if each.crossed and each.overhangs), None)
    if not stage or len(parallel) < 2:
        return "it holds a bevel set beside parallel stages"
    tips = {n: wheel.gear.tip_diameter for n, wheel in zip(stage.link.shafts, stage.wheels, strict=True)}
    crossing, own = sorted(tips, key=lambda number: number in parallel)
    nearest = min(math.dist(point, parallel[own]) for number, point in parallel.items() if number != own)
    at_the_back = [number for number in parallel if 1 in duties[number].ends]
    if own in at_the_back or any(duties[number].keys.radial_force for number in at_the_back):
        return "it would stand in the way of a shaft's end, or of the wheel on that"
    if design.housing.mount == "flange" or (design.motor and crossing == 1):
        return "it would stand in the way of a flange"
    if design.housing.up[1]:
        return "on an upright shaft it could be neither filled nor drained"
    if (
        tips[crossing] > _LARGEST_MATE * tips[own]
        or max(tips.values()) / 2 + _ROUND_GEARS > _OF_CENTRES * nearest
    ):
        return "the bevel gears are too large beside the other stages"
    return PodRoom(stage.link.number, own, crossing, tips[crossing])
