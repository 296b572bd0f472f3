"""Writes a sheet as DXF. The part is life size in model space, and the frame is scaled to suit."""

import cmath
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from ezdxf.document import Drawing
from ezdxf.lldxf.validator import fix_one_line_text

from gearwright.exporters.drawings import marks
from gearwright.exporters.drawings.lettering import FONT_FILE, INCH, TEXT_HEIGHT, WIDTH_FACTOR, text_width
from gearwright.exporters.formats.dxf_file import Blank, DxfFile, Entity, blank_dxf, polyline
from gearwright.sizing.parts.arcs import fit_arcs

_STYLE = "ISO"
_OWN_BLOCK_AND_TEXT_POSITION = 32 | 128
_TYPES = {"length": 0, "thread": 0, "diameter": 3, "radius": 4, "angle": 5}
_ANSI31_SPACING = 3.175  # mm between its lines, which rise at 45°
_CODE = re.compile(r"%(?=[%<])|\^|\\(?=[UM]\+)", re.IGNORECASE)
_ALWAYS_IN_MM = "1001\nACAD\n1000\nDSTYLE\n1002\n{\n1070\n144\n1040\n1.0\n1002\n}\n"  # overrides DIMLFAC


def write_dxf(sheet: marks.Sheet, path: Path) -> None:
    """Writes DXF R2010 in mm, with a paper layout that prints the sheet at its scale.

    Each further page goes beside it, as `<name>-sheet-2.dxf` and so on.
    """
    for number, page in enumerate(sheet.pages, 1):
        inches = page.style.units == "inch"
        file = DxfFile(_blank(page.size, page.scale, inches))
        for offset, block in page.blocks:
            placing = _Placing(file, offset, page.scale, inches)
            for mark in block.marks:
                file.add(placing.entity(mark))
        file.save(path if number == 1 else Path(path).with_stem(f"{Path(path).stem}-sheet-{number}"))


@lru_cache(maxsize=32)
def _blank(size: complex, scale: float, inches: bool) -> Blank:
    return blank_dxf(partial(_set_up, size, scale, inches))


def _set_up(size: complex, scale: float, inches: bool, document: Drawing) -> None:
    for name, dashes in marks.DASHES.items():
        pattern = [(-1) ** index * length / scale for index, length in enumerate(dashes)]
        document.linetypes.add(name, [sum(dashes) / scale, *pattern])
    for name, width in marks.LINE_WIDTHS.items():
        pattern_name = name if name in marks.DASHES else "Continuous"
        document.layers.add(name, linetype=pattern_name, lineweight=round(100 * width))
    document.styles.add(_STYLE, font=FONT_FILE).dxf.width = WIDTH_FACTOR
    settings = {
        "dimscale": 1 / scale,
        "dimlfac": 1 / INCH if inches else 1,
        "dimdec": 4 if inches else 3,
        "dimdsep": ord("."),
        "dimzin": 8,
        "dimadec": 3,
        "dimazin": 2,
        "dimtad": 1,
        "dimtxt": TEXT_HEIGHT,
        "dimasz": marks.ARROW_LENGTH,
        "dimtxsty": _STYLE,
    }
    # LibreCAD draws dimensions anew by the header's settings, and knows no styles or overrides.
    document.dimstyles.add(_STYLE, dxfattribs=settings).copy_to_header(document)
    document.header["$PSLTSCALE"] = 0
    document.header["$LWDISPLAY"] = 1

    paper, model = _pair(size), _pair(size / scale)
    middle = _pair(size / scale / 2)
    document.modelspace().reset_extents((0, 0, 0), (*model, 0))
    document.set_modelspace_vport(model[1], middle)
    layout = document.paperspace()
    layout.page_setup(paper, margins=(0, 0, 0, 0))
    layout.add_viewport(_pair(size / 2), paper, middle, model[1])


def _pair(point: complex) -> tuple[float, float]:
    return round(1e6 * point.real) / 1e6, round(1e6 * point.imag) / 1e6


def _without_codes(text: str) -> str:
    """Text that a CAD program shows as it stands: a space breaks each %%x, %<field and \\U+ code."""
    return _CODE.sub(lambda start: f"{start[0]} ", text)


