"""Writes a sheet as DXF. The part is life size in model space, and the frame is scaled to suit."""

import cmath
import math
import re
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity
from ezdxf.entities.dimstyleoverride import DimStyleOverride
from ezdxf.layouts import BaseLayout
from ezdxf.lldxf.tagwriter import AbstractTagWriter
from ezdxf.lldxf.validator import fix_one_line_text

from gearwright.exporters.drawings import marks
from gearwright.exporters.drawings.lettering import FONT_FILE, INCH, TEXT_HEIGHT, WIDTH_FACTOR, text_width
from gearwright.exporters.formats.dxf_file import dxf_file
from gearwright.sizing.parts.arcs import fit_arcs

_STYLE = "ISO"
_OWN_BLOCK_AND_TEXT_POSITION = 32 | 128
_TYPES = {"length": 0, "thread": 0, "diameter": 3, "radius": 4, "angle": 5}


def write_dxf(sheet: marks.Sheet, path: Path) -> None:
    """Writes DXF R2010 in mm, with a paper layout that prints the sheet at its scale.

    Each further page goes beside it, as `<name>-sheet-2.dxf` and so on.
    """
    for number, page in enumerate(sheet.pages, 1):
        with dxf_file(
            path if number == 1 else Path(path).with_stem(f"{Path(path).stem}-sheet-{number}")
        ) as document:
            _set_up(document, page)
            space = _Space(document, document.modelspace())
            for offset, block in page.blocks:
                for mark in block.marks:
                    _add(space, mark, offset, page.scale)


class _Tags(DXFEntity):
    """A run of entities that are text already."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str("".join(self.texts))


class _Space:
    """A layout that takes plain entities as their tags. As ezdxf's objects they take ten times as long."""

    def __init__(self, document: Drawing, layout: BaseLayout) -> None:
        self.document, self.layout = document, layout
        self._owner, self._entities = layout.layout_key, layout.entity_space.entities

    def add(self, kind: str, layer: marks.Layer, subclass: str, tags: str) -> None:
        if not self._entities or not isinstance(run := self._entities[-1], _Tags):
            self._entities.append(run := _Tags())
        head = f"  0\n{kind}\n  5\n{self.document.entitydb.next_handle()}\n330\n{self._owner}\n"
        run.texts.append(f"{head}100\nAcDbEntity\n  8\n{layer}\n100\n{subclass}\n{tags}")


