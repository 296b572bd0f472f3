"""Builds a shape's solid, feature by feature."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import filterfalse, groupby, takewhile
from typing import cast

import cadquery
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.TopTools import TopTools_ListOfShape

from gearwright.geometry.band import band_body
from gearwright.geometry.broached import broached_bore
from gearwright.geometry.dog_teeth import dog_tooth_bodies
from gearwright.geometry.gears.bevel import bevel_teeth
from gearwright.geometry.gears.cores import core_for, hole_for, keyed_hole_for, spliced
from gearwright.geometry.gears.cylindrical import cylindrical_teeth
from gearwright.geometry.gears.outlined import outlined_teeth
from gearwright.geometry.gears.rack import rack_teeth
from gearwright.geometry.gears.worm import worm_thread
from gearwright.geometry.gears.worm_wheel import worm_wheel_teeth
from gearwright.geometry.primitives import half_section, is_turned_about_z, plain_solid, revolved
from gearwright.geometry.terraces.levels import is_terraced
from gearwright.geometry.terraces.plan import IrregularError
from gearwright.geometry.terraces.solid import terraced_solid
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.elements.gears.worm.gear import Worm, WormWheel
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.bodies import Revolution, bodies_of
from gearwright.sizing.parts.outlines import Outlined


def build_solid(shape: shapes.Shape) -> cadquery.Solid:
    """The one solid that a shape describes."""
    if shape[1:] and (solid := _spliced(shape)):
        return solid
    for body in _attempts(shape):
        solids = body.Solids()
        if len(solids) == 1 and (len(shape) == 1 or is_valid(solids[0])):
            return solids[0]
    if len(solids) != 1:
        raise ValueError(f"the features give {len(solids)} solids, not one")
    raise ValueError("the features give a solid that is not valid")


def is_valid(solid: cadquery.Solid) -> bool:
    """Whether it passes the kernel's own check, which is slow, and so is run on it only once."""
    if (valid := vars(solid).get("valid")) is None:
        valid = vars(solid)["valid"] = solid.isValid()
    return bool(valid)


def _attempts(shape: shapes.Shape) -> Iterator[cadquery.Shape]:
    """The shape built in each way that suits it, from the quickest to the surest."""
    if isinstance(shape[0], shapes.Pad):
        milled, rest = _leading(shape, is_terraced)
        if milled[1:]:
            with suppress(IrregularError):
                yield _applied(terraced_solid(milled), _runs(rest))
    turned, rest = _leading(shape, is_turned_about_z)
    later = (turned + rest)[1:]
    if turned[1:]:
        yield _applied(_turned_body(turned), _runs(rest))
    else:
        yield _applied(_bodies(shape[0])[0], _runs(later))
    # The kernel sometimes fails on many tools that touch each other.
    yield _applied(_bodies(shape[0])[0], [(each,) for each in later])


def _leading(
    shape: shapes.Shape, suits: Callable[[shapes.Feature], bool]
) -> tuple[shapes.Shape, shapes.Shape]:
    """As many features that `suit` as can come first, and the rest. Cuts in a row may go in any order."""
    count = len([*takewhile(suits, shape)])
    cuts = [*takewhile(lambda each: not shapes.adds_material(each), shape[count:])]
    first = (*shape[:count], *filter(suits, cuts))
    return first, (*filterfalse(suits, cuts), *shape[count + len(cuts) :])


def _runs(features: shapes.Shape) -> list[shapes.Shape]:
    """A boolean costs as much as the body has faces, so features that follow alike go in one."""
    return [tuple(run) for _, run in groupby(features, shapes.adds_material)]


def _applied(body: cadquery.Shape, runs: list[shapes.Shape]) -> cadquery.Shape:
    """The body after one boolean for each run of features."""
    for run in runs:
        tools = [tool for feature in run for tool in _bodies(feature)]
        body = _boolean(body, tools, shapes.adds_material(run[0])) if body.Solids() else body
    return body.clean() if runs else body


def _turned_body(features: shapes.Shape) -> cadquery.Shape:
    """Their sections are joined and revolved once. As solids, a fillet near another face is slow to pass."""
    section, *others = (half_section(cast(Revolution, bodies_of(each)[0])) for each in features)
    whole: cadquery.Shape = section
    for feature, other in zip(features[1:], others, strict=True):
        whole = _boolean(whole, [other], shapes.adds_material(feature)) if whole.Faces() else whole
    return cadquery.Compound.makeCompound(map(revolved, whole.clean().Faces()))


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
    # The kernel spends a tenth of a second on finding that a keyway misses the fillets of a web.
    keyways = [each for each in shape if isinstance(each, shapes.Keyway)]
    match shape[: len(shape) - len(keyways)]:
        case [*others, shapes.Bore(start=(0, 0, _), direction=(0, 0, _)) as bore] if keyways:
            if hole := keyed_hole_for(bore, keyways, tuple(others)):
                keyed = _boolean(_bodies(bore)[0], [_bodies(each)[0] for each in keyways], adding=True)
                return spliced(keyed.clean().Solids()[0], build_solid((*others, hole)), hole)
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
