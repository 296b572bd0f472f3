"""Makes the solid and the mesh of every part of a machine."""

import pickle
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import trimesh

from gearwright.assemblies.machine import Machine
from gearwright.checks.inspection import Examined, Inspection, examine, inspect_machine
from gearwright.geometry.meshing import mesh_solid
from gearwright.sizing.core.materials import Material
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Shape, Teeth
from gearwright.workers import Workers


class _Model(NamedTuple):
    solid: bytes  # pickled
    mesh: trimesh.Trimesh
    examined: Examined


def model_parts(
    machine: Machine,
    workers: Workers,
    announce: Callable[[str], None],
    afterwards: Iterable[Callable[[], object]] = (),
) -> tuple[dict[str, trimesh.Trimesh], dict[str, Examined]]:
    """The mesh of each part and blank, and what it shows alone, by name. Each is left holding its solid.

    Workers that run out of parts begin on the tasks `afterwards`.
    """
    parts = sorted((*machine.parts.values(), *machine.blanks), key=_effort, reverse=True)
    # A task takes only what shapes and weighs its part, so that a new tolerance or note does not redo it.
    tasks = {part.name: partial(_model, part.shape, part.material, part.true_mass) for part in parts}
    models = workers.run(tasks, announce, repeatable=True, afterwards=afterwards)
    for part in parts:
        part.keep_solid(models[part.name].solid)
    return (
        {name: model.mesh for name, model in models.items()},
        {name: model.examined for name, model in models.items()},
    )


def inspected(
    machine: Machine, meshes: dict[str, trimesh.Trimesh], examined: dict[str, Examined], workers: Workers
) -> Inspection:
    """What the checks find of the whole machine, which is remembered as its parts are."""
    return replace(workers.here(partial(_inspection, machine, meshes, examined)), meshes=meshes)


def _inspection(
    machine: Machine, meshes: dict[str, trimesh.Trimesh], examined: dict[str, Examined]
) -> Inspection:
    return replace(inspect_machine(machine, meshes, examined), meshes={})


def _effort(part: Part) -> tuple[bool, int]:
    return any(isinstance(feature, Teeth) for feature in part.shape), len(part.shape)


def _model(shape: Shape, material: Material, true_mass: float | None) -> _Model:
    part = Part("part", shape, material, true_mass=true_mass)
    mesh = mesh_solid(part.solid)
    return _Model(pickle.dumps(part.solid), mesh, examine(part, mesh))
