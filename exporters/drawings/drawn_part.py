"""A part as it is drawn. Its features give every size; its mesh only says what can be seen."""

import cmath
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

import numpy as np
import trimesh

from gearwright.exporters.drawings.projection import Camera, prepare
from gearwright.geometry.facets import Facets
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import as_points
from gearwright.sizing.parts.blanks import Coned
from gearwright.sizing.parts.bodies import Prism, bodies_of
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.metal import Metal
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.surfaces import TIP_FIT, Round, round_surfaces, surface_heights

SAME = 1e-3  # mm within which two positions are one
_ON_FACET = 0.012  # mm within which a vertex belongs to a round surface

Kind = TypeVar("Kind")


class DrawnPart:
    """A part's features beside the mesh of the part as it is drawn. `bottom` and `top` are its ends in Z.

    `links` are its sizes that the machine's chains limit. A printer or a laser holds no `tip_fit`.
    """

    def __init__(self, part: Part, mesh: trimesh.Trimesh) -> None:
        shape, self.links = part.shape, part.sizes
        teeth = (each for each in (part.becomes or part).shape if isinstance(each, shapes.Teeth))
        self.is_bevel = any(isinstance(each.gear, Coned) for each in teeth)
        self.shape = shape
        self.is_soft = bool(part.becomes and part == part.becomes.soft_state)
        self.vertices: Floats = np.asarray(mesh.vertices)
        self.triangles = np.asarray(mesh.faces)
        self.facets = Facets.of(mesh)
        self.body = prepare(self.facets)
        self.low: Floats = self.facets.points.min(axis=1)
        self.high: Floats = self.facets.points.max(axis=1)
        plan = self.facets.places[:2]
        self._plan_bounds = plan.min(axis=1), plan.max(axis=1)
        self.radii: Floats = np.hypot(self.vertices[:, 0], self.vertices[:, 1])
        gears = [teeth.gear for teeth in self.features(shapes.Teeth)]
        self.milled = (
            any(isinstance(gear, Rack) for gear in gears) if gears else bool(self.features(shapes.Pad))
        )
        self.centre_holes = [
            each for each in self.features(shapes.Bore) if each.steps[0].role == "centre hole"
        ]
        self.rounds = [
            self._to_mouths(each) for each in round_surfaces(shape) if each.feature not in self.centre_holes
        ]
        self.tip_fit = (
            "" if part.process in ("print", "laser") and part.route.process == part.process else TIP_FIT
        )
        self.rounds = [
            replace(each, step=replace(each.step, fit=""))
            if isinstance(each.feature, shapes.Teeth) and not self.tip_fit
            else each
            for each in self.rounds
        ]
        heights = surface_heights(shape, self.rounds)
        self.bottom, self.top = (
            float(heights[abs(heights - end[2]).argmin()]) for end in (self.low, self.high)
        )

    def _to_mouths(self, surface: Round) -> Round:
        """A bore's length includes the centres in its mouths, as it would its chamfers."""
        mouths = [hole.start[2] for hole in self.centre_holes if surface.coaxial and surface.internal]
        start, end = (
            whole if any(abs(surface.at(whole)[2] - z) < SAME for z in mouths) else left
            for whole, left in zip(surface.designed, (surface.start, surface.end), strict=True)
        )
        return replace(surface, start=start, end=end)

    def features(self, kind: type[Kind]) -> list[Kind]:
        """The features of one kind."""
        return [feature for feature in self.shape if isinstance(feature, kind)]

    @property
    def needs_angles(self) -> bool:
        """Whether the part has several features whose angles about Z must be told apart."""
        kinds = shapes.Keyseat | shapes.Keyway | shapes.Hexagon | shapes.DogTeeth | shapes.Pad | shapes.Pocket
        drilled = {id(surface.feature) for surface in self.rounds if not surface.coaxial}
        return sum(isinstance(feature, kinds) or id(feature) in drilled for feature in self.shape) > 1

    @cached_property
    def metal(self) -> Metal:
        """What tells where it has material."""
        return Metal(self.shape)

    @cached_property
    def _flat_facets(self) -> list[tuple[Floats, Floats]]:
        """For X, Y and Z: the centre of each facet that lies across it, and its area, signed as it faces."""
        facets, found = self.facets, []
        for normals in facets.normals:
            square = (np.abs(normals) > 1 - 1e-9).nonzero()[0]
            centres = facets.places.take(square, axis=2).mean(axis=1).T
            found.append((centres, normals[square] * facets.doubled_areas[square] / 2))
        return found

    @cached_property
    def flats(self) -> list[dict[float, float]]:
        """For X, Y and Z: the area in mm² of the flat faces across it, by their levels."""
        found = []
        for axis, (centres, signed_areas) in enumerate(self._flat_facets):
            levels, which = np.unique(centres[:, axis].round(3) + 0.0, return_inverse=True)
            areas = np.bincount(which, np.abs(signed_areas), len(levels))
            # A facet of a cylinder may lie square too, but no outline has a straight edge there.
            true = levels.tolist() if axis == 2 else self._straight_edges(axis)
            found.append(
                {z: area for z, area in zip(levels.tolist(), areas.tolist(), strict=True) if z in true}
            )
        return found

    def _straight_edges(self, axis: int) -> list[float]:
        bodies = (body for feature in self.shape for body in bodies_of(feature))
        outlines = [each.outline for each in bodies if isinstance(each, Prism) and each.across == (1, 0, 0)]
        edges = (edge for outline in outlines for edge in pairwise([*outline, outline[0]]))
        return [round(a[axis], 3) for a, b in edges if not a.bulge and abs(a[axis] - b[axis]) < 1e-6]

    @property
    def outline_levels(self) -> dict[float, str]:
        """The heights between its ends at which a pad or a pocket leaves a face, with their labels."""
        outlines = (each for each in self.shape if isinstance(each, shapes.Pad | shapes.Pocket))
        levels = {round(z, 3): each.label or "outline" for each in outlines for z in (each.bottom, each.top)}
        return {z: label for z, label in levels.items() if self.bottom < z < self.top and z in self.flats[2]}

    def flat_points(self, axis: int, level: float) -> tuple[Floats, Floats]:
        """Points on the flat faces at a level, and at each the sign of the way out of the material."""
        centres, signed_areas = self._flat_facets[axis]
        on = np.abs(centres[:, axis] - level) < SAME
        return centres[on], np.sign(signed_areas[on])

    def is_half(self, surface: Round) -> bool:
        """Whether a bore lies in a split face, so that this part has only one side of it."""
        sideways = abs(surface.direction[2]) < 1 - 1e-9
        return sideways and not self.bottom + SAME < surface.origin[2] < self.top - SAME

    def rounds_of(self, feature: shapes.Feature) -> list[Round]:
        """The round surfaces that remain of a feature."""
        return [surface for surface in self.rounds if surface.feature is feature]

    def is_screened(self, surface: Round, camera: Camera) -> bool:
        """Whether, seen along its axis, a surface is cut away or lies behind another on that axis."""
        towards, nearest = camera.axes[2], np.inf if camera.cut is None else camera.cut

        def far_end(other: Round) -> float:
            return float(min(towards @ other.at(other.start), towards @ other.at(other.end)))

        sense = -1 if surface.internal else 1
        return far_end(surface) > nearest or any(
            other.internal == surface.internal
            and sense * (other.diameter - surface.diameter) > -SAME
            and abs(camera.point(other.origin) - camera.point(surface.origin)) < SAME
            and abs(camera.point(other.direction)) < 1e-6
            and far_end(surface) < far_end(other) < nearest
            for other in self.rounds
        )

    def heights_of_material(self, radius: float) -> Floats:
        """The heights of the facets that lines along Z meet, at three places on a circle."""
        found, (left, bottom), (right, top) = [], *self._plan_bounds
        for point in (cmath.rect(radius, angle) for angle in (0.4, 2.5, 4.6)):
            near = (left < point.real) & (right > point.real) & (bottom < point.imag) & (top > point.imag)
            spokes = as_points(self.vertices[triangles := self.triangles[near]][..., :2]) - point
            turns = (spokes.conj() * spokes[:, [1, 2, 0]]).imag
            met = triangles[(turns > 0).all(axis=1) | (turns < 0).all(axis=1)]
            found.append(self.vertices[met, 2].mean(axis=1))
        return np.concatenate(found)

    def has_level(self, z: float) -> bool:
        """Whether the part has an edge or face at this height."""
        return bool((np.abs(self.vertices[:, 2] - z) < SAME).any())

    def has_circle(self, radius: float, z: float) -> bool:
        """Whether the part has an edge of this radius about Z at this height."""
        return bool(
            ((np.abs(self.vertices[:, 2] - z) < SAME) & (np.abs(self.radii - radius) < _ON_FACET)).any()
        )

    def within_heights(self, z: float) -> float:
        """The nearest height that lies on the part."""
        return float(np.clip(z, self.bottom, self.top))
