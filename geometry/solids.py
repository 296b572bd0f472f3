"""Builds a shape's solid, feature by feature."""

from itertools import groupby

import cadquery
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.TopTools import TopTools_ListOfShape

from gearwright.geometry.band import band_body
from gearwright.geometry.broached import broached_bore
from gearwright.geometry.dog_teeth import dog_tooth_bodies
from gearwright.geometry.gears.bevel import bevel_teeth
from gearwright.geometry.gears.cores import core_for, hole_for, spliced
from gearwright.geometry.gears.cylindrical import cylindrical_teeth
from gearwright.geometry.gears.outlined import outlined_teeth
from gearwright.geometry.gears.rack import rack_teeth
from gearwright.geometry.gears.worm import worm_thread
from gearwright.geometry.gears.worm_wheel import worm_wheel_teeth
from gearwright.geometry.primitives import plain_solid
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.elements.gears.worm.gear import Worm, WormWheel
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.bodies import bodies_of
from gearwright.sizing.parts.outlines import Outlined


def build_solid(shape: shapes.Shape) -> cadquery.Solid:
    """The one solid that a shape describes."""
    first, *rest = shape
    if rest and (solid := _spliced(shape)):
        return solid
    # A boolean costs as much as the body has faces, so features that follow alike go in one. The kernel
    # sometimes fails on many tools that touch each other, and they then go one feature at a time.
    together = [(adding, list(run)) for adding, run in groupby(rest, shapes.adds_material)]
    for runs in (together, [(shapes.adds_material(each), [each]) for each in rest]):
        body = _bodies(first)[0]
        for adding, run in runs:
            tools = [tool for feature in run for tool in _bodies(feature)]
            body = _boolean(body, tools, adding) if body.Solids() else body
        solids = (body.clean() if rest else body).Solids()
        if len(solids) == 1 and (not rest or solids[0].isValid()):
            return solids[0]
    if len(solids) != 1:
        raise ValueError(f"the features give {len(solids)} solids, not one")
    raise ValueError("the features give a solid that is not valid")


def _boolean(body: cadquery.Shape, tools: list[cadquery.Shape], adding: bool) -> cadquery.Shape:
    """CadQuery's own keeps a history, checks each solid for being inside out, and starts threads."""
    operation = BRepAlgoAPI_Fuse() if adding else BRepAlgoAPI_Cut()
    for members, give in (([body], operation.SetArguments), (tools, operation.SetTools)):
        listed = TopTools_ListOfShape()
        for member in members:
            listed.Append(member.wrapped)
        give(listed)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.SetUseOBB(True)
    operation.Build()
    return cadquery.Shape.cast(operation.Shape())


def _spliced(shape: shapes.Shape) -> cadquery.Solid | None:
    """The solid, if its teeth or its spline can be built apart from the rest."""
    for place, feature in enumerate(shape):
        before, after = shape[:place], shape[place + 1 :]
        if isinstance(feature, shapes.Teeth) and (core := core_for(feature, before + after)):
            return spliced(build_solid((feature,)), build_solid((*before, core, *after)), core)
    match shape:
        case [
            *others,
            shapes.Bore(start=(0, 0, _), direction=(0, 0, _)) as bore,
            shapes.Broached() as spline,
        ]:
            if hole := hole_for(bore, spline, tuple(others)):
                return spliced(broached_bore(bore, spline), build_solid((*others, hole)), hole)
    return None


def _bodies(feature: shapes.Feature) -> list[cadquery.Shape]:
    match feature:
        case shapes.Band():
            return [band_body(feature)]
        case shapes.DogTeeth():
            return dog_tooth_bodies(feature)
        case shapes.Teeth():
            teeth = _teeth(feature.gear)
            return [teeth.translate(cadquery.Vector(0, 0, feature.start)) if feature.start else teeth]
    return [plain_solid(body) for body in bodies_of(feature)]


def _teeth(gear: shapes.Toothed) -> cadquery.Solid:
    match gear:
        case CylindricalGear():
            return cylindrical_teeth(gear)
        case Rack():
            return rack_teeth(gear)
        case Worm():
            return worm_thread(gear)
        case WormWheel():
            return worm_wheel_teeth(gear)
        case BevelGear():
            return bevel_teeth(gear)
        case Outlined():
            return outlined_teeth(gear)
    raise TypeError(f"no builder makes the teeth of a {type(gear).__name__}")
