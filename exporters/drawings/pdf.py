"""Writes sheets as vector PDF."""

import cmath
import math
import zlib
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np
from reportlab.lib.rl_accel import fp_str
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFDocument, PDFName, PDFStream, PDFZCompress
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from gearwright.exporters.drawings import marks
from gearwright.exporters.drawings.lettering import CAPITAL_HEIGHT, WIDTH_FACTOR, font_name, font_runs
from gearwright.exporters.text import one_line
from gearwright.sizing.parts.arcs import as_coordinates

ALL_SHEETS = "Drawings"  # the title of a file with several
_STEPS = str.maketrans({"M": "@ m ", "L": "@ l ", "C": "@ @ @ c "})


class Page(NamedTuple):
    """A page that can go in any file: its lines as a deflated stream, and its texts with their offsets."""

    name: str
    size: complex
    lines: bytes
    texts: list[tuple[complex, marks.Text]]


def write_pdf(sheets: Sequence[marks.Sheet], path: Path) -> None:
    """Writes each sheet's pages, bookmarked, with the font embedded. The same sheets give the same bytes."""
    title = sheets[0].name if len(sheets) == 1 else ALL_SHEETS
    write_pages([page for sheet in sheets for page in pages_of(sheet)], title, path)


def pages_of(sheet: marks.Sheet) -> Iterator[Page]:
    """The sheet's first page and any further ones."""
    for page in sheet.pages:
        operators = [f"q {mm} 0 0 {mm} 0 0 cm 1 J 1 j"]
        points: list[complex] = []
        texts = []
        for offset, block in page.blocks:
            operators.append("q 1 0 0 1 @ cm")
            points.append(offset)
            for mark in marks.plain_marks(block):
                if isinstance(mark, marks.Text):
                    texts.append((offset, mark))
                else:
                    own, places = _operators(mark)
                    operators.append(own)
                    points += places
            operators.append("Q")
        lines = "\n".join([*operators, "Q\n"]).replace("@", "%.3f %.3f") % tuple(
            as_coordinates(points).ravel().tolist()
        )
        yield Page(page.name, page.size, zlib.compress(lines.encode()), texts)


def write_pages(pages: Sequence[Page], title: str, path: Path) -> None:
    """Writes them as one file."""
    # Naming the first font keeps Helvetica, which is not embedded, out of the file. The stubs mistype it.
    canvas = Canvas(str(path), invariant=True, initialFontName=font_name())  # type: ignore[arg-type]
    document = canvas._doc  # type: ignore[attr-defined]
    canvas.setTitle(one_line(title))
    canvas.setCreator("gearwright")
    for number, page in enumerate(pages):
        canvas.setPageSize((page.size.real * mm, page.size.imag * mm))
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(one_line(page.name), str(number))
        canvas.scale(mm, mm)
        canvas.addLiteral(_text_operators(document, page.texts))
        canvas.showPage()
        # The lines are a stream of their own, so that they are deflated once for all the files with the page.
        shown, deflated = document.Pages[number], PDFDictionary({"Filter": PDFName("FlateDecode")})
        streams = PDFStream(deflated, page.lines), PDFStream(content=shown.stream, filters=[PDFZCompress])
        shown.Contents = PDFArray(streams)
    canvas.save()


@cache
def _pen(layer: marks.Layer) -> str:
    return f"{marks.LINE_WIDTHS[layer]} w [{' '.join(map(str, marks.DASHES.get(layer, ())))}] 0 d"


def _polygon(corners: int) -> str:
    return f"@ m {'@ l ' * (corners - 1)}h"


def _hatch_lines(hatch: marks.Hatch) -> list[complex]:
    """The start and the end of each."""
    direction = cmath.rect(1, math.radians(hatch.angle))
    level = np.concatenate(hatch.loops) / direction
    sides = float(level.real.min()), float(level.real.max())
    rows = range(math.ceil(level.imag.min() / hatch.spacing), math.ceil(level.imag.max() / hatch.spacing))
    return [complex(side, row * hatch.spacing) * direction for row in rows for side in sides]


def _operators(mark: marks.Stroke | marks.Arrow | marks.Hatch) -> tuple[str, Sequence[complex]]:
    """Those that draw it, with an @ for each point, and the points. reportlab's paths are far slower."""
    match mark:
        case marks.Stroke():
            letters, points = mark.steps()
            return f"{_pen(mark.layer)} {letters.translate(_STEPS)}S", points
        case marks.Arrow():
            return f"{_polygon(3)} f", mark.corners
        case marks.Hatch(loops):
            boundary, ends = " ".join(_polygon(len(loop)) for loop in loops), _hatch_lines(mark)
            lines = " ".join(["@ m @ l S"] * (len(ends) // 2))
            return f"q {boundary} W* n {_pen('HATCH')} {lines} Q", np.concatenate(loops).tolist() + ends


def _text_operators(document: PDFDocument, texts: Sequence[tuple[complex, marks.Text]]) -> str:
    """Those that write the texts, in the subsets of the fonts that the document embeds."""
    operators, in_use = ["BT"], None
    for offset, mark in texts:
        start = mark.start + offset
        operators.append(f"{_text_axes(mark.direction)} {start.real:.4f} {start.imag:.4f} Tm")
        for name, run in font_runs(mark.text):
            font = cast("TTFont", pdfmetrics.getFont(name))
            for subset, codes in font.splitString(run, document):
                if in_use != (in_use := (name, subset, mark.height)):
                    size = mark.height / CAPITAL_HEIGHT
                    operators.append(f"{font.getSubsetInternalName(subset, document)} {size:.6f} Tf")
                operators.append(f"<{codes.hex()}> Tj")
    return " ".join([*operators, "ET"])


@lru_cache(maxsize=16)
def _text_axes(direction: complex) -> str:
    along, up = direction * WIDTH_FACTOR, direction * 1j
    return fp_str(along.real, along.imag, up.real, up.imag)
