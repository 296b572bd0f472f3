"""Points and derivatives of many surfaces at once."""

import math

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Torus
from OCP.gp import gp_Pnt, gp_Vec

from gearwright.geometry.facets import Indices
from gearwright.geometry.meshing.edges import axes_of
from gearwright.sizing.parts.regions import Floats


class Surfaces:
    """Cylinders, cones and tori are worked out as arrays. The kernel gives others a point at a time.

    At v, such a surface has the radius `a + b v + c cos v` and the height `d v + c sin v`.
    """

    def __init__(self, surfaces: list[BRepAdaptor_Surface]) -> None:
        self._surfaces = surfaces
        self._round = np.zeros(len(surfaces), dtype=bool)
        self._frames, self._terms = np.zeros((len(surfaces), 4, 3)), np.zeros((len(surfaces), 4))
        for index, surface in enumerate(surfaces):
            if (kind := surface.GetType()) == GeomAbs_Cylinder:
                form = surface.Cylinder()
                terms = form.Radius(), 0.0, 0.0, 1.0
            elif kind == GeomAbs_Cone:
                form = surface.Cone()
                terms = form.RefRadius(), math.sin(form.SemiAngle()), 0.0, math.cos(form.SemiAngle())
            elif kind == GeomAbs_Torus:
                form = surface.Torus()
                terms = form.MajorRadius(), 0.0, form.MinorRadius(), 0.0
            else:
                continue
            self._round[index], self._terms[index], self._frames[index] = (
                True,
                terms,
                axes_of(form.Position()),
            )

    def at(self, owners: Indices, parameters: Floats, order: int) -> Floats:
        """Points, derivatives by u and v, and for `order` 2 by uu, vv and uv; as [which, point, xyz]."""
        table, is_round = np.empty((3 * order, len(owners), 3)), self._round[owners]
        if is_round.any():
            table[:, is_round] = self._round_at(owners[is_round], parameters[is_round], order)
        if not is_round.all():
            table[:, ~is_round] = self._others_at(owners[~is_round], parameters[~is_round], order)
        return table

    def _round_at(self, owners: Indices, parameters: Floats, order: int) -> list[Floats]:
        origin, x, y, z = self._frames[owners].swapaxes(0, 1)
        (a, b, c, d), (u, v) = self._terms[owners].T[..., None], parameters.T[..., None]
        cos_u, sin_u, across, along = np.cos(u), np.sin(u), c * np.cos(v), c * np.sin(v)
        outward, onward, radius = cos_u * x + sin_u * y, cos_u * y - sin_u * x, a + b * v + across
        point = origin + radius * outward + (d * v + along) * z
        first = [point, radius * onward, (b - along) * outward + (d + across) * z]
        if order == 1:
            return first
        return [*first, -radius * outward, -across * outward - along * z, (b - along) * onward]

    def _others_at(self, owners: Indices, parameters: Floats, order: int) -> Floats:
        found = [gp_Pnt(), *(gp_Vec() for _ in range(3 * order - 1))]
        readers, numbers = [each.Coord for each in found], list[float]()
        methods = [surface.D1 if order == 1 else surface.D2 for surface in self._surfaces]
        for owner, (u, v) in zip(owners.tolist(), parameters.tolist(), strict=True):
            methods[owner](u, v, *found)
            for read in readers:
                numbers += read()
        return np.array(numbers).reshape(-1, 3 * order, 3).swapaxes(0, 1)
