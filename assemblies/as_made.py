"""Redraws a machined part for a printer or a laser, which hold no fits and cut no threads. In mm."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise

import numpy as np

from gearwright.sizing.core.design import Printer
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.elements.joints.inserts import Insert, insert_for
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.chains import PRINT_ERROR
from gearwright.sizing.parts.consumables import Consumable
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.metal import Metal, spokes

_SLENDER_BEVEL = 44.9  # degrees of pitch cone, below which the back cone would overhang
_RUNNING_ROLES = ("journal", "sliding")


def as_printed(part: Part, pieces: int, printer: Printer, allowance: float, *, thin_teeth: bool) -> Part:
    """The part with an `allowance` off each fitted wall, inserts for its threads, and its web on the bed.

    The machine has so many `pieces` of it. Its teeth lose the allowance too if `thin_teeth`.
    """
    shape, needs, metal = list[shapes.Feature](), list(part.needs), Metal(part.shape)
    for before, feature in zip((None, *part.shape), _webs_on_bed(part), strict=False):
        match feature:
            case shapes.Turned():
                feature = feature.with_heights(partial(printed_height, part.shape))
            case shapes.Bore(steps) if any(step.role == "centre hole" for step in steps):
                continue
            case shapes.Teeth(CylindricalGear() | Rack() as gear) if thin_teeth:
                thinner = 2 * allowance / (math.cos(math.radians(gear.pressure_angle)) * math.cos(gear.helix))
                feature = replace(feature, gear=replace(gear, thinning=gear.thinning + thinner))
            case shapes.Pad(corners) if (bore := _fitted_hub_bore(before)) and corners[0].x < bore / 2:
                grown = 1 + 2 * allowance / bore  # A D-flat grows with its bore.
                feature = replace(
                    feature, corners=tuple(shapes.Corner(grown * c.x, grown * c.y) for c in corners)
                )
            case shapes.Holes(thread=thread) if (insert := insert_for(thread)) and _has_room(
                metal, feature, insert
            ):
                needs.append(Consumable(insert.designation, pieces * len(feature.mouths), "pieces", 0.1))
                feature = insert_holes(feature, insert)
        shape.append(_unfitted(feature, allowance, printer.running_clearance))
    return replace(part, shape=(*shape, *_flat_toe(part)), needs=tuple(needs), position_tolerance=None)


def printed_height(shape: shapes.Shape, height: float) -> float:
    """Where a face of a machined shape lies on its print: a ring's groove is wider by a printer's error."""
    for turned in (each for each in shape if isinstance(each, shapes.Turned)):
        heights = accumulate((step.length for step in turned.steps), initial=turned.start)
        for step, walls in zip(turned.steps, pairwise(heights), strict=True):
            machined = step.role == "groove" and step.length_limits
            for wall, way in zip(walls, (-1, 1), strict=True) if machined else ():
                if abs(wall - height) < 1e-4:
                    return round(height + way * PRINT_ERROR, 9)
    return height


def as_cut(part: Part) -> Part:
    """The part with its holes left as the beam cuts them. A bearing's seat in metal is still bored."""

    def bored(feature: shapes.Feature) -> bool:
        steps = feature.steps if isinstance(feature, shapes.Bore) else (feature,)
        seat = any(getattr(each, "role", "") == "bearing seat" for each in steps)
        return seat and part.material.family != "plastic"

    return replace(part, shape=tuple(f if bored(f) else _unfitted(f, 0.0, 0.0) for f in part.shape))


def insert_holes(tapped: shapes.Holes, insert: Insert) -> shapes.Holes:
    """Tapped holes as seats for inserts, with the screw's way clear beyond them."""
    plain = replace(tapped, thread="", label=f"for insert {insert.thread}")
    if tapped.depth <= insert.depth:
        return replace(plain, diameter=insert.hole)
    clear = min(screw_size(insert.thread).clearance_hole, insert.hole)
    return replace(plain, diameter=clear, counterbore=(insert.hole, insert.depth))


