"""The chains that any machine's features show: spigots in their bores, and dowels in their holes. In mm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearwright.assemblies.chains.cylinders import SAME, Cylinder, Cylinders, fits_of
from gearwright.assemblies.chains.stack import own_point
from gearwright.sizing.elements.joints.fits import limits
from gearwright.sizing.parts.chains import Chain, Link
from gearwright.sizing.parts.linked_sizes import Limits, LinkedSize
from gearwright.sizing.parts.shapes import Holes, Revolved

SPIGOT_FIT = "h6"  # of a plain rim in a fitted bore
_LOOSEST = 1.5  # as drawn; a bore that is wider than this does not centre what stands in it
_LARGEST_FIT = 500.0
_BOUGHT_PILOT = (-0.05, 0.0)
_UNDER_DOWEL = (0.2, 5.0)


def spigot_chains(cylinders: Cylinders) -> Iterator[Chain]:
    """The clearance of each spigot, once for equal pairs of parts. A press fit's is negative."""
    seen = set()
    for bore, spigot in fits_of(cylinders, _LOOSEST):
        if "locating" not in (bore.step.role, spigot.step.role) or isinstance(spigot.feature, Revolved):
            continue
        if bore.piece.part.bought or (spigot.step.role not in ("locating", "free")) or spigot.step.thread:
            continue
        diameter, drawn = spigot.step.diameter, bore.step.diameter - spigot.step.diameter
        fit = spigot.step.fit or SPIGOT_FIT * bool(bore.step.fit and not spigot.piece.part.bought)
        links = _diameter(bore, bore.step.fit), _diameter(spigot, fit)
        key = bore.piece.part.name * (not bore.step.fit), spigot.piece.part.name, bore.step, spigot.step
        if key not in seen:
            seen.add(key)
            tight = fit[:1] > "h"
            span = (-0.02 - 0.002 * diameter, 0.05) if tight else (0.0, 2 * drawn + 0.1 + 0.0005 * diameter)
            name = f"{spigot.piece.name}.spigot.{bore.piece.name}"
            yield Chain(name, links, round(span[0], 3), round(span[1], 3), bore.line.direction)


def _diameter(cylinder: Cylinder, fit: str) -> Link:
    step, piece = cylinder.step, cylinder.piece
    fit = fit if step.diameter <= _LARGEST_FIT else ""
    given = step.diameter_limits or (limits(step.diameter, fit) if fit else None)
    middle, axis = own_point(piece, cylinder.line.point(sum(cylinder.ends) / 2)), cylinder.line.direction
    across = np.eye(3)[np.abs(axis @ piece.matrix[:3, :3]).round(3).argmin()] * step.diameter / 2
    start, end = (tuple((np.round(middle + way * across, 2) + 0.0).tolist()) for way in (-1, 1))
    given = given or (_BOUGHT_PILOT if piece.part.bought else None)
    size = LinkedSize(
        f"{step.label or 'spigot'}, diameter", step.diameter, given, "diameter", start, end, fit
    )
    return Link(piece.part.name, size, 1 if cylinder.internal else -1, 0.0, piece.name, piece.part.bought)


def dowel_chains(cylinders: Cylinders) -> Iterator[Chain]:
    """The room under a dowel between two blind holes, once for all that are alike."""
    seen = set()
    for own in cylinders.values():
        for pin in (each for each in own if isinstance(each.feature, Revolved) and not each.internal):
            holes = [each for each in own if _is_blind_hole(each) and each.overlap(pin) > SAME]
            key = pin.step, *((each.piece.part.name, each.step) for each in holes)
            if pin.step.role == "locating" and len(holes) == 2 and key not in seen:
                seen.add(key)
                holes.sort(key=lambda each: each.ends)
                depths = (_length(each, "dowel hole, depth", None) for each in holes)
                length = replace(_length(pin, "length", _dowel_limits(pin.step.length)), sign=-1)
                yield Chain(
                    f"{pin.piece.name}.end_room", (length, *depths), *_UNDER_DOWEL, pin.line.direction
                )


def _is_blind_hole(cylinder: Cylinder) -> bool:
    return isinstance(cylinder.feature, Holes) and not cylinder.feature.through


def _dowel_limits(length: float) -> Limits:
    """ISO 8734's limits of a dowel's length."""
    half = 0.25 if length <= 10 else 0.5 if length <= 50 else 0.75
    return -half, half


def _length(cylinder: Cylinder, feature: str, given: Limits | None) -> Link:
    piece = cylinder.piece
    start, end = (own_point(piece, cylinder.line.point(height)) for height in cylinder.ends)
    size = LinkedSize(feature, round(cylinder.step.length, 6), given, "length", start, end)
    return Link(piece.part.name, size, 1, 0.0, piece.name, piece.part.bought)