def _set_up(document: Drawing, sheet: marks.Sheet) -> None:
    for name, dashes in marks.DASHES.items():
        pattern = [(-1) ** index * length / sheet.scale for index, length in enumerate(dashes)]
        document.linetypes.add(name, [sum(dashes) / sheet.scale, *pattern])
    for name, width in marks.LINE_WIDTHS.items():
        pattern_name = name if name in marks.DASHES else "Continuous"
        document.layers.add(name, linetype=pattern_name, lineweight=round(100 * width))
    document.styles.add(_STYLE, font=FONT_FILE).dxf.width = WIDTH_FACTOR
    inches = sheet.style.units == "inch"
    settings = {
        "dimscale": 1 / sheet.scale,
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
    document.dimstyles.add(_STYLE, dxfattribs=settings)
    document.header["$PSLTSCALE"] = 0
    document.header["$LWDISPLAY"] = 1

    paper, model = _pair(sheet.size), _pair(sheet.size / sheet.scale)
    middle = _pair(sheet.size / sheet.scale / 2)
    document.modelspace().reset_extents((0, 0, 0), (*model, 0))
    document.set_modelspace_vport(model[1], middle)
    layout = document.paperspace()
    layout.page_setup(paper, margins=(0, 0, 0, 0))
    layout.add_viewport(_pair(sheet.size / 2), paper, middle, model[1])


def _pair(point: complex) -> tuple[float, float]:
    return round(1e6 * point.real) / 1e6, round(1e6 * point.imag) / 1e6


def _without_codes(text: str) -> str:
    """Text that a CAD program shows as it stands: a space breaks each %%x, %<field and \\U+ code."""
    return re.sub(r"%(?=[%<])|\^|\\(?=[UM]\+)", r"\g<0> ", text, flags=re.IGNORECASE)


def _add(space: _Space, mark: marks.Mark, offset: complex, scale: float) -> None:
    def at(point: complex) -> tuple[float, float]:
        return _pair((point + offset) / scale)

    def flat(point: complex, index: int = 0) -> str:
        x, y = at(point)
        return f" 1{index}\n{x}\n 2{index}\n{y}\n"

    def points(*places: complex) -> str:
        return "".join([f"{flat(place, index)} 3{index}\n0.0\n" for index, place in enumerate(places)])

    document, layout = space.document, space.layout
    match mark:
        case marks.Stroke((start, end), layer) if not start.bulge:
            space.add("LINE", layer, "AcDbLine", points(complex(start.x, start.y), complex(end.x, end.y)))
        case marks.Stroke(path, layer):
            closed = path[0][:2] == path[-1][:2]
            vertices = [
                flat(complex(x, y)) + (f" 42\n{bulge}\n" if bulge else "")
                for x, y, bulge in (path[:-1] if closed else path)
            ]
            tags = f" 90\n{len(vertices)}\n 70\n{closed:d}\n{''.join(vertices)}"
            space.add("LWPOLYLINE", layer, "AcDbPolyline", tags)
        case marks.Text(text, start, height, direction):
            turn = f" 50\n{math.degrees(cmath.phase(direction))}\n" if direction != 1 else ""
            words = fix_one_line_text(_without_codes(text))
            tags = f"{points(start)} 40\n{height / scale}\n  1\n{words}\n{turn}  7\n{_STYLE}\n"
            space.add("TEXT", "TEXT", "AcDbText", f"{tags} 41\n{WIDTH_FACTOR}\n100\nAcDbText\n")
        case marks.Arrow():
            space.add("SOLID", "DIMENSION", "AcDbTrace", points(*mark.corners, mark.corners[-1]))
        case marks.Hatch(loops, angle, spacing):
            hatch = layout.add_hatch(dxfattribs={"layer": "HATCH"})
            lines = [angle, (0, 0), _pair(cmath.rect(spacing / scale, math.radians(angle + 90))), []]
            hatch.set_pattern_fill("_USER", 256, style=0, pattern_type=0, definition=[lines])
            hatch.dxf.pattern_angle, hatch.dxf.pattern_scale = angle, spacing / scale
            for loop in loops:
                boundary = fit_arcs(loop.tolist(), 0.02, 0.05)[:-1]
                hatch.paths.add_polyline_path([(*at(complex(x, y)), bulge) for x, y, bulge in boundary])
        case marks.Dimension():
            picture = document.blocks.new_anonymous_block("D")
            within = _Space(document, picture)
            for piece in (*mark.lines, mark.text):
                _add(within, piece, offset, scale)
            label = mark.text
            middle = label.start + label.direction * complex(text_width(label.text), label.height) / 2
            entity = {
                "layer": "DIMENSION",
                "dimstyle": _STYLE,
                "dimtype": _TYPES[mark.kind] | _OWN_BLOCK_AND_TEXT_POSITION,
                "geometry": picture.name,
                **{name: at(point) for name, point in _definition_points(mark).items()},
                "angle": math.degrees(cmath.phase(mark.direction)),
                # A CAD program writes the sign of a radius or diameter itself.
                "text": re.sub("[RØ]<>", "<>", mark.template) if _TYPES[mark.kind] else mark.template,
                "text_midpoint": at(middle),
            }
            dimension = layout.new_entity("DIMENSION", entity)
            if mark.kind == "thread" and isinstance(dimension, ezdxf.entities.Dimension):
                DimStyleOverride(dimension, {"dimlfac": 1}).commit()


def _definition_points(mark: marks.Dimension) -> dict[str, complex]:
    if mark.kind in ("radius", "diameter"):
        return {"defpoint": mark.start, "defpoint4": mark.end}
    points = {"defpoint": mark.through, "defpoint2": mark.start, "defpoint3": mark.end}
    return points | {"defpoint4": mark.center} if mark.kind == "angle" else points
