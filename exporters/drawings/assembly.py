"""The assembly sheet: sections that between them cut every part, balloons, and the parts list."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from string import ascii_uppercase

import numpy as np
import shapely
import trimesh
from shapely.geometry.base import BaseGeometry

from gearwright.assemblies.instructions import instructions
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.order import consumables
from gearwright.checks.bodies import box_round, moved_points
from gearwright.exporters.drawings.areas import cut_face
from gearwright.exporters.drawings.frame import Title
from gearwright.exporters.drawings.layout import Contents, lay_out
from gearwright.exporters.drawings.marks import (
    DEFAULT_STYLE,
    Hatch,
    Sheet,
    SheetStyle,
    Size,
    Stroke,
    center_mark,
    circle,
    line,
)
from gearwright.exporters.drawings.mounting import (
    add_shaft_ends,
    find_patterns,
    find_shaft_ends,
    is_square,
    mounting_view,
)
from gearwright.exporters.drawings.pieces import Piece, body_of, camera_along, silhouette
from gearwright.exporters.drawings.projection import (
    Body,
    Camera,
    fitted_strokes,
    loops,
    visible_edges,
)
from gearwright.exporters.drawings.tables import numbered_notes, table
from gearwright.exporters.drawings.view import ABOVE, BELOW, LEFT, RIGHT, Callout, Measure, View
from gearwright.geometry.facets import Facets
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.treatment import flanks_of

_MOST_SECTIONS = 4
_MOST_MOUNTINGS = 2
_WORTH_A_SECTION = 3  # bought items that no other section shows
_NOTES = ("The thin outline is that of the whole machine. A part that no section cuts is dashed.",)
_OWN_ENDS = "In the steps, a shaft's left and right ends are as on its own sheet."
_BALLOONS_A_VIEW = 22
_MOST_FACETS = 100_000  # beyond this the edges behind a section would take seconds to find


def assembly_sheet(
    machine: Machine,
    meshes: Mapping[str, trimesh.Trimesh],
    *,
    design_name: str,
    mass: float,
    style: SheetStyle = DEFAULT_STYLE,
) -> Sheet:
    """The sheet of a machine, from each part's mesh in its own frame. `mass` is kg, of the whole."""
    items = {name: item for item, name in enumerate(machine.parts, 1)}
    facets = {name: Facets.of(meshes[name]) for name in items}
    pieces = []
    for instance in machine.instances:
        name = instance.part.name
        box = box_round(moved_points(facets[name].points.T, instance.matrix))
        pieces.append(Piece(instance, items[name], facets[name], *box))
    body = body_of(pieces) if sum(piece.facets.corners.shape[1] for piece in pieces) <= _MOST_FACETS else None
    planes = _planes(pieces)
    planes += _across_the_gears(machine, pieces, planes)
    cameras = [camera_along(axis, level, pieces) for axis, level in planes]
    ways = [(camera.right, camera.up) for camera in cameras]
    meshing = {name for each in machine.engagements for name in (each.first, each.second)}
    sections = [
        _section(pieces, camera, body, meshing, whole=ways[index] not in ways[:index])
        for index, camera in enumerate(cameras)
    ]

    rows = [
        (
            str(items[name]),
            str(machine.quantity(name)),
            name,
            part.designation or part.material.sold_as or part.material.name,
        )
        for name, part in machine.parts.items()
    ]
    for item, each in enumerate(consumables(machine), len(rows) + 1):
        amount = f"{each.quantity:g}" + f" {each.unit}" * (each.unit != "pieces")
        rows.append((str(item), amount, "(not drawn)", each.name))
    tables = table("PARTS LIST", rows, ("Item", "Qty", "Part", "Material, or designation if bought"))
    steps = [*instructions(machine)]
    tables += numbered_notes("ASSEMBLY", steps, paragraphs=True)
    tables += numbered_notes("NOTES", [*_NOTES, *[_OWN_ENDS] * bool(meshing and machine.chains)])
    sides, ends = find_patterns(pieces, style)[:_MOST_MOUNTINGS], list(find_shaft_ends(pieces))
    mountings = [mounting_view(side, [] if n else ends, pieces) for n, side in enumerate(sides)]
    bounds = machine.bounds(with_motors=True)
    views = _annotated(sections, pieces)
    _add_sizes(views, machine, *bounds)
    add_shaft_ends(views, ends, sides[0] if sides else [], bounds[1] - bounds[0])
    sizes = [measure.size for view in (*views, *mountings) for measure in view.measures]
    # The parts' own limits decide the sizes of the whole.
    sizes = [size if size.fit else size.for_reference() for size in sizes]
    contents = Contents(views[:1], [*views[1:], *mountings], tables, sizes)
    return lay_out(contents, Title("assembly", design_name, mass), style)


