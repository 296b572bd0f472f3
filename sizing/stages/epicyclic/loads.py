"""What the meshes and the planets of an epicyclic stage carry, for one set of teeth or for arrays of them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.materials import Material
from gearwright.sizing.elements.gears.rating.mesh import Mesh, Values
from gearwright.sizing.elements.gears.rating.results import PairRating
from gearwright.sizing.elements.gears.rating.safeties import mesh_safeties
from gearwright.sizing.elements.gears.rating.settings import MeshRating, application_factor
from gearwright.sizing.elements.reducers.carrier import GAP, Planets, ToothForce
from gearwright.sizing.elements.reducers.trains import TeethSet
from gearwright.sizing.parts.process.toothed import SHAPER_RUN_OUT
from gearwright.sizing.stages.epicyclic.design import Setting

# Of the sun's mesh and of a ring's, at their best: a Wolfrom's rings are loaded as if no more were lost.
BEST_MESHES = (0.99, 0.997, 0.997)


class PlanetStep(NamedTuple):
    """One set of a planet's teeth, by its diameters and its width in mm, and the rim that it needs."""

    root: float
    tip: float
    width: float
    rim: float


def mesh_torques(teeth: TeethSet) -> list[Values]:
    """On the sun and on each ring, without their signs, for a torque of 1 on the sun."""
    torques = teeth.torques(BEST_MESHES) if teeth.ring_2 is not None else teeth.torques()
    return [np.abs(each) for each in torques[:-1]]


def rated_mesh(
    teeth: TeethSet, index: int, mesh: Mesh, shared: tuple[Values, Values], load: Load, rating: MeshRating
) -> PairRating:
    """The mesh of that index, as seen from the carrier. `shared` are the count of planets and their Kγ."""
    (count, sharing), names = shared, list(teeth.meshes.values())[index]
    pinion, wheel = (getattr(teeth, name) for name in names)
    turns = np.abs(teeth.spin) * (1 if index else wheel / pinion)
    torque = load.torque * mesh_torques(teeth)[index] * (pinion / wheel if index else 1) / count
    own = replace(load, torque=torque, speed=load.speed * turns, revolutions=load.revolutions * turns)
    idler = names[not index] == "planet" and ("planet", "ring") in teeth.meshes.values()
    cycles = own.revolutions, own.revolutions * pinion / wheel
    members = [
        replace(member, cycles=n, idler=idler) if side != bool(index) else replace(member, cycles=n * count)
        for side, (member, n) in enumerate(zip(mesh.members, cycles, strict=True))
    ]
    return mesh_safeties(replace(mesh, pinion=members[0], wheel=members[1]), own, rating, sharing)


def step_heights(widths: Mapping[str, float], gap: float = SHAPER_RUN_OUT) -> dict[str, float]:
    """Where each step of a planet begins. The usual `gap` between the two lets their cutter out."""
    if "planet_2" not in widths:
        return {"planet": 0.0}
    return {"planet_2": 0.0, "planet": widths["planet_2"] + gap}


def planets_of(
    teeth: TeethSet,
    steps: Mapping[str, PlanetStep],
    sizes: tuple[float, float, float, float],
    angles: Sequence[float],
    shared: tuple[int, float],
    duty: tuple[Load, MeshRating],
    made_of: Material,
    setting: Setting,
    gap: float | None = None,
) -> Planets:
    """What the carrier must hold.

    `sizes` are the module, the centre distance, the sun's tip diameter and the least of the rings'. `angles`
    are the meshes' working pressure angles in radians. Two steps may have a `gap` of their own between them.
    """
    (module, distance, sun, ring), (count, sharing), (load, rating) = sizes, shared, duty
    heights, signed = (
        step_heights({name: each.width for name, each in steps.items()}, gap or SHAPER_RUN_OUT),
        teeth.torques(),
    )
    length = heights["planet"] + steps["planet"].width
    forces = []
    for index, names in enumerate(teeth.meshes.values()):
        step, central = names if index else names[::-1]
        own, mate = getattr(teeth, step), getattr(teeth, central)
        radius = distance * mate / (mate - own if index else mate + own)
        force = 1000 * load.torque * float(mesh_torques(teeth)[index]) * sharing / count / radius
        height = heights[step] + steps[step].width / 2
        forces.append(
            ToothForce(
                length - height if teeth.fixed == "carrier" else height,
                math.copysign(force, signed[index]),
                force * math.tan(angles[index]) * (-1 if index else 1),
            )
        )
    spin = abs(float(teeth.spin))
    volume = sum(math.pi / 4 * (each.tip - 2 * module) ** 2 * each.width for each in steps.values())
    return Planets(
        count,
        distance,
        round(length, 9),
        min(each.root - 2 * each.rim for each in steps.values()),
        min(each.root for each in steps.values()),
        max(each.tip for each in steps.values()),
        (sun + 2 * GAP, math.floor(2 * (ring - 2 * GAP)) / 2),
        made_of.density * volume / 1e9,
        made_of,
        tuple(forces),
        load.geared(1 / spin),
        abs(float(teeth.carrier_turns)) / spin,
        application_factor(rating),
        setting.lubrication,
        setting.min_safety,
    )
