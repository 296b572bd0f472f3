"""Writes sheets as vector PDF."""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from gearwright.exporters.drawings import marks
from gearwright.exporters.drawings.lettering import CAPITAL_HEIGHT, WIDTH_FACTOR, font_name, font_runs
from gearwright.exporters.text import one_line

ALL_SHEETS = "Drawings"  # the title of a file with several


class Page(NamedTuple):
    """A page that can go in any file: its lines as operators, and its texts, each with its block's offset."""

    name: str
    size: complex
    lines: str
    texts: list[tuple[complex, marks.Text]]


def write_pdf(sheets: Sequence[marks.Sheet], path: Path) -> None:
    """Writes each sheet's pages, bookmarked, with the font embedded. The same sheets give the same bytes."""
    title = sheets[0].name if len(sheets) == 1 else ALL_SHEETS
    write_pages([page for sheet in sheets for page in pages_of(sheet)], title, path)


def pages_of(sheet: marks.Sheet) -> Iterator[Page]:
    """The sheet's first page and any further ones."""
    for page in sheet.pages:
        lines, texts = [], []
        for offset, block in page.blocks:
            lines.append(f"q 1 0 0 1 {_pair(offset)} cm")
            for mark in marks.plain_marks(block):
                if isinstance(mark, marks.Text):
                    texts.append((offset, mark))
                else:
                    lines.append(_operators(mark))
            lines.append("Q")
        yield Page(page.name, page.size, "\n".join(lines), texts)


def write_pages(pages: Sequence[Page], title: str, path: Path) -> None:
    """Writes them as one file."""
    # Naming the first font keeps Helvetica, which is not embedded, out of the file. The stubs mistype it.
    canvas = Canvas(str(path), invariant=True, initialFontName=font_name())  # type: ignore[arg-type]
    canvas.setTitle(one_line(title))
    canvas.setCreator("gearwright")
    for number, page in enumerate(pages):
        canvas.setPageSize((page.size.real * mm, page.size.imag * mm))
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(one_line(page.name), str(number))
        canvas.scale(mm, mm)
        canvas.setLineCap(1)
        canvas.setLineJoin(1)
        canvas.addLiteral(page.lines)
        _write_texts(canvas, page.texts)
        canvas.showPage()
    before, rl_config.useA85 = rl_config.useA85, 0  # Pages as text would be slower and larger.
    try:
        canvas.save()
    finally:
        rl_config.useA85 = before


# Paths go in as page operators: reportlab's path objects take several times as long over each number.
def _pair(point: complex) -> str:
    return f"{point.real:.3f} {point.imag:.3f}"


@cache
def _pen(layer: marks.Layer) -> str:
    return f"{marks.LINE_WIDTHS[layer]} w [{' '.join(map(str, marks.DASHES.get(layer, ())))}] 0 d"


def _polygon(points: Sequence[complex]) -> str:
    return f"{_pair(points[0])} m {' '.join(f'{_pair(point)} l' for point in points[1:])} h"


def _hatch_lines(hatch: marks.Hatch) -> str:
    direction = cmath.rect(1, math.radians(hatch.angle))
    level = np.concatenate(hatch.loops) / direction
    left, right = level.real.min(), level.real.max()
    rows = range(math.ceil(level.imag.min() / hatch.spacing), math.ceil(level.imag.max() / hatch.spacing))
    ends = ((complex(left, row * hatch.spacing), complex(right, row * hatch.spacing)) for row in rows)
    return " ".join(f"{_pair(start * direction)} m {_pair(end * direction)} l S" for start, end in ends)


def _operators(mark: marks.Stroke | marks.Arrow | marks.Hatch) -> str:
    match mark:
        case marks.Stroke(path, layer):
            steps = [f"{' '.join(map(_pair, each))} {'c' if each[1:] else 'l'}" for each in mark.segments()]
            return f"{_pen(layer)} {_pair(complex(*path[0][:2]))} m {' '.join(steps)} S"
        case marks.Arrow():
            return f"{_polygon(mark.corners)} f"
        case marks.Hatch(loops):
            boundary = " ".join(_polygon(loop.tolist()) for loop in loops)
            return f"q {boundary} W* n {_pen('HATCH')} {_hatch_lines(mark)} Q"


def _write_texts(canvas: Canvas, texts: Sequence[tuple[complex, marks.Text]]) -> None:
    writing, in_use = canvas.beginText(), ("", 0.0)
    for offset, mark in texts:
        along, up, start = mark.direction * WIDTH_FACTOR, mark.direction * 1j, mark.start + offset
        writing.setTextTransform(along.real, along.imag, up.real, up.imag, start.real, start.imag)
        for font, run in font_runs(mark.text):
            if in_use != (font, mark.height):
                in_use = font, mark.height
                writing.setFont(font, mark.height / CAPITAL_HEIGHT)
            writing.textOut(run)
    canvas.drawText(writing)
