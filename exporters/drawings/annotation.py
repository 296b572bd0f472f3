"""Puts a view on paper at a scale, with its dimensions, callouts and caption."""

import numpy as np

from gearwright.exporters.drawings.angles import draw_angle
from gearwright.exporters.drawings.balloons import draw_balloons
from gearwright.exporters.drawings.clear_space import Paper, boxes
from gearwright.exporters.drawings.dimensions import draw_dimensions
from gearwright.exporters.drawings.lettering import HEADING_HEIGHT, TEXT_HEIGHT, text_width
from gearwright.exporters.drawings.marks import (
    Arrow,
    Block,
    Dimension,
    Hatch,
    SheetStyle,
    Stroke,
    Text,
    line,
    plain_marks,
)
from gearwright.exporters.drawings.ordinates import draw_ordinates
from gearwright.exporters.drawings.symbols import draw_finish, frame_marks, frames_size
from gearwright.exporters.drawings.view import Callout, CuttingPlane, Gauge, View, corners_of
from gearwright.sizing.parts.outlines import Vertex

_LINE_PITCH = 4.2
_BRIEF = 8  # characters
_AXIS_LENGTH = 9.0
_PLANE_END = 8.0  # how far the thick end of a cutting plane reaches beyond the view


def draw_view(view: View, scale: float, style: SheetStyle) -> Block:
    """The view as a block, with the part's origin at 0."""
    paper, scale = Paper(), view.own_scale or scale
    for hatch in view.hatches:
        paper.add(Hatch(tuple(loop * scale for loop in hatch.loops), hatch.angle, hatch.spacing))
    for stroke in view.strokes:
        paper.add(_scaled(stroke, scale))
    low, high = corners_of(view.outline_points * scale)
    names = [name for plane in view.planes for name in _cutting_plane(paper, plane, scale, low, high)]
    for name, direction in view.axes.items():
        paper.add(line(0, _AXIS_LENGTH * direction, layer="THIN"), Arrow(_AXIS_LENGTH * direction, direction))
        names.append((name, _AXIS_LENGTH * direction, TEXT_HEIGHT))
    for anchors in [each.anchors for each in view.callouts] + [each.anchors for each in view.finishes]:
        paper.keep_open(anchors[0] * scale)
    for _, point, _ in names:
        paper.keep_open(point)

    across = _PLANE_END if any(plane.looking.imag for plane in view.planes) else 3.0
    upright = _PLANE_END if any(plane.looking.real for plane in view.planes) else 3.0
    margin = complex(across, upright)
    if view.ordinates:
        draw_ordinates(paper, view.ordinates, scale, paper.bounds()[1] + (1 + 1j), style)
    draw_dimensions(paper, view.measures, scale, (low - margin, high + margin), style)
    for angle in view.angles:
        draw_angle(paper, angle, scale)
    for name, point, height in names:
        _name(paper, name, point, height, style)
    # Short texts have the first claim to the room beside the part.
    notes = [each for each in view.callouts if each.kind != "balloon"]
    brief = [each for each in notes if len(each.lines) == 1 and len(each.lines[0]) <= _BRIEF]
    for callout in brief:
        _callout(paper, callout, scale, style)
    for finish in view.finishes:
        draw_finish(paper, finish, scale, style)
    for callout in (each for each in notes if each not in brief):
        _callout(paper, callout, scale, style)
    draw_balloons(paper, [each for each in view.callouts if each.kind == "balloon"], scale)
    if view.caption:
        left = (low.real + high.real - text_width(view.caption, HEADING_HEIGHT)) / 2
        paper.add(Text(view.caption, complex(left, paper.bounds()[1].imag + 3), HEADING_HEIGHT))
    block = paper.block()
    if not view.own_scale:
        return block
    # Every dimension of a DXF measures true, so those of an enlarged picture go as plain lines and text.
    return Block(tuple(plain_marks(block)), block.low, block.high)


def _scaled(stroke: Stroke, scale: float) -> Stroke:
    """The stroke on paper. A straight centre line runs a little past its feature."""
    path = tuple(Vertex(x * scale, y * scale, bulge) for x, y, bulge in stroke.path)
    if stroke.layer != "CENTER" or len(path) > 2 or path[0].bulge:
        return Stroke(path, stroke.layer)
    start, end = complex(*path[0][:2]), complex(*path[1][:2])
    beyond = (end - start) * min(0.2, 2.5 / abs(end - start))
    return line(start - beyond, end + beyond, layer="CENTER")


