"""Leaves a milled part no section without a size: it gets the floors that it was cut for, or it goes."""

from dataclasses import replace
from string import ascii_uppercase

from gearwright.exporters.drawings.datums import Datums
from gearwright.exporters.drawings.marks import Size
from gearwright.exporters.drawings.part_views import PartViews
from gearwright.exporters.drawings.view import View
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.bodies import Z_AXIS


def settle_sections(views: PartViews, datums: Datums) -> None:
    """The sections that stay are lettered again, with no gaps."""
    if not views.part.milled:
        return
    for view in [each for each in views.others if each.camera.cut is not None and _is_bare(each)]:
        _add_floors(views, view, datums)
    views.others = [each for each in views.others if each.camera.cut is None or not _is_bare(each)]
    sections = [each for each in (views.main, *views.others) if each.camera.cut is not None]
    letters = dict(zip((each.caption for each in sections), ascii_uppercase[datums.count :], strict=False))
    for view in views.everything:
        marked = ((plane, letters.get(f"{plane.letter}–{plane.letter}")) for plane in view.planes)
        view.planes = [replace(plane, letter=letter) for plane, letter in marked if letter]
        if letter := letters.get(view.caption):
            view.caption = f"{letter}–{letter}"


def _is_bare(view: View) -> bool:
    return not (view.measures or view.callouts or view.finishes or view.ordinates)


def _add_floors(views: PartViews, view: View, datums: Datums) -> None:
    """Each lies level with a face that has its size elsewhere, so it is for reference."""
    part, along = views.part, view.camera.point(Z_AXIS)
    origin = next((each.level for each in datums.planes if each.axis == 2), part.bottom)
    pockets = (each for each in views.cut_for.get(view.caption, ()) if isinstance(each, shapes.Pocket))
    levels = {round(z, 3) for each in pockets for z in (each.bottom, each.top)} & part.outline_levels.keys()
    for level in sorted(levels - {round(origin, 3)}):
        start, end = (view.foot(z * along, along, 1j * along) for z in sorted((origin, level)))
        if start is not None and end is not None:
            size = Size(f"{part.outline_levels[level]}, floor", abs(level - origin)).for_reference()
            view.measure(size, start, end, along, 1j * along)
