"""The stage types `spur` and `helical`: a pinion drives a wheel on a parallel shaft."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from gearwright.sizing.core.results import Sized
from gearwright.sizing.drivetrain.estimates import Aim, Bulk, disc
from gearwright.sizing.drivetrain.proportions import least_center_distance, least_passing_distance
from gearwright.sizing.drivetrain.stage import Link, Mesh, Stage, ToothLoad, Wheel
from gearwright.sizing.drivetrain.stage_type import Choice, Demand, RatioRange
from gearwright.sizing.elements.gears.cylindrical.designs import GearPairDesign
from gearwright.sizing.elements.gears.cylindrical.dimensions import Hand
from gearwright.sizing.elements.gears.cylindrical.members import GearPart, mesh_rows
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.play import Play, cylindrical_play
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.search.cylindrical import pair_space
from gearwright.sizing.search.ranking import Candidates
from gearwright.sizing.stages.cylindrical.sizing import GearPair, size_gear_pair
from gearwright.sizing.stages.gear_stage import BOUNDS, GearStageType, PairKeys

USUAL_HELIX = 15.0
_HUB, _KEYED = 1.2, 2.1  # times the rough diameter of a shaft


@dataclass(frozen=True, kw_only=True)
class CylindricalMesh(Mesh):
    """Two external gears on parallel shafts."""

    pair: CylindricalPair

    @property
    def play(self) -> Play:
        return cylindrical_play(self.pair)

    def loads(self, torques: Sequence[float]) -> tuple[ToothLoad, ...]:
        """At the working pitch circles. A right-hand gear that drives anticlockwise is thrust towards +Z."""
        pair, pinion, torque = self.pair, self.pair.pinion, -torques[0]
        radius = pair.center_distance / (1 + pair.ratio)
        radial = -1000 * abs(torque) / radius * math.tan(pair.working_angle)
        axial = 2000 * torque / pinion.pitch_diameter * math.tan(pinion.helix)
        axial *= 1 if pinion.hand == "right" else -1
        return ToothLoad(torques[0], radius, radial, axial), ToothLoad(
            torques[1], radius * pair.ratio, radial, -axial
        )


def cylindrical_mesh(pair: CylindricalPair, efficiency: float, places: tuple[int, int] = (0, 1)) -> Mesh:
    """The mesh of a pair between two of a stage's shafts."""
    return CylindricalMesh(
        turns=pair.wheel_turns,
        efficiency=efficiency,
        teeth=pair.pinion.teeth,
        distance=pair.center_distance,
        phase=(0.0, pair.wheel_angle() - 180),
        places=places,
        pair=pair,
    )


def cylindrical_wheel(part: GearPart, link: Link, *meshes: tuple[GearPart, CylindricalPair]) -> Wheel:
    """A gear, with its mate in each of its meshes."""
    rows = [part.accuracy_row]
    for mate, pair in meshes:
        name = f"{mate.name}-{link.gear_number}, {mate.gear.teeth} teeth"
        rows += mesh_rows(name, pair.center_distance, pair.backlash)
    return Wheel(part.name, part.gear, part.material, tuple(rows))


def pair_bulk(
    sizes: Mapping[str, Values], names: Sequence[str], torques: Sequence[Values], helix: float, turns: float
) -> Bulk:
    """The room that two named gears in mesh take, at a helix angle in degrees."""
    module, width = sizes["module"], sizes["face_width"]
    pitch = module / math.cos(math.radians(helix))
    first, second = (
        disc(module, pitch * sizes[f"{name}.teeth"], torque, sizes.get(f"{name}.profile_shift", 0))
        for name, torque in zip(names, torques, strict=True)
    )
    ratio, distance = (
        sizes[f"{names[1]}.teeth"] / sizes[f"{names[0]}.teeth"],
        (first.pitch + second.pitch) / 2,
    )
    # A keyed hub is about as long as its seat is thick, and a pinion much larger than its shaft has one too.
    hub = np.maximum(_HUB * second.shaft, (first.root > _KEYED * first.shaft) * _HUB * first.shaft)
    return Bulk(first, second, ratio, distance, width, np.maximum(width, hub), turns, parallel=True)


