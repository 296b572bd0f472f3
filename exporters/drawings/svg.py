"""Writes a sheet as SVG, to stand inside a page."""

import cmath
import math
from functools import partial
from html import escape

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


def sheet_svg(sheet: Sheet, key: str) -> str:
    """An `svg` element in the paper's mm. `key` starts its ids, and must differ between a page's sheets.

    Further pages lie below the first.
    """
    strokes: dict[Layer, list[str]] = {}
    patterns: dict[tuple[float, float], str] = {}
    fills, texts = [], []
    blocks = [
        (at - 1j * n * sheet.size.imag, block)
        for n, page in enumerate(sheet.pages, 1)
        for at, block in page.blocks
    ]
    for offset, block in blocks:
        at = partial(_coordinates, offset)
        for mark in plain_marks(block):
            match mark:
                case Stroke(path, layer):
                    steps = "".join(("C" if each[1:] else "L") + at(*each) for each in mark.segments())
                    strokes.setdefault(layer, []).append(f"M{at(complex(*path[0][:2]))}{steps}")
                case Arrow():
                    fills.append(f'<path d="M{at(*mark.corners)}z"/>')
                case Hatch(loops, angle, spacing):
                    pattern = patterns.setdefault((angle, spacing), f"{key}-{len(patterns)}")
                    outline = "".join(f"M{at(*loop.tolist())}z" for loop in loops)
                    fills.append(f'<path d="{outline}" fill="url(#{pattern})" fill-rule="evenodd"/>')
                case Text():
                    texts.append(_text(mark, at(mark.start)))
    height = sheet.size.imag * len(sheet.pages)
    elements = [_pattern(name, *lines) for lines, name in patterns.items()] + fills
    elements += [f'<path d="{"".join(paths)}" {_pen(layer)}/>' for layer, paths in strokes.items()]
    return (
        f'<svg viewBox="0 0 {sheet.size.real:g} {height:g}" stroke-linecap="round" '
        f'stroke-linejoin="round" font-family="DejaVu Sans, Verdana, sans-serif" role="img" '
        f'aria-label="{escape(one_line(sheet.name))}">{"".join(elements + texts)}</svg>'
    )


def _coordinates(offset: complex, *points: complex) -> str:
    """Points moved by an offset, with y downwards."""
    moved = [100 * (point + offset) for point in points]
    return " ".join([f"{round(point.real) / 100:g} {round(-point.imag) / 100:g}" for point in moved])


def _pen(layer: Layer) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, DASHES[layer]))}"' if layer in DASHES else ""
    return f'fill="none" stroke="#000" stroke-width="{LINE_WIDTHS[layer]}"{dashes}'


def _pattern(name: str, angle: float, spacing: float) -> str:
    return (
        f'<pattern id="{name}" width="{spacing:g}" height="{spacing:g}" patternUnits="userSpaceOnUse" '
        f'patternTransform="rotate({-angle:g})"><path d="M0 {spacing / 2:g}h{spacing:g}" {_pen("HATCH")}/>'
        "</pattern>"
    )


def _text(mark: Text, start: str) -> str:
    """A stated length makes any font take the room that the sheet's own does."""
    turn = f"rotate({-math.degrees(cmath.phase(mark.direction)):.4g})" if mark.direction != 1 else ""
    return (
        f'<text transform="translate({start}){turn}" font-size="{mark.height / CAPITAL_HEIGHT:.3g}" '
        f'textLength="{text_width(mark.text, mark.height):.2f}" lengthAdjust="spacingAndGlyphs">'
        f"{escape(one_line(mark.text))}</text>"
    )