def _has_room(metal: Metal, holes: shapes.Holes, insert: Insert) -> bool:
    """Whether each hole has most of a wall round an insert. Its mouth may lie in a curved face."""
    if holes.counterbore or holes.depth < insert.length:
        return False
    along = np.outer(np.linspace(insert.hole / 3, insert.length - 0.1, 4), holes.direction)
    around = (insert.hole / 2 + 0.75 * insert.wall) * spokes(holes.direction)
    return bool(metal.holds(np.array(holes.mouths)[:, None, None] + along[:, None] + around).all())


def _flat_toe(part: Part) -> Iterator[shapes.Bore]:
    """What lets a slender bevel stand on its small end: the tips there, cut level with the roots."""
    teeth = part.shape[0]
    gear = teeth.gear if isinstance(teeth, shapes.Teeth) else None
    if isinstance(teeth, shapes.Teeth) and isinstance(gear, BevelGear) and gear.pitch_angle < _SLENDER_BEVEL:
        level = round(gear.front_outline[0][1] - 0.05, 2)
        cut = shapes.Step(math.ceil(gear.tip_diameter + 1), math.ceil(gear.length - level + 1), "flat toe")
        yield shapes.Bore((cut,), (0.0, 0.0, teeth.start + level))


def _fitted_hub_bore(feature: shapes.Feature | None) -> float:
    """Its diameter, if the feature is one; else 0."""
    step = feature.steps[0] if isinstance(feature, shapes.Bore) else None
    return step.diameter if step and step.role == "hub bore" and step.fit else 0.0


def _webs_on_bed(part: Part) -> Iterator[shapes.Feature]:
    """The features, with the two reliefs of a web as one, on the side of the hub."""
    reliefs = [each for each in part.shape if isinstance(each, shapes.FaceRecess)]
    if len(reliefs) != 2 or len({(each.inner_diameter, each.outer_diameter) for each in reliefs}) > 1:
        yield from part.shape
        return
    lower, upper = sorted(reliefs, key=lambda each: each.mouth)
    low, high = part.bounds[:, 2]
    kept, filled = (upper, lower) if high - upper.mouth >= lower.mouth - low else (lower, upper)
    deeper = replace(kept, floor=round(filled.mouth + kept.floor - filled.floor, 9))
    yield from (deeper if each is kept else each for each in part.shape if each is not filled)


def _unfitted(feature: shapes.Feature, allowance: float, running: float) -> shapes.Feature:
    """The feature without fits, limits or finishes. What turns or slides gains `running` too."""

    def play(fitted: object, role: str = "free") -> float:
        return (2 * allowance + running * (role in _RUNNING_ROLES)) * bool(fitted)

    def step(each: shapes.Step, way: int) -> shapes.Step:
        gain = way * play(each.fit or each.diameter_limits, each.role)
        return replace(
            each,
            diameter=round(each.diameter + gain, 9),
            end_diameter=each.end_diameter and round(each.end_diameter + gain, 9),
            fit="",
            length_limits=None,
            diameter_limits=None,
            roughness=None,
            undercut=0.0,
            undercut_width=0.0,
        )

    match feature:
        case shapes.Turned(steps) | shapes.Bore(steps):
            way = -1 if isinstance(feature, shapes.Turned) else 1
            return replace(feature, steps=tuple(step(each, way) for each in steps))
        case shapes.Holes(diameter=diameter, fit=fit, role=role):
            return replace(feature, diameter=round(diameter + play(fit, role), 9), fit="")
        case shapes.Keyseat(width=width, length=length, start=start, fit=fit):
            gain = play(fit)
            # Its floor stays where it is, in a shaft that is thinner.
            feature = replace(
                feature, shaft_diameter=feature.shaft_diameter - gain, depth=feature.depth - gain / 2
            )
            return replace(feature, width=width + gain, length=length + gain, start=start - gain / 2, fit="")
        case shapes.Keyway(width=width, fit=fit):
            return replace(feature, width=width + play(fit), fit="")
        case shapes.Hexagon(flats, internal=internal, limits=limits):
            return replace(feature, across_flats=flats + play(limits) * (1 if internal else -1), limits=None)
        case shapes.Teeth(mesh_data=rows):
            return replace(feature, roughness=None, mesh_data=tuple(row for row in rows if not row.flanks))
    return feature
