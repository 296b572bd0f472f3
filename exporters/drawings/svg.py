"""Writes a sheet as SVG, to stand inside a page."""

import cmath
import math
from html import escape

import numpy as np

from gearwright.exporters.drawings.lettering import CAPITAL_HEIGHT, text_width
from gearwright.exporters.drawings.marks import (
    DASHES,
    LINE_WIDTHS,
    Arrow,
    Hatch,
    Layer,
    Sheet,
    Stroke,
    Text,
    plain_marks,
)
from gearwright.exporters.text import one_line
from gearwright.sizing.parts.arcs import as_coordinates

_STEPS = str.maketrans({"M": "M@", "L": "L@", "C": "C@ @ @"})


def sheet_svg(sheet: Sheet, key: str) -> str:
    """An `svg` element in the paper's mm. `key` is a plain word that starts its ids, unique within a page.

    Further pages lie below the first.
    """
    strokes: dict[Layer, list[tuple[str, list[complex]]]] = {}
    patterns: dict[tuple[float, float], str] = {}
    fills, texts = [], []
    blocks = [
        (at - 1j * n * sheet.size.imag, block)
        for n, page in enumerate(sheet.pages, 1)
        for at, block in page.blocks
    ]
    for offset, block in blocks:
        for mark in plain_marks(block):
            match mark:
                case Stroke():
                    letters, points = mark.steps()
                    strokes.setdefault(mark.layer, []).append((letters, [at + offset for at in points]))
                case Arrow():
                    fills.append(('<path d="M@ @ @z"/>', [at + offset for at in mark.corners]))
                case Hatch(loops, angle, spacing):
                    pattern = patterns.setdefault((angle, spacing), f"{key}-{len(patterns)}")
                    outline = "".join(f"M{'@ ' * (len(loop) - 1)}@z" for loop in loops)
                    element = f'<path d="{outline}" fill="url(#{pattern})" fill-rule="evenodd"/>'
                    fills.append((element, (np.concatenate(loops) + offset).tolist()))
                case Text():
                    texts.append(_text(mark, offset))
    height = sheet.size.imag * len(sheet.pages)
    elements = [_pattern(name, *lines) for lines, name in patterns.items()] + [_filled_in(fills)]
    for layer, paths in strokes.items():
        steps = [(letters.translate(_STEPS), points) for letters, points in paths]
        elements.append(f'<path d="{_filled_in(steps)}" {_pen(layer)}/>')
    return (
        f'<svg viewBox="0 0 {sheet.size.real:g} {height:g}" stroke-linecap="round" '
        f'stroke-linejoin="round" font-family="DejaVu Sans, Verdana, sans-serif" role="img" '
        f'aria-label="{escape(one_line(sheet.name))}">{"".join(elements + texts)}</svg>'
    )


def _filled_in(pieces: list[tuple[str, list[complex]]]) -> str:
    """The texts, with their points in place of each @: to 0.01 mm, and with y downwards."""
    points = as_coordinates([point for _, points in pieces for point in points])
    numbers = np.rint(points * (100, -100)).ravel() / 100 + 0.0
    return "".join([text for text, _ in pieces]).replace("@", "%g %g") % tuple(numbers.tolist())


def _pen(layer: Layer) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, DASHES[layer]))}"' if layer in DASHES else ""
    return f'fill="none" stroke="#000" stroke-width="{LINE_WIDTHS[layer]}"{dashes}'


def _pattern(name: str, angle: float, spacing: float) -> str:
    return (
        f'<pattern id="{name}" width="{spacing:g}" height="{spacing:g}" patternUnits="userSpaceOnUse" '
        f'patternTransform="rotate({-angle:g})"><path d="M0 {spacing / 2:g}h{spacing:g}" {_pen("HATCH")}/>'
        "</pattern>"
    )


def _text(mark: Text, offset: complex) -> str:
    """A stated length makes any font take the room that the sheet's own does."""
    at = 100 * (mark.start + offset)
    start = f"{round(at.real) / 100:g} {round(-at.imag) / 100:g}"
    turn = f"rotate({-math.degrees(cmath.phase(mark.direction)):.4g})" if mark.direction != 1 else ""
    return (
        f'<text transform="translate({start}){turn}" font-size="{mark.height / CAPITAL_HEIGHT:.3g}" '
        f'textLength="{text_width(mark.text, mark.height):.2f}" lengthAdjust="spacingAndGlyphs">'
        f"{escape(one_line(mark.text))}</text>"
    )