@dataclass(frozen=True)
class _Placing:
    """Turns the marks of a block, which lies at `offset` on the paper, into entities of a file."""

    file: DxfFile
    offset: complex
    scale: float
    inches: bool

    def entity(self, mark: marks.Mark) -> Entity:
        match mark:
            case marks.Stroke(path=path, layer=layer):
                if len(path) == 2 and not path[0].bulge:
                    ends = self._points(*[complex(x, y) for x, y, _ in path])
                    return Entity("LINE", layer, f"100\nAcDbLine\n{ends}")
                closed = path[0][:2] == path[-1][:2]
                return polyline(layer, self._vertices(path[:-1] if closed else path), closed)
            case marks.Text(text, start, height, direction):
                turn = f" 50\n{math.degrees(cmath.phase(direction))}\n" if direction != 1 else ""
                words = fix_one_line_text(_without_codes(text))
                tags = f"{self._points(start)} 40\n{height / self.scale}\n  1\n{words}\n{turn}  7\n{_STYLE}\n"
                return Entity("TEXT", "TEXT", f"100\nAcDbText\n{tags} 41\n{WIDTH_FACTOR}\n100\nAcDbText\n")
            case marks.Arrow(corners=corners):
                return Entity("SOLID", "DIMENSION", f"100\nAcDbTrace\n{self._points(*corners, corners[-1])}")
            case marks.Hatch():
                return Entity("HATCH", "HATCH", self._hatch(mark))
            case marks.Dimension():
                return Entity("DIMENSION", "DIMENSION", self._dimension(mark))

    def _points(self, *places: complex, first: int = 0) -> str:
        """Their tags, whose group codes count from 10 and `first`."""
        tags = ""
        for index, place in enumerate(places, first):
            x, y = _pair((place + self.offset) / self.scale)
            tags += f" 1{index}\n{x}\n 2{index}\n{y}\n 3{index}\n0.0\n"
        return tags

    def _vertices(self, path: Iterable[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
        return [(*_pair((complex(x, y) + self.offset) / self.scale), bulge) for x, y, bulge in path]

    def _hatch(self, hatch: marks.Hatch) -> str:
        """Inside closed polylines. The pattern has a name, as some programs show no other."""
        tags = (
            "100\nAcDbHatch\n 10\n0.0\n 20\n0.0\n 30\n0.0\n210\n0.0\n220\n0.0\n230\n1.0\n"
            f"  2\nANSI31\n 70\n0\n 71\n0\n 91\n{len(hatch.loops)}\n"
        )
        for loop in hatch.loops:
            boundary = self._vertices(fit_arcs(loop.tolist(), 0.02, 0.05)[:-1])
            curved = any(bulge for _, _, bulge in boundary)
            vertices = (f" 10\n{x}\n 20\n{y}\n" + f" 42\n{bulge}\n" * curved for x, y, bulge in boundary)
            tags += f" 92\n3\n 72\n{curved:d}\n 73\n1\n 93\n{len(boundary)}\n{''.join(vertices)} 97\n0\n"
        angle, spacing = float(hatch.angle), hatch.spacing / self.scale
        x, y = _pair(cmath.rect(spacing, math.radians(angle + 90)))
        return tags + (
            f" 75\n0\n 76\n1\n 52\n{angle - 45}\n 41\n{spacing / _ANSI31_SPACING}\n 77\n0\n 78\n1\n"
            f" 53\n{angle}\n 43\n0.0\n 44\n0.0\n 45\n{x}\n 46\n{y}\n 79\n0\n 98\n0\n"
        )

    def _dimension(self, mark: marks.Dimension) -> str:
        label, kind = mark.text, _TYPES[mark.kind]
        picture = self.file.add_picture(map(self.entity, (*mark.lines, label)))
        middle = label.start + label.direction * complex(text_width(label.text), label.height) / 2
        if mark.kind in ("radius", "diameter"):
            subclass = "AcDbRadialDimension" if mark.kind == "radius" else "AcDbDiametricDimension"
            origin, own = mark.start, f"{subclass}\n{self._points(mark.end, first=5)}"
        elif mark.kind == "angle":
            points = self._points(mark.start, mark.end, mark.center, first=3)
            origin, own = mark.through, f"AcDb3PointAngularDimension\n{points} 16\n0.0\n 26\n0.0\n 36\n0.0\n"
        else:
            points, turn = self._points(mark.start, mark.end, first=3), cmath.phase(mark.direction)
            origin = mark.through
            own = f"AcDbAlignedDimension\n{points} 50\n{math.degrees(turn)}\n100\nAcDbRotatedDimension\n"
        # A CAD program writes the sign of a radius or diameter itself.
        text = fix_one_line_text(re.sub("[RØ]<>", "<>", mark.template) if kind else mark.template)
        if mark.kind == "thread" and self.inches:  # A program that ignores the override would convert it.
            text = fix_one_line_text(label.text)
        return (
            f"100\nAcDbDimension\n280\n0\n  2\n{picture}\n  3\n{_STYLE}\n{self._points(origin, middle)}"
            f" 70\n{kind | _OWN_BLOCK_AND_TEXT_POSITION}\n 71\n5\n  1\n{text}\n100\n{own}"
        ) + _ALWAYS_IN_MM * (mark.kind == "thread")
