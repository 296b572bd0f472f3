"""Chooses and draws the views that define a part, without their dimensions."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from string import ascii_uppercase

import numpy as np
import shapely

from gearwright.exporters.drawings.areas import cut_face
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.marks import Hatch, Stroke, line
from gearwright.exporters.drawings.projection import (
    Camera,
    fitted_strokes,
    loops,
    visible_edges,
)
from gearwright.exporters.drawings.thin_lines import add_thin_lines, in_section, turning_teeth
from gearwright.exporters.drawings.view import View
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.arcs import as_coordinates
from gearwright.sizing.parts.blanks import tooth_lines
from gearwright.sizing.parts.bodies import Z_AXIS
from gearwright.sizing.parts.shapes import Vector
from gearwright.sizing.parts.surfaces import Round

_MORE_SECTIONS = 5


@dataclass
class PartViews:
    """`main` has Z to the right. `faces` look along Z, by the side (1 or −1) that they are seen from."""

    part: DrawnPart
    main: View = field(init=False)
    faces: dict[int, View] = field(default_factory=dict)
    others: list[View] = field(default_factory=list)
    details: list[View] = field(default_factory=list)
    letters_used: int = 0
    cut_for: dict[str, list[shapes.Feature]] = field(default_factory=dict)
    """By its caption, the features that a further section is there to show."""

    @property
    def everything(self) -> list[View]:
        """All the views so far, but for details."""
        return [*self.faces.values(), self.main, *self.others]

    def face(self, side: int) -> View:
        """The view from +Z or −Z, which is added if the sheet lacks it."""
        if side not in self.faces:
            caption = f"VIEW FROM {'+' if side > 0 else '−'}Z"
            hidden_lines = self.part.milled and not self.faces
            self.faces[side] = self._outside(caption, self._along_z(side), hidden_lines)
        return self.faces[side]

    def face_showing(self, shows: Callable[[View], object], side: int) -> View:
        """The view from that side or else the other, if it `shows` something; failing both, that from +Z."""
        for trial in (side, -side):
            needed = trial in self.faces
            if shows(self.face(trial)):
                return self.faces[trial]
            if not needed:
                del self.faces[trial]
        return self.face(1)

    def cross_section(self, z: float) -> View:
        """Adds the section at a height, without what lies beyond it."""
        camera = self._along_z(1, z)
        view = self._section(self._mark(self.main, camera), camera, beyond=False)
        self.others.append(view)
        return view

    def mark_angles(self) -> None:
        """Shows where +X and +Y lie on a turned part, in one view along Z if there is one."""
        next((view for view in (*self.faces.values(), *self.others)), self.main).mark_origin()

    def _along_z(self, side: int, cut: float | None = None) -> Camera:
        x, y, _ = self.main.camera.up
        return Camera((side * y, -side * x, 0.0), (x, y, 0.0), cut)

    def _mark(self, parent: View, camera: Camera) -> str:
        """Marks a cutting plane on another view, and gives the section's caption."""
        letter = ascii_uppercase[self.letters_used % 26] * (1 + self.letters_used // 26)
        self.letters_used += 1
        return parent.mark_section(letter, camera)

    def _outside(self, caption: str, camera: Camera, hidden_lines: bool) -> View:
        view = View(caption, camera, visible_edges(self.part.body, camera, hidden_lines=hidden_lines))
        add_thin_lines(view, self.part, hidden_lines)
        return view

    def _section(self, caption: str, camera: Camera, beyond: bool = True) -> View:
        face = cut_face(self.part.facets, camera)
        view = View(caption, camera, fitted_strokes(loops(face), "OUTLINE"))
        if beyond:
            view.strokes += _with_plain_splines(
                visible_edges(self.part.body, camera, face), self.part, camera
            )
        if camera.right == Z_AXIS:
            for teeth in turning_teeth(self.part):
                lines = tooth_lines(teeth)
                for side in (1, -1):
                    band = shapely.Polygon(as_coordinates(in_section((*lines.tip, *lines.root[::-1]), side)))
                    face = face.difference(band.buffer(0.02, join_style="mitre"))
        if not face.is_empty:
            view.hatches.append(Hatch(tuple(loops(face))))
        add_thin_lines(view, self.part, hidden_lines=False, beyond=beyond)
        return view

    def add_turned_views(self) -> None:
        """A hollow part is cut through its keyway or holes. A shaft is whole, its keyseat in front."""
        part = self.part
        bored = any(surface.internal and surface.coaxial for surface in part.rounds)
        opened = any(isinstance(each, shapes.Revolved | shapes.Pocket | shapes.Keyway) for each in part.shape)
        socketed = any(hexagon.internal for hexagon in part.features(shapes.Hexagon))
        hollow = bored or opened or socketed or is_disc(part)
        angle = math.radians(_feature_angle(part, 90.0 if hollow else 180.0) - (0 if hollow else 90))
        up = round(math.cos(angle), 15), round(math.sin(angle), 15), 0.0
        camera = Camera(Z_AXIS, up, 0.0 if hollow else None)
        self.main = self._section("", camera) if hollow else self._outside("", camera, hidden_lines=True)

    def add_milled_views(self) -> None:
        """Both faces if both are worked, the best section each way, and each side that is drilled."""
        part = self.part
        x, cut_by_first = _best_plane(part, 0, set())
        y, cut_by_second = _best_plane(part, 1, cut_by_first)
        across, along = Camera(Z_AXIS, (0.0, 1.0, 0.0), -x), Camera((1.0, 0.0, 0.0), Z_AXIS, -y)
        self.main = self._section("", across)
        top = self.face(1)
        self.main.caption = self._mark(top, across)
        # Plain through holes need no section of their own.
        features = (part.shape[index] for index in cut_by_second)
        if not all(
            isinstance(each, shapes.Holes) and each.through and not each.counterbore for each in features
        ):
            self.others.append(self._section(self._mark(top, along), along))
        known = cut_by_first | cut_by_second
        for _ in range(_MORE_SECTIONS):
            # Further sections, for the stepped bores and the blind pockets that those two miss.
            plain = {index for index, each in enumerate(part.shape) if not _needs_section(part, each)}
            axis, level, cut = max(
                ((axis, *_best_plane(part, axis, known | plain)) for axis in (0, 1)),
                key=lambda one: len(one[2]),
            )
            if not cut:
                break
            known |= cut
            camera = replace((across, along)[axis], cut=-level)
            self.others.append(self._section(self._mark(top, camera), camera))
            self.cut_for[self.others[-1].caption] = [part.shape[index] for index in sorted(cut)]
        for level in part.outline_levels:
            self._cut_through(level, across)
        drilled = (surface.direction for surface in part.rounds if is_sideways(surface))
        for direction in {np.sign(each[:2]).tobytes(): each for each in drilled}.values():
            if max(map(abs, direction)) > 1 - 1e-9:
                caption = f"VIEW FROM {axis_name(np.negative(direction))}"
                camera = Camera((direction[1], -direction[0], 0.0), Z_AXIS)
                self.others.append(self._outside(caption, camera, hidden_lines=False))

    def _cut_through(self, level: float, across: Camera) -> None:
        """Adds a section through the face at that height, at a hole if it has one, unless one shows it."""
        for view in (self.main, *self.others):
            if (along := view.camera.point(Z_AXIS)) and view.foot(
                level * along, along, 1j * along
            ) is not None:
                return
        holes = [each.origin for each in self.part.rounds if min(abs(z - level) for z in each.heights) < SAME]
        x = float([*holes, *self.part.flat_points(2, level)[0]][0][0])
        camera = replace(across, cut=-round(x, 6))
        self.others.append(self._section(self._mark(self.face(1), camera), camera))


def _with_plain_splines(strokes: list[Stroke], part: DrawnPart, camera: Camera) -> list[Stroke]:
    """Without the edges of the teeth that lie beyond a section along an internal spline (ISO 6413)."""
    for spline in part.features(shapes.Broached) if camera.right == Z_AXIS else ():
        ends, radius = (spline.start, spline.start + spline.length), spline.major_diameter / 2 + 0.02
        strokes = [
            each
            for each in strokes
            if not all(ends[0] - 0.02 < x < ends[1] + 0.02 and abs(y) < radius for x, y, *_ in each.path)
        ]
        root, tip = spline.major_diameter / 2, spline.minor_diameter / 2
        strokes += [line(*(complex(z, side) for z in ends), layer="OUTLINE") for side in (tip, -tip)]
        strokes += [line(complex(z, -root), complex(z, root), layer="OUTLINE") for z in ends]
    return strokes


def axis_name(direction: Vector | np.ndarray) -> str:
    """A direction as "+X", or as its components if it is along no axis."""
    unit = np.divide(direction, np.linalg.norm(direction))
    index = int(np.abs(unit).argmax())
    if abs(unit[index]) < 1 - 1e-9:
        return f"({', '.join(f'{component + 0.0:.4f}' for component in unit)})"
    return f"{'+' if unit[index] > 0 else '−'}{'XYZ'[index]}"


def is_sideways(surface: Round) -> bool:
    """Whether a round surface's axis is not parallel to Z."""
    return abs(surface.direction[2]) < 1 - 1e-9


def is_disc(part: DrawnPart) -> bool:
    """Whether a part is little longer than it is wide."""
    return bool(part.top - part.bottom < 2.4 * part.radii.max())


def angle_about_z(surface: Round) -> float:
    """Degrees from +X to the mouth of a hole."""
    x, y = np.negative(surface.direction[:2]) if is_sideways(surface) else surface.origin[:2]
    return round(math.degrees(math.atan2(y, x)), 6) % 360


def _feature_angle(part: DrawnPart, default: float) -> float:
    angles = [feature.angle for feature in part.shape if isinstance(feature, shapes.Keyway | shapes.Keyseat)]
    holes = sorted((surface for surface in part.rounds if not surface.coaxial), key=is_sideways, reverse=True)
    return [*angles, *map(angle_about_z, holes), default][0]


def bore_pattern(bore: shapes.Bore) -> tuple[object, ...]:
    """What bores share that differ only in where their axes lie."""
    return bore.steps, bore.direction, round(float(np.dot(bore.start, bore.direction)), 6)


def _needs_section(part: DrawnPart, feature: shapes.Feature) -> bool:
    if isinstance(feature, shapes.Pocket):
        # A window through a thinner part of it has no floor to show.
        middle = np.mean([(each.x, each.y) for each in feature.corners], axis=0)
        beyond = np.array([(*middle, feature.bottom - 0.1), (*middle, feature.top + 0.1)])
        floored = bool(part.metal.holds(beyond).any()) or len(feature.corners) != 2
        return floored and (feature.bottom > part.bottom + SAME or feature.top < part.top - SAME)
    return isinstance(feature, shapes.Bore | shapes.Turned) and not all(
        map(part.is_half, part.rounds_of(feature))
    )


def _firsts_alike(part: DrawnPart) -> list[int]:
    """For each feature, the index of the first that a section would show no differently."""

    def pattern(feature: shapes.Feature) -> object:
        if isinstance(feature, shapes.Pocket):
            return feature.bottom, feature.top, [corner.radius for corner in feature.corners]
        return bore_pattern(feature) if isinstance(feature, shapes.Bore) else feature

    patterns = list(map(pattern, part.shape))
    return list(map(patterns.index, patterns))


def _best_plane(part: DrawnPart, axis: int, known: set[int]) -> tuple[float, set[int]]:
    """The X or Y at which a section shows the most of the features not yet `known`, and those features."""
    spans: list[tuple[int, float, float, float]] = []
    firsts = _firsts_alike(part)
    for index, feature in enumerate(part.shape):
        for surface in part.rounds_of(feature):
            if abs(surface.direction[axis]) < 1e-9:
                weight = 1.0 if isinstance(feature, shapes.Holes) else 4.0
                if isinstance(feature, shapes.Turned) and any(step.fit for step in feature.steps):
                    weight = 100.0  # Its chamfers, reliefs and details are sized in the first section.
                spans.append((firsts[index], surface.origin[axis], surface.origin[axis], weight))
        if isinstance(feature, shapes.Pad | shapes.Pocket) and len(feature.corners) > 1:
            circles = [((corner.x, corner.y)[axis], max(corner.radius, 0)) for corner in feature.corners]
            reach = [center + sense * radius for center, radius in circles for sense in (1, -1)]
            spans.append((firsts[index], min(reach) + 1, max(reach) - 1, 2.0))
        lengthwise = isinstance(feature, shapes.Keyseat) and feature.angle % 180 == (90, 0)[axis]
        if lengthwise or isinstance(feature, shapes.Hexagon | shapes.Keyway):
            spans.append((index, 0.0, 0.0, 4.0))
    middle = float(part.low[axis] + part.high[axis]) / 2

    def cut_at(position: float) -> dict[int, float]:
        cut = {index: weight for index, low, high, weight in spans if low - SAME < position < high + SAME}
        return {index: weight for index, weight in cut.items() if index not in known}

    trials = {middle, *((low + high) / 2 for _, low, high, _ in spans)}
    inside = sorted(trial for trial in trials if part.low[axis] + SAME < trial < part.high[axis] - SAME)
    best = max(inside, key=lambda position: (sum(cut_at(position).values()), -abs(position - middle)))
    return best, set(cut_at(best))


def shows_axis(view: View) -> bool:
    """Whether a view is whole, or cut through Z."""
    return abs(view.camera.cut or 0.0) < SAME
