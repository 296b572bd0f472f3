"""Weighs a machine and checks that its parts clear each other."""

from collections.abc import Mapping
from dataclasses import dataclass

import trimesh

from gearwright.assemblies.machine import Machine
from gearwright.checks.assembly.steps import assembly_findings
from gearwright.checks.bodies import LEAST_DEPTH, body_in
from gearwright.checks.engagement import CYCLE_STEPS
from gearwright.checks.fillets import fillet_findings
from gearwright.checks.interference import Contacts, Interference, Stage, find_contacts
from gearwright.checks.mass import MassProperties, combined, part_mass
from gearwright.checks.pairing import listed_pairs, none_of
from gearwright.geometry.facets import Facets
from gearwright.geometry.meshing import mesh_solid
from gearwright.geometry.solids import is_valid
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.parts.chains import chain_findings
from gearwright.sizing.parts.part import Part

_RETRY = "change a dimension slightly, and report the design"
_STAGES: dict[Stage, str] = {
    "at_rest": "at rest, of all instances",
    "in_mesh": f"at any of {CYCLE_STEPS} steps through a tooth cycle, of those that mesh",
    "in_motion": "anywhere in their motion, of those that do not mesh",
}


@dataclass(frozen=True)
class Inspection:
    """What the solids show. Meshes and masses are by part name, of one piece in its own frame."""

    meshes: Mapping[str, trimesh.Trimesh]
    masses: Mapping[str, MassProperties]
    whole: MassProperties
    interferences: tuple[Interference, ...]
    findings: Findings


@dataclass(frozen=True)
class Examined:
    """What one part shows alone: its mass, whether its solid is `valid`, and whether its mesh is `closed`."""

    mass: MassProperties
    valid: bool
    closed: bool


def examine(part: Part, mesh: trimesh.Trimesh) -> Examined:
    """A part with its mesh."""
    facets = Facets.of(mesh)
    return Examined(part_mass(part, facets), is_valid(part.solid), facets.is_closed)


def whole_mass(machine: Machine, masses: Mapping[str, MassProperties]) -> MassProperties:
    """Of all its instances, from those of its parts by name."""
    return combined(masses[instance.part.name].placed(instance.matrix) for instance in machine.instances)


def inspect_machine(
    machine: Machine,
    meshes: Mapping[str, trimesh.Trimesh] | None = None,
    examined: Mapping[str, Examined] | None = None,
) -> Inspection:
    """Runs every check on a machine. Its parts and blanks may have their `meshes`, and be `examined`."""
    parts = (*machine.parts.values(), *machine.blanks)
    if meshes is None:
        meshes = {part.name: mesh_solid(part.solid) for part in parts}
    if examined is None:
        examined = {part.name: examine(part, meshes[part.name]) for part in parts}
    masses = {part.name: examined[part.name].mass for part in parts}
    whole = whole_mass(machine, masses)

    bodies = {name: body for name in masses if examined[name].closed and (body := body_in(meshes[name]))}
    unchecked = [part.name for part in parts if part.name not in bodies]
    closed = none_of(
        "interference.unchecked_parts",
        unchecked,
        "parts whose mesh is not closed, so that their mass and clearance are unknown",
        f"Could not check {', '.join(unchecked) or 'a part'}: {_RETRY}",
        code="assembly.closed_meshes",
    )
    faulty = [part.name for part in parts if not examined[part.name].valid]
    valid = none_of(
        "invalid_solids",
        faulty,
        "parts whose solid fails the CAD kernel's own check of its faces, edges and tolerances",
        f"Do not make {', '.join(faulty) or 'such a part'} as it is: {_RETRY}",
        code="assembly.valid_solids",
    )
    contacts = find_contacts(machine, bodies)
    findings = Findings(checks=(valid, closed, *_overlap_checks(machine, contacts))) + _clearances(contacts)
    findings += chain_findings(machine.chains) + fillet_findings(machine) + assembly_findings(machine, bodies)
    return Inspection(meshes, masses, whole, contacts.interferences, findings)


def _overlap_checks(machine: Machine, contacts: Contacts) -> list[Check]:
    """One check for each stage that the machine has."""
    pairs = {
        stage: [(found.first, found.second) for found in contacts.interferences if found.stage == stage]
        for stage in _STAGES
    }
    scopes = dict(_STAGES)
    if any(instance.runs_on for instance in machine.instances):
        scopes["in_motion"] += "; a chain or belt stands still, and meets its own wheels at rest only"
    pairs["in_mesh"] = [(pair.first, pair.second) for pair, cycle in contacts.cycles.items() if cycle.overlap]
    applies = {
        "at_rest": len(machine.instances) > 1,
        "in_mesh": bool(machine.engagements),
        "in_motion": len(machine.instances) > 1 and any(one.turns or one.travel for one in machine.instances),
    }
    return [
        none_of(
            f"interference.{stage}",
            pairs[stage],
            f"pairs that overlap by more than {LEAST_DEPTH:g} mm {scope}",
            f"Make room between {listed_pairs(pairs[stage]) or 'the parts that overlap'}",
            code="assembly.interference",
        )
        for stage, scope in scopes.items()
        if applies[stage]
    ]


def _clearances(contacts: Contacts) -> Findings:
    """The least clearance of each mesh, and a check that each is a mesh at all."""
    if not contacts.cycles:
        return Findings()
    apart = [(pair.first, pair.second) for pair, cycle in contacts.cycles.items() if cycle.clearance is None]
    engaged = none_of(
        "meshes_apart",
        apart,
        "meshing pairs whose teeth never come within 1 mm, or 2 % of the smaller part's size if that is more",
        f"Bring together {listed_pairs(apart) or 'the gears'}, or give less backlash",
        code="assembly.engagement",
    )
    values = {
        f"clearance.{pair.first}.{pair.second}": mm(cycle.clearance)
        for pair, cycle in contacts.cycles.items()
        if cycle.clearance is not None
    }
    return Findings(values, (engaged,))
