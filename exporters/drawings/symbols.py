"""The symbols of roughness (ISO 21920), geometrical tolerances (ISO 1101) and datums (ISO 5459)."""

import cmath
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from gearwright.exporters.drawings.clear_space import Paper, boxes
from gearwright.exporters.drawings.lettering import TEXT_HEIGHT, text_width
from gearwright.exporters.drawings.marks import (
    Arrow,
    Characteristic,
    Control,
    Mark,
    SheetStyle,
    Stroke,
    Text,
    circle,
    line,
    rectangle,
)
from gearwright.exporters.drawings.projection import polylines
from gearwright.exporters.drawings.view import Finish
from gearwright.sizing.parts.outlines import Vertex

_CELL = 5.0  # the height of a frame
_PADDING = 1.0
_DATUM_DROP = 8.5
_TICK = 7.0  # the height of the roughness symbol
_SLOPE = cmath.rect(1 / np.sin(np.pi / 3), np.pi / 3)  # along its long stroke, for each mm of height
_SHOULDER = 1.0
_EXTENSIONS = np.array([0.0, 6, 12, 19, 27, 36, 48])
# The straight strokes of each characteristic's symbol, about the middle of its cell.
_STROKES: dict[Characteristic, tuple[tuple[complex, ...], ...]] = {
    "run-out": ((-1.3 - 1.7j, 1.3 + 1.8j),),
    "axial run-out": ((-1.3 - 1.7j, 1.3 + 1.8j),),
    "position": ((-1.9, 1.9), (-1.9j, 1.9j)),
    "parallelism": ((-1.6 - 1.6j, 0.2 + 1.6j), (-0.2 - 1.6j, 1.6 + 1.6j)),
    "perpendicularity": ((-1.7 - 1.5j, 1.7 - 1.5j), (-1.5j, 1.7j)),
    "flatness": ((-1.9 - 1.1j, 0.9 - 1.1j, 1.9 + 1.1j, -0.9 + 1.1j, -1.9 - 1.1j),),
    "symmetry": ((-1.9, 1.9), (-1.1 + 1.1j, 1.1 + 1.1j), (-1.1 - 1.1j, 1.1 - 1.1j)),
    "profile": ((-1.8 - 0.9j, 1.8 - 0.9j),),
}


def draw_finish(paper: Paper, finish: Finish, scale: float, style: SheetStyle) -> None:
    """Adds the frames, or a bare line, with the roughness on top and the datum's letter underneath."""
    frames = frames_size(finish.controls, finish.datum, style)
    tick = 2.5 + (_TICK * _SLOPE).real + text_width(finish.roughness) + 0.5 if finish.roughness else 0.0
    half = _CELL / 2 if finish.controls else 0.0
    width = sum(_cells(finish.controls[0], style)) if finish.controls else max(tick, 7.0)
    below = frames.imag - half
    size = complex(max(frames.real, width, tick), frames.imag + _TICK * bool(finish.roughness))
    anchors, normals = np.array(finish.anchors) * scale, np.array(finish.normals)
    feet = anchors
    if finish.onwards:
        beyond = (anchors + np.outer(_EXTENSIONS, finish.onwards)).ravel()
        feet, normals = (np.tile(each, len(_EXTENSIONS)) for each in (anchors, normals))
        free = paper.misses_text(polylines(np.column_stack([feet, beyond])))
        free &= paper.is_clear(boxes(beyond + 2.3 * normals.real - 1, 2.0, 0.0))
        free |= beyond == feet
        anchors, feet, normals = beyond[free], feet[free], normals[free]
    tip, elbow, corner = paper.leader(anchors, 0.0, size, _SHOULDER, rise=below, normals=normals)
    if abs(run := tip - feet[np.abs(anchors - tip).argmin()]) > 1:
        paper.add(line(tip - run, tip + 0.5 * run / abs(run), layer="DIMENSION"))
    left = corner + 1j * below
    end = left if left.real > elbow.real else left + width
    paper.add_leader(line(tip, elbow, end, layer="DIMENSION"))
    paper.add(Arrow(tip, (tip - elbow) / abs(tip - elbow)))
    if not finish.controls:
        paper.add(line(left, left + width, layer="DIMENSION"))
    aside = 0.0 if finish.controls else width - 7.0  # from under the roughness symbol's point
    paper.add(*frame_marks(left + aside + 1j * half, finish.controls, finish.datum, style))
    if finish.roughness:
        paper.add(*_roughness(left + complex(2.5, half), finish.roughness))
    paper.keep_clear(corner, size)


def frames_size(controls: Sequence[Control], datum: str, style: SheetStyle) -> complex:
    """The room that `frame_marks` takes."""
    width = max((sum(_cells(each, style)) for each in controls), default=7.0 * bool(datum))
    return complex(width, _CELL * len(controls) + _DATUM_DROP * bool(datum))


def frame_marks(corner: complex, controls: Sequence[Control], datum: str, style: SheetStyle) -> list[Mark]:
    """Frames one under another from their upper left corner, and a datum's letter under the last."""
    marks: list[Mark] = []
    width = 7.0
    for control in controls:
        cells = _cells(control, style)
        corner, width = corner - 1j * _CELL, sum(cells)
        marks.append(rectangle(corner, corner + complex(width, _CELL), "TEXT"))
        marks += _symbol(control.kind, corner + _CELL * (0.5 + 0.5j))
        for left, words in zip(accumulate(cells), control.texts(style), strict=False):
            marks.append(line(corner + left, corner + complex(left, _CELL), layer="TEXT"))
            marks.append(Text(words, corner + complex(left + _PADDING, (_CELL - TEXT_HEIGHT) / 2)))
    return marks + (_datum(corner + width / 2, datum) if datum else [])


def _cells(control: Control, style: SheetStyle) -> list[float]:
    return [_CELL, *(text_width(words) + 2 * _PADDING for words in control.texts(style))]


def _symbol(kind: Characteristic, middle: complex) -> list[Mark]:
    marks: list[Mark] = [line(*(middle + at for at in stroke), layer="TEXT") for stroke in _STROKES[kind]]
    start, end = (middle + at for at in _STROKES[kind][0][:2])
    if kind in ("run-out", "axial run-out"):
        marks.append(Arrow(end, (end - start) / abs(end - start)))
    elif kind == "position":
        marks.append(circle(middle, 1.15, "TEXT"))
    elif kind == "profile":
        marks.append(Stroke((Vertex(end.real, end.imag, 1.0), Vertex(start.real, start.imag)), "TEXT"))
    return marks


def _roughness(point: complex, words: str) -> list[Mark]:
    """The tick, closed by a bar since the surface is machined, with the limit under its roof."""
    short, top = 3.2 * _SLOPE, point + _TICK * _SLOPE
    roof = top + text_width(words) + 0.5
    return [
        line(point + short, point - short.conjugate(), point, top, roof, layer="TEXT"),
        Text(words, top + complex(0.3, -TEXT_HEIGHT - 0.9)),
    ]


def _datum(base: complex, letter: str) -> list[Mark]:
    """The triangle on its base, and the letter in a box below it."""
    apex, center = base - 2.2j, base - 1j * (_DATUM_DROP - _CELL / 2)
    return [
        line(base - 1.3, apex, base + 1.3, base - 1.3, layer="TEXT"),
        line(apex, center + 0.5j * _CELL, layer="TEXT"),
        rectangle(center - _CELL * (0.5 + 0.5j), center + _CELL * (0.5 + 0.5j), "TEXT"),
        Text.centered(letter, center),
    ]