def has_room_beside(bulk: Bulk, shafts: Sequence[int], before: Sequence[Choice], aim: Aim) -> Values:
    """Whether the bearings of a mesh's two shafts fit side by side, and neighbouring stages clear them."""
    discs = dict(zip(shafts, (bulk.driver, bulk.driven), strict=True))
    room = bulk.distance >= least_center_distance(bulk.driver.torque, bulk.driven.torque, aim.spacing.bridge)
    for other in before:
        if not other.bulk:
            continue
        theirs = {other.link.driver: other.bulk.driver, other.link.driven: other.bulk.driven}
        if len(discs.keys() & theirs.keys()) == 1:
            (shared,) = discs.keys() & theirs.keys()
            (own_far,), (their_far,) = ([each[n] for n in each if n != shared] for each in (discs, theirs))
            room = room & (bulk.distance >= least_passing_distance(theirs[shared].tip, own_far.torque))
            if other.bulk.parallel:
                room = room & (
                    other.bulk.distance >= least_passing_distance(discs[shared].tip, their_far.torque)
                )
    return room


class Spur(GearStageType[PairKeys, GearPairDesign]):
    """Straight teeth."""

    keys_model = PairKeys
    design_model = GearPairDesign
    ratios = RatioRange(1 / 8, 4, 8)
    unused_keys: ClassVar[tuple[str, ...]] = ()

    @property
    def overhanging(self) -> str:
        return "wheel" if (self.held_ratio or 1) < 1 else "pinion"

    @property
    def crowned(self) -> PairKeys:
        keys = self.keys
        assert keys.pinion and keys.wheel
        if (
            keys.stock_teeth
            or self.shared.stock_teeth
            or (keys.pinion.crowning, keys.wheel.crowning) != (None, None)
        ):
            return keys
        return keys.model_copy(update={"pinion": keys.pinion.model_copy(update={"crowning": "auto"})})

    def size_alone(self, design: GearPairDesign) -> Sized[object]:
        return size_gear_pair(design)

    def stage(self, link: Link, record: GearPair) -> Stage:
        pinion, wheel, pair = record.pinion, record.wheel, record.mesh
        wheels = (
            cylindrical_wheel(pinion, link, (wheel, pair)),
            cylindrical_wheel(wheel, link, (pinion, pair)),
        )
        return Stage(
            link, (cylindrical_mesh(pair, self.keys.efficiency or record.rated.efficiency),), wheels, record
        )

    def candidates(self, design: GearPairDesign) -> Iterator[Candidates]:
        return (pair_space(design, bounds) for bounds in (replace(BOUNDS[0], likely_modules=True), *BOUNDS))

    def bulk(self, sizes: Mapping[str, Values], torques: tuple[Values, Values], turns: float) -> Bulk:
        return pair_bulk(sizes, ("pinion", "wheel"), torques, self.keys.helix_angle or 0.0, turns)

    def has_room(self, bulk: Bulk, demand: Demand, before: Sequence[Choice], aim: Aim) -> Values:
        room = super().has_room(bulk, demand, before, aim) & has_room_beside(
            bulk, demand.link.shafts, before, aim
        )
        room = room & (bulk.driven.tip <= aim.widest_wheels.get(demand.link.number, math.inf))
        return room & (bulk.distance >= aim.distances.get((aim.stages, demand.link.number), 0))


class Helical(Spur):
    """Helical teeth."""

    helical = True

    def completed(self, driver_hand: Hand | None) -> tuple[PairKeys, Hand | None]:
        """Two helical gears of one hand on a shaft, one driven and one driving, thrust against each other."""
        keys, _ = super().completed(driver_hand)
        hand = keys.hand or driver_hand or "right"
        helix = USUAL_HELIX if keys.helix_angle is None else keys.helix_angle
        keys = keys.model_copy(update={"hand": hand, "helix_angle": helix})
        return keys, "left" if hand == "right" else "right"