def _annotated(sections: list[tuple[View, dict[Piece, BaseGeometry]]], pieces: list[Piece]) -> list[View]:
    views = [View("", view.camera, list(view.strokes), view.hatches) for view, _ in sections]
    for view, letter in zip(views, ascii_uppercase, strict=False):
        parent = next(other for other in views if abs(other.camera.point(view.camera.axes[2])) > 0.5)
        view.caption = parent.mark_section(letter, view.camera)
    _add_balloons(views, [faces for _, faces in sections], pieces)
    return views


def _planes(pieces: list[Piece]) -> list[tuple[int, float]]:
    """Planes as (axis, level), each showing the most parts that those before it do not."""
    lows, highs = np.array([piece.low for piece in pieces]), np.array([piece.high for piece in pieces])
    items = np.array([piece.item for piece in pieces])
    axes = np.abs([piece.instance.matrix[:3, 2] for piece in pieces])
    origins = np.array([piece.instance.matrix[:3, 3] for piece in pieces])
    # A plane along a part's axis should pass through that axis, if the part has it near its middle.
    middles = (lows + highs) / 2
    centers = np.where((axes < 1e-6) & (np.abs(origins - middles) < (highs - lows) / 4), origins, middles)
    scores = {}
    for axis in range(3):
        for level in np.unique(centers[:, axis].round(6)).tolist():
            off_center = np.abs(centers[:, axis] - level) / (highs - lows)[:, axis]
            lengthwise = (off_center < 1e-3) & (axes[:, axis] < 1e-6)
            score = np.zeros(items.max() + 1)
            np.maximum.at(score, items, np.where(lengthwise, 1.0, np.where(off_center < 0.45, 0.6, 0.0)))
            scores[axis, level] = score
    made = [piece.item for piece in pieces if not piece.instance.part.bought]
    planes: list[tuple[int, float]] = []
    shown = np.zeros(items.max() + 1)
    while len(planes) < _MOST_SECTIONS and (len(planes) < 2 or not shown[1:].all()):
        # The second section looks another way, so that each can mark the other's plane.
        across = 2 if planes and planes[0][0] != 2 else -1
        merits = {
            plane: (score[shown == 0].sum(), plane[0] == across, score.sum(), -abs(plane[1]))
            for plane, score in scores.items()
            if len(planes) != 1 or plane[0] != planes[0][0]
        }
        planes.append(max(merits, key=merits.__getitem__))
        new = (scores[planes[-1]] > 0) & (shown == 0)
        if len(planes) > 2 and new.sum() < _WORTH_A_SECTION and not new[made].any():
            return planes[:-1]
        shown = np.maximum(shown, scores[planes[-1]])
    return planes


def _across_the_gears(
    machine: Machine, pieces: list[Piece], planes: list[tuple[int, float]]
) -> list[tuple[int, float]]:
    """A plane square to the shafts through the most meshes, unless one of the `planes` looks along them."""
    named, spans = {piece.instance.name: piece for piece in pieces}, []
    for mesh in machine.engagements:
        first, second = named[mesh.first], named[mesh.second]
        along = np.abs(first.instance.matrix[:3, 2] * second.instance.matrix[:3, 2])
        if along.max() > 1 - 1e-6:
            axis = int(along.argmax())
            (low, high), (start, end) = (_teeth_span(each, axis) for each in (first, second))
            spans.append((axis, max(low, start), min(high, end)))
    if not spans or any(axis == spans[0][0] for axis, _ in planes):
        return []
    middles = [(axis, round((low + high) / 2, 3)) for axis, low, high in spans if axis == spans[0][0]]
    # Of equals, the nearest has the other meshes in sight beyond it.
    return [
        max(middles, key=lambda at: (sum(low < at[1] < high for _, low, high in spans), _depth(at, pieces)))
    ]


def _teeth_span(piece: Piece, axis: int) -> list[float]:
    """From where to where along an axis a piece has its teeth."""
    teeth = [each for each in piece.instance.part.shape if isinstance(each, shapes.Teeth)]
    if len(teeth) != 1:
        return [float(piece.low[axis]), float(piece.high[axis])]
    ends = teeth[0].start, teeth[0].start + teeth[0].gear.face_width
    return sorted(float(piece.place((0.0, 0.0, z))[axis]) for z in ends)


