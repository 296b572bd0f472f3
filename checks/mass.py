"""Volume, mass, centre of mass and inertia, from meshes."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gearwright.assemblies.placement import Matrix
from gearwright.checks.bodies import CREASE
from gearwright.geometry.facets import Facets
from gearwright.geometry.meshing import finer_mesh
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.regions import Floats

_FACET_ERROR = 0.002  # leaves room, within 0.3 %, for the roughness of its estimate


@dataclass(frozen=True, eq=False)
class MassProperties:
    """Volume in mm³, mass in kg, centre of mass in mm, and the inertia tensor about it in kg·m²."""

    volume: float
    mass: float
    center: Floats
    inertia: Floats

    def placed(self, matrix: Matrix) -> "MassProperties":
        """The same body's properties in the frame that `matrix` places it in."""
        rotation = matrix[:3, :3]
        center = rotation @ self.center + matrix[:3, 3]
        return MassProperties(self.volume, self.mass, center, rotation @ self.inertia @ rotation.T)


def part_mass(part: Part, facets: Facets) -> MassProperties:
    """One piece in its own frame, within 0.3 % of the exact solid. A true mass is spread evenly."""
    # Facets of a fixed chord error cut too much off a pin or a thin ring, so that is meshed again.
    if facets.is_watertight and (error := _facet_error(facets)) > _FACET_ERROR:
        facets = Facets.of(finer_mesh(part.solid, 1.5 * error / _FACET_ERROR))
    volume, center, inertia = facets.integrals
    mass = part.material.density * volume * 1e-9 if part.true_mass is None else part.true_mass
    return MassProperties(volume, mass, center, inertia * mass / volume * 1e-6)


def combined(pieces: Iterable[MassProperties]) -> MassProperties:
    """Pieces in one frame, as one body, by the parallel-axis theorem."""
    pieces = list(pieces)
    mass = sum(piece.mass for piece in pieces)
    center = np.sum([piece.mass * piece.center for piece in pieces], axis=0) / mass
    inertia = np.zeros((3, 3))
    for piece in pieces:
        arm = (piece.center - center) * 1e-3
        inertia += piece.inertia + piece.mass * (arm @ arm * np.eye(3) - np.outer(arm, arm))
    return MassProperties(sum(piece.volume for piece in pieces), mass, center, inertia)


def _facet_error(facets: Facets) -> float:
    """Roughly the largest share of the volume, or of an inertia, that facets cut off or add.

    A strip of facets c wide that bends by θ misses c²θ/12 for each unit of its length.
    """
    hinges, (volume, center, inertia) = facets.hinges(), facets.integrals
    bends = np.where(hinges.convex, hinges.angles, -hinges.angles) * (hinges.angles < CREASE)
    missed = hinges.lengths * np.minimum(*hinges.widths.T) ** 2 * bends / 12
    start, end = ((facets.points - center[:, None]).take(each, axis=1) for each in hinges.ends.T)
    moments = (start * (start + end) + end * end) @ missed / 3
    return float(max(abs(missed.sum() / volume), np.abs((moments.sum() - moments) / np.diag(inertia)).max()))
