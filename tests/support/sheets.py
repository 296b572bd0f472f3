"""Reads sheets and cut files back, using nothing of the code that wrote them."""

import re
from functools import cache
from itertools import pairwise

import cadquery
import ezdxf
import numpy as np
import shapely
from ezdxf import path as paths
from fontTools.ttLib import TTFont
from matplotlib import get_data_path

from support.sheet_sizes import measure_machine, measure_part

_KINDS = {0: "length", 3: "diameter", 4: "radius", 5: "angle"}


@cache
def _advances():
    """Each character's width in DejaVu Sans, in heights of a capital."""
    font = TTFont(f"{get_data_path()}/fonts/ttf/DejaVuSans.ttf")
    capital = font["glyf"]["H"].yMax
    return {chr(code): font["hmtx"][name][0] / capital for code, name in font.getBestCmap().items()}


def drawn_entities(document):
    """The entities of model space, with each dimension replaced by its picture."""
    for entity in document.modelspace():
        yield from entity.get_geometry_block() if entity.dxftype() == "DIMENSION" else [entity]


def texts_of(document):
    return [entity.plain_text() for entity in drawn_entities(document) if entity.dxftype() == "TEXT"]


def curve_of(entity, sag):
    """A line or polyline as points. Arcs are sampled exactly, where ezdxf's paths would use splines."""
    if entity.dxftype() != "LWPOLYLINE":
        return shapely.LineString([point.vec2 for point in paths.make_path(entity).flattening(sag)])
    vertices = entity.get_points("xyb")
    vertices += vertices[:1] if entity.closed else []
    points = []
    for (x, y, bulge), (next_x, next_y, _) in pairwise(vertices):
        start = complex(x, y)
        points.append(start)
        if abs(bulge) > 1e-9:
            center, _, _, radius = ezdxf.math.bulge_to_arc((x, y), (next_x, next_y), bulge)
            sweep, center = 4 * np.arctan(bulge), complex(*center)
            count = int(abs(sweep) * np.sqrt(radius / (8 * sag))) + 2
            points += list(center + (start - center) * np.exp(1j * sweep * np.arange(1, count) / count))
    points.append(complex(*vertices[-1][:2]))
    return shapely.LineString([(point.real, point.imag) for point in points])


def _box(text):
    height = text.dxf.height
    width = sum(_advances().get(letter, 1.0) for letter in text.plain_text()) * height * text.dxf.width
    corners = np.array([0, width, width + 1j * height, 1j * height]) * np.exp(
        1j * np.radians(text.dxf.rotation)
    )
    return shapely.Polygon(
        [(text.dxf.insert.x + corner.real, text.dxf.insert.y + corner.imag) for corner in corners]
    )


def dimensions_of(document):
    """Each dimension's text, its kind, and what its definition points measure in mm or degrees.

    Raises ValueError where the text says anything else.
    """
    found = []
    unit = document.dimstyles.get("ISO").dxf.dimlfac
    for dimension in document.modelspace().query("DIMENSION"):
        (text,) = (entity.dxf.text for entity in dimension.get_geometry_block().query("TEXT"))
        kind, value = _KINDS[dimension.dimtype], dimension.get_measurement()
        template = dimension.dxf.text
        if unit != 1 and template == text:  # A thread is spelled out, and is measured like the rest.
            template = re.sub(r"(?<=M)[\d.]+", "<>", template, count=1)
        before, after = template.split("<>")
        # A CAD program adds these signs itself.
        before += {"diameter": "Ø", "radius": "R"}.get(kind, "")
        after = "°" + after if kind == "angle" else after
        shown = re.fullmatch(f"{re.escape(before)}([\\d.]+){re.escape(after)}", text)
        factor = 1 if kind == "angle" else dimension.override().get("dimlfac") if unit != 1 else 1
        if not shown or abs(float(shown[1]) - value * factor) > 6e-4:
            raise ValueError(f"{text!r} is written on a dimension that measures {value}")
        found.append((text, "diameter" if before.endswith(("Ø", "M")) else kind, value))
    return found


def untrue(document, measured):
    """The dimensions that are not found on what was measured."""
    try:
        dimensions = dimensions_of(document)
    except ValueError as error:
        return [str(error)]
    missing = [f"{text!r} is not on the solid" for text, *size in dimensions if not measured.has(*size)]
    return missing if dimensions else ["it has no dimensions"]


def sheet_faults(result, folder):
    """All that is wrong with the sheets in the folder to which a build was exported with "dxf".

    Dimensions are looked for on its STEP files, or if it has none on the solids that they would hold.
    """
    made = {name: part for name, part in result.parts.items() if not part.bought}
    steps = {name: folder / "parts" / f"{name}.step" for name in made}
    solids = {
        name: cadquery.importers.importStep(str(path)).val() if path.exists() else made[name].solid
        for name, path in steps.items()
    }
    measured = {name: measure_part(solid, made[name].shape) for name, solid in solids.items()}
    solids |= {name: part.solid for name, part in result.parts.items() if "bearing" in part.designation}
    measured["assembly"] = measure_machine(result.machine.instances, solids, result.inspection.meshes)
    found = []
    for name, sizes in measured.items():
        document = ezdxf.readfile(folder / "drawings" / f"{name}.dxf")
        found += [f"{name}: {fault}" for fault in (*faults(document), *untrue(document, sizes))]
        for path in (folder / "drawings").glob(f"{name}-sheet-*.dxf"):
            page = ezdxf.readfile(path)
            wrong = untrue(page, sizes) if page.modelspace().query("DIMENSION") else []
            found += [f"{path.stem}: {fault}" for fault in (*faults(page), *wrong)]
    return found


def faults(document):
    """Audit findings, text over text or a line, and anything outside the frame."""
    audit = document.audit()
    found = [finding.message for finding in (*audit.errors, *audit.fixes)]
    entities = list(drawn_entities(document))
    texts = [entity for entity in entities if entity.dxftype() == "TEXT"]
    strokes = [entity for entity in entities if entity.dxftype() in ("LINE", "LWPOLYLINE", "SOLID")]
    boxes, curves = [_box(text) for text in texts], [curve_of(stroke, 0.02) for stroke in strokes]
    for first, second in shapely.STRtree(boxes).query(boxes, "intersects").T:
        if first < second:
            found.append(f"{texts[first].dxf.text!r} overlaps {texts[second].dxf.text!r}")
    for text, stroke in shapely.STRtree(curves).query(boxes, "intersects").T:
        found.append(f"{texts[text].dxf.text!r} is crossed on layer {strokes[stroke].dxf.layer}")

    borders = [curve for curve, stroke in zip(curves, strokes, strict=True) if stroke.dxf.layer == "FRAME"]
    frame = max(borders, key=lambda curve: curve.length).envelope.buffer(1e-3)
    for curve, stroke in zip(curves, strokes, strict=True):
        if stroke.dxf.layer not in ("FRAME", "TABLE") and not frame.covers(curve):
            found.append(f"a line on layer {stroke.dxf.layer} leaves the frame")
    for box, text in zip(boxes, texts, strict=True):
        is_grid_reference = (
            len(text.dxf.text) <= 2 and frame.disjoint(box) and frame.distance(box) < text.dxf.height
        )
        if not frame.covers(box) and not is_grid_reference:
            found.append(f"{text.dxf.text!r} leaves the frame")
    return found