def _cutting_plane(
    paper: Paper, plane: CuttingPlane, scale: float, low: complex, high: complex
) -> list[tuple[str, complex, float]]:
    """Draws the plane's thick ends and arrows, and says where its letters belong."""
    point = plane.point * scale
    if abs(plane.looking.real) > 0.5:
        ends = ((complex(point.real, low.imag), -1j), (complex(point.real, high.imag), 1j))
    else:
        ends = ((complex(low.real, point.imag), -1 + 0j), (complex(high.real, point.imag), 1 + 0j))
    letters = []
    for end, outwards in ends:
        tip = end + (_PLANE_END - 2) * outwards
        tail = tip - 5 * plane.looking
        paper.add(line(end + 3 * outwards, end + _PLANE_END * outwards, layer="OUTLINE"))
        paper.add(line(tail, tip, layer="THIN"), Arrow(tip, plane.looking))
        letters.append((plane.letter, tail - 2 * plane.looking, HEADING_HEIGHT))
    return letters


def _name(paper: Paper, name: str, point: complex, height: float, style: SheetStyle) -> None:
    """Writes a letter as near to a point as there is room."""
    size = complex(text_width(name, height), height)
    around = np.exp(1j * np.pi / 6 * np.arange(12))
    starts = point - size / 2 + np.outer(np.arange(1.5, 12, 1.5), around).ravel()
    clear = starts[paper.is_clear(boxes(starts, size.real, height))]
    if len(clear):
        paper.add(Text(name, complex(clear[0]), height))
    else:
        _callout(paper, Callout((name,), (point,), kind="tag"), 1.0, style)


def _callout(paper: Paper, callout: Callout, scale: float, style: SheetStyle) -> None:
    anchors, radius, gauge = np.array(callout.anchors) * scale, callout.radius * scale, callout.gauge
    template, *rest = callout.lines
    lines = [template.replace("<>", style.length(gauge.value), 1) if gauge else template, *rest]
    shoulder = 2.0 if callout.kind == "note" else 0.0
    size = complex(max(map(text_width, lines)), TEXT_HEIGHT + _LINE_PITCH * len(rest))
    frames = frames_size(callout.controls, callout.datum, style)
    drop = frames.imag and frames.imag + 1.5
    whole = complex(max(size.real, frames.real), size.imag + drop)
    tip, elbow, corner = paper.leader(anchors, radius, whole, shoulder, drop + size.imag / 2)
    start = corner + 1j * drop
    if drop:
        paper.add(*frame_marks(corner + 1j * frames.imag, callout.controls, callout.datum, style))
        paper.keep_clear(corner, frames)
        if not callout.controls:  # The datum's triangle stands on a line under the words.
            paper.add(line(*(corner + complex(x, frames.imag) for x in (0, whole.real)), layer="DIMENSION"))
    first, *others = (
        Text(words, start + 1j * (len(rest) - row) * _LINE_PITCH) for row, words in enumerate(lines)
    )
    if callout.kind == "tag":
        paper.add_leader(line(tip, elbow, layer="DIMENSION"))
        paper.add(first, *others)
        return
    leader = line(tip, elbow, elbow + (shoulder if start.real > elbow.real else -shoulder), layer="DIMENSION")
    arrow = Arrow(tip, (tip - elbow) / abs(tip - elbow))
    paper.add_leader(leader, drawn=not gauge)
    paper.add(*others)
    (paper.reserve if gauge else paper.add)(arrow, first)
    if gauge:
        low, high = _span(gauge, scale, tip, tip + radius * arrow.direction)
        along = (high - low) / abs(high - low)
        paper.add_dimension(Dimension(low, high, along, elbow, template, first, (leader, arrow), gauge.kind))


def _span(gauge: Gauge, scale: float, tip: complex, center: complex) -> tuple[complex, complex]:
    """The points on paper that a dimension on a leader measures between."""
    if gauge.spans:
        low, high = min(gauge.spans, key=lambda span: min(abs(end * scale - tip) for end in span))
        return low * scale, high * scale
    reach = gauge.value * scale / 2 * (tip - center) / abs(tip - center)
    return center - reach, center + reach
