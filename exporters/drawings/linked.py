"""The sizes that are links in the machine's chains, but for lengths along Z, which lead the others there."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.marks import SheetStyle, Size
from gearwright.exporters.drawings.part_views import PartViews
from gearwright.exporters.drawings.view import BELOW, LEFT, Callout, Measure, View
from gearwright.sizing.parts.linked_sizes import Limits, LinkedSize
from gearwright.sizing.parts.shapes import Holes, Vector


def link_size(link: LinkedSize) -> Size:
    """A link as it is dimensioned and inspected."""
    symbol = "Ø" * (link.kind == "diameter")
    return Size(link.feature, link.nominal, symbol, link.fit, link.limits, stock=link.stock)


def is_axial(link: LinkedSize) -> bool:
    """Whether it is a length along the part's Z."""
    run = np.subtract(link.end, link.start)
    return link.kind == "length" and link.nominal > SAME and abs(abs(run[2]) - link.nominal) < SAME


def depth_link(holes: Holes, links: Sequence[LinkedSize]) -> LinkedSize | None:
    """The link that is the depth of these holes, if any. Their note gives it."""

    def is_depth(link: LinkedSize) -> bool:
        ends = np.array([link.start, link.end])
        at_mouth = np.linalg.norm(ends[:, None] - holes.mouths, axis=2).min() < 0.02
        return bool(at_mouth and abs(abs((ends[1] - ends[0]) @ holes.direction) - holes.depth) < SAME)

    blind = not (holes.through or holes.counterbore)
    return next((each for each in links if blind and each.kind == "length" and is_depth(each)), None)


def depth_limits(holes: Holes, part: DrawnPart) -> Limits | None:
    """Those of the link that is the depth of these holes, or of others just like them."""
    alike = (
        each for each in part.features(Holes) if (each.diameter, each.depth) == (holes.diameter, holes.depth)
    )
    return next((link.limits for each in alike if (link := depth_link(each, part.links))), None)


def drawn_links(part: DrawnPart) -> list[LinkedSize]:
    """The links that have dimension lines."""
    depths = {depth_link(holes, part.links) for holes in part.features(Holes)}
    return [link for link in part.links if link not in depths]


def add_links(views: PartViews, style: SheetStyle, placed: Sequence[LinkedSize]) -> list[Size]:
    """Dimensions each link that has no dimension yet. Gives those that no dimension states with limits.

    Those that are `placed` by frames of position are drawn for reference.
    """
    drawn = {measure.size for view in views.everything for measure in view.measures}
    links = drawn_links(views.part)
    noted = [link_size(link) for link in views.part.links if link not in links]
    for link in links:
        size = link_size(link)
        if link in placed:
            noted.append(size)
            _measure(views, link, replace(size, feature=f"{size.feature}, as drawn").for_reference(), style)
            continue
        if size in drawn or (
            _limit_diameter(views, link) if link.kind == "diameter" else _measure(views, link, size, style)
        ):
            continue
        noted.append(size)
        stated = (each.gauge for view in views.everything for each in view.callouts)
        if not (link.fit and any(gauge and abs(gauge.value - link.nominal) < SAME for gauge in stated)):
            view = views.faces.get(1, views.main) if views.part.milled else views.main
            at = np.clip(link.start, views.part.low, views.part.high)
            words = size.text(style) + ", with its mate screwed on" * _is_shared(views.part, link)
            if link.kind == "offset":  # It has no sense on the part, so the nearer limit holds all round.
                words = f"{style.length(min(map(abs, link.limits or (0.0,))))} at most, in any direction"
            view.callouts.append(Callout((link.feature, words), (view.camera.point(at),)))
    return noted


def link_notes(part: DrawnPart, placed: Sequence[LinkedSize]) -> list[str]:
    """Why some links have no limits in the views, and some have two lengths."""
    centres = "Centres in brackets need no gauging: the frames of position hold them."
    fitted = (
        'A length "as made" has stock that the fitter faces off. The views and the STEP model are without '
        "it: lengthen it at the ends that are faced, and leave all else where it is."
    )
    return [centres] * bool(placed) + [fitted] * any(link.stock is not None for link in part.links)