def _depth(plane: tuple[int, float], pieces: list[Piece]) -> float:
    """How far a plane lies towards whoever looks at its section."""
    return camera_along(*plane, pieces).cut or 0.0


def _section(
    pieces: list[Piece], camera: Camera, body: Body | None, meshing: set[str], whole: bool
) -> tuple[View, dict[Piece, BaseGeometry]]:
    """The cut faces, the edges of the `body` beyond them, and for a `whole` view the machine's silhouette."""
    view, towards, level = View("", camera), camera.axes[2], camera.cut or 0.0
    cut = (piece for piece in pieces if (towards @ piece.low - level) * (towards @ piece.high - level) < 0)
    faces = {piece: cut_face(piece.facets, camera, piece.instance.matrix).simplify(0.003) for piece in cut}
    faces = {piece: face for piece, face in faces.items() if not face.is_empty}
    axes: dict[tuple[complex, float], list[float]] = {}
    for piece, face in faces.items():
        view.strokes += fitted_strokes(loops(face), "OUTLINE")
        part, matrix = piece.instance.part, piece.instance.matrix
        along, origin = camera.point(matrix[:3, 2]), camera.point(matrix[:3, 3])
        hollow = any(isinstance(each, shapes.Bore | shapes.Revolved | shapes.Band) for each in part.shape)
        # By convention screws, pins and keys are not hatched. Neighbours differ in angle or spacing.
        if hollow or not part.bought:
            spacing = 0.9 if part.bought else (1.6, 2.3, 3.0)[piece.item % 3]
            view.hatches.append(Hatch(tuple(loops(face)), (45, 135)[piece.item % 2], spacing))
        if piece.instance.turns and abs(along) > 0.999 and abs(towards @ matrix[:3, 3] - level) < 1e-3:
            along = complex(np.round(along if along.real + 1e-3 * along.imag > 0 else -along, 9))
            reach = (np.concatenate(loops(face)) / along).real
            axes.setdefault((along, round((origin / along).imag, 3)), []).extend((reach.min(), reach.max()))
    for (along, offset), ends in axes.items():
        view.strokes.append(line(*(complex(end(ends), offset) * along for end in (min, max)), layer="CENTER"))
    for piece in pieces if not body else ():  # Gears that lie beyond or before the cut.
        view.strokes += _pitch_circles(piece.instance, camera) if piece.instance.name in meshing else ()
    if body:
        view.strokes += visible_edges(body, camera, shapely.union_all(list(faces.values())))
    if whole or not faces:
        view.strokes += fitted_strokes(loops(silhouette(pieces, camera)), "SILHOUETTE")
    return view, faces


def _pitch_circles(gear: Instance, camera: Camera) -> Iterator[Stroke]:
    """Those of its rated teeth, with their centre lines, if it is seen along its axis."""
    center = camera.point(gear.matrix[:3, 3])
    for teeth in gear.part.shape if abs(camera.point(gear.matrix[:3, 2])) < 1e-6 else ():
        if isinstance(teeth, shapes.Teeth) and flanks_of(teeth) and not isinstance(teeth.gear, Rack):
            yield circle(center, teeth.gear.pitch_diameter / 2, "CENTER")
            yield from center_mark(center, teeth.gear.pitch_diameter / 2)


def _add_balloons(views: list[View], faces: list[dict[Piece, BaseGeometry]], pieces: list[Piece]) -> None:
    """One balloon an item, on the first uncrowded section that cuts it; an uncut item is drawn dashed."""
    for item in sorted({piece.item for piece in pieces}):
        found = ([face for piece, face in cut.items() if piece.item == item] for cut in faces)
        cutting = [pair for pair in zip(views, found, strict=True) if pair[1]]
        # A sliver of a part would not be recognised.
        cutting = [
            pair for pair in cutting if sum(shapely.area(pair[1])) >= sum(shapely.area(cutting[0][1])) / 4
        ]
        view, areas = min(
            cutting, key=lambda pair: max(len(pair[0].callouts), _BALLOONS_A_VIEW), default=(views[0], [])
        )
        if not areas:
            alike = [each for each in pieces if each.item == item][:8]
            trials = [(_clutter(one, views[n].camera, faces[n]), n, one) for n in (0, 1) for one in alike]
            _, best, piece = min(trials, key=lambda trial: trial[0])
            view = views[best]
            areas = [piece.shadow(view.camera)]
            view.strokes += fitted_strokes(loops(areas[0]), "HIDDEN")
        patches = sorted(shapely.get_parts(areas), key=lambda patch: -patch.area)[:6]
        patches += [quarter for patch in patches[:2] for quarter in _quarters(patch)]
        points = shapely.get_coordinates(shapely.point_on_surface(patches))
        anchors = tuple(complex(x, y) for x, y in points) or (0j,)
        view.callouts.append(Callout((str(item),), anchors, kind="balloon"))


def _quarters(patch: BaseGeometry) -> list[BaseGeometry]:
    """The sizeable pieces of a cut face in each quarter of its box, as further places to point to."""
    left, bottom, right, top = patch.bounds
    middle = (left + right) / 2, (bottom + top) / 2
    quarters = (patch & shapely.box(*middle, x, y) for x, y in product((left, right), (bottom, top)))
    return [quarter for quarter in quarters if quarter.area > max(patch.area / 8, 20.0)]


def _clutter(piece: Piece, camera: Camera, faces: dict[Piece, BaseGeometry]) -> float:
    """The share of an uncut piece that would lie over the cut faces, and more if it is cut away or end-on."""
    box = piece.box(camera)
    covered = sum(shapely.clip_by_rect(face, *box.bounds).area for face in faces.values())
    end_on = abs(camera.point(piece.instance.matrix[:3, 2])) < 0.5
    return float(covered / box.area + 0.5 * (camera.axes[2] @ piece.low > (camera.cut or 0.0)) + 0.7 * end_on)


def _add_sizes(views: list[View], machine: Machine, low: Floats, high: Floats) -> None:
    """Each overall size once, and the centre distance of each mesh that a view shows true."""
    given: set[object] = set()
    for view in views:
        points = view.outline_points
        for axis, along, side in ((view.camera.right, 1 + 0j, BELOW), (view.camera.up, 1j, LEFT)):
            if axis not in given:
                given.add(axis)
                level = points / along
                length, start = round(float(np.dot(axis, high - low)), 1), float(np.dot(axis, low))
                first = complex(start, level[level.real.argmin()].imag) * along
                last = complex(start + length, level[level.real.argmax()].imag) * along
                view.measure(Size("overall", length), first, last, along, side)
    instances = {instance.name: instance for instance in machine.instances}
    pairs = [(instances[each.first], instances[each.second]) for each in machine.engagements]
    pairs = [pair for pair in pairs if not any(member.part.bought for member in pair)]
    # A pin that is only carried round, as in a cycloidal disc, has no fixed distance from its mate.
    pairs = [pair for pair in pairs if all(member.turns or not member.rides_on for member in pair)]
    if not pairs:  # The wheels of a belt or chain do not mesh with each other.
        turning = [each for each in machine.instances if each.turns and not each.rides_on]
        lines = {tuple(np.cross(each.matrix[:3, 3], each.matrix[:3, 2]).round(3)): each for each in turning}
        pairs = list(pairwise(lines.values()))
    for pair in pairs:
        for view in views:
            if (measure := _center_distance(view, *pair)) and round(measure.size.nominal, 3) not in given:
                given.add(round(measure.size.nominal, 3))
                view.measures.append(measure)


def _center_distance(view: View, first: Instance, second: Instance) -> Measure | None:
    """The dimension between two axes, if the view shows it at its true length. A rack has no axis."""
    features = (*first.part.shape, *second.part.shape)
    if any(isinstance(each, shapes.Teeth) and isinstance(each.gear, Rack) for each in features):
        return None
    (axis, other_axis), (origin, other_origin) = ((first.matrix[:3, n], second.matrix[:3, n]) for n in (2, 3))
    apart, normal = other_origin - origin, np.cross(axis, other_axis)
    skew = np.linalg.norm(normal) > 1e-6
    apart = normal * (normal @ apart) / (normal @ normal) if skew else apart - axis * (axis @ apart)
    distance, seen = float(np.linalg.norm(apart)), view.camera.point(apart)
    along = seen / max(distance, 1e-9)
    if distance < 1e-3 or abs(along) < 1 - 1e-9:
        return None
    size, start = Size("centre distance", distance), view.camera.point(origin)
    if not is_square(along):
        return Measure(size, start, start + seen, along)
    along = complex(round(along.real), round(along.imag))
    return Measure(size, start, start + seen, along, ABOVE if along.real else RIGHT)