def _ends_on_a_face(part: DrawnPart, link: LinkedSize) -> bool:
    """Whether it runs along Z, from or to a flat face between the part's ends."""
    heights = {round(link.start[2], 3), round(link.end[2], 3)}
    return len(heights) > 1 and any(
        part.bottom + SAME < z < part.top - SAME for z in heights & part.flats[2].keys()
    )


def _limit_diameter(views: PartViews, link: LinkedSize) -> bool:
    """Gives the link's name and limits to the dimension of its diameter, if there is one."""
    middle = np.add(link.start, link.end) / 2
    found = [
        (abs((measure.start + measure.end) / 2 - view.camera.point(middle)), index, view)
        for view in views.everything
        for index, measure in enumerate(view.measures)
        if measure.size.symbol == "Ø"
        and abs(measure.size.nominal - link.nominal) < SAME
        and measure.size.fit == link.fit
        and not measure.is_link
    ]
    if found:
        _, index, view = min(found, key=lambda each: each[0])
        view.measures[index] = replace(view.measures[index], size=link_size(link), is_link=True)
    return bool(found)


def _is_shared(part: DrawnPart, link: LinkedSize) -> bool:
    """Whether a size ends on the other half of a housing, with which this one is bored."""
    ends = np.array([link.start, link.end])
    along = np.abs(ends[1] - ends[0]) > SAME
    return (
        part.milled
        and link.kind == "centres"
        and bool((((ends < part.low - 1) | (ends > part.high + 1)) & along).any())
    )


def _measure(views: PartViews, link: LinkedSize, size: Size, style: SheetStyle) -> bool:
    """In the view that has it at its true length, and shows most of what it runs between.

    A floor that the view does not cut is named.
    """
    if link.nominal < SAME or _is_shared(views.part, link):
        return False

    def ends(view: View) -> tuple[complex, complex]:
        return view.camera.point(link.start), view.camera.point(link.end)

    def merit(view: View) -> tuple[int, bool]:
        start, end = ends(view)
        along = (end - start) / abs(end - start)
        if link.kind == "centres" and not _ends_on_a_face(views.part, link):
            return sum(view.has_centre(at) for at in (start, end)), view.camera.cut is None
        return sum(
            view.foot(at, along, 1j * along) is not None for at in (start, end)
        ), view.camera.cut is None

    true = [each for each in views.everything if abs(abs(np.subtract(*ends(each))) - link.nominal) < SAME]
    if not true:
        return False
    view = max(true, key=merit)
    start, end = ends(view)
    along = (end - start) / abs(end - start)
    side = BELOW if abs(along.imag) < 1e-6 else LEFT if abs(along.real) < 1e-6 else 0j
    unseen = [
        point
        for point, at in ((link.start, start), (link.end, end))
        if link.kind == "length" and view.foot(at, along, 1j * along) is None
    ]
    if side and link.kind == "length":
        start, end = (at if (foot := view.foot(at, along, side)) is None else foot for at in (start, end))
    if side or link.kind == "length":  # It replaces the same size under the general tolerance.

        def differs(first: complex, last: complex) -> bool:
            levels = sorted((at / along).real for at in (first, last))
            return not np.allclose(levels, sorted((at / along).real for at in (start, end)), atol=SAME)

        view.measures[:] = [
            each
            for each in view.measures
            if each.size.limits or each.size.fit or differs(each.start, each.end)
        ]
        view.ordinates[:] = [
            each for each in view.ordinates if each.size.fit or differs(each.origin, each.point)
        ]
    floors = _floors_at(views.part, link, unseen)
    template = f"{size.template(style)} to the floor for {' and '.join(floors)}" if floors else ""
    view.measures.append(Measure(size, start, end, along, side, template))
    return True


def _floors_at(part: DrawnPart, link: LinkedSize, ends: Sequence[Vector]) -> list[str]:
    """The labels of the seats whose floors are level with some of a link's ends."""
    way = np.subtract(link.end, link.start) / link.nominal
    seats = (each for each in part.rounds if each.internal and each.step.fit and each.step.label)
    return sorted(
        {
            seat.step.label
            for seat in seats
            if abs(way @ seat.direction) > 1 - SAME
            and any(abs((seat.at(seat.end) - end) @ way) < SAME for end in ends)
        }
    )
