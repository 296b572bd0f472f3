"""Records the room that each mark takes on the paper, and finds clear places for text and leaders."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from gearwright.exporters.drawings.lettering import text_width
from gearwright.exporters.drawings.marks import Arrow, Block, Dimension, Hatch, Mark, Stroke, Text
from gearwright.exporters.drawings.projection import Shapes, polylines
from gearwright.geometry.facets import Indices
from gearwright.sizing.parts.arcs import Points, as_coordinates, sample_path
from gearwright.sizing.parts.regions import Floats

_DESCENT, _ASCENT, _SIDE_GAP = 0.8, 0.7, 0.6  # mm kept clear around a line of capitals
_SLOPING = np.exp(1j * np.radians(np.add.outer((0, 90, 180, 270), (45, 65, 25, 80, 10)).ravel()))
# Upright where it can be, as an arrow to a toleranced surface should; the text may lie to either side.
_SQUARE = np.exp(1j * np.radians([89.999, 90.001, 269.999, 270.001, 65, 115, 245, 295, 25, 155, 205, 335]))
_LEVEL = np.exp(1j * np.radians([0, 180, 25, 155, 205, 335, 60, 120, 240, 300]))
_LEADER_LENGTHS = ((4, 7, 11), (15, 20, 26), (33, 41, 50), (60, 72, 86), (102, 120, 145), (180, 240, 320))
_CROSSING_COST = 2.5  # mm of leader that are worth one crossed line fewer
_TANGLE_COST = 70.0  # and one crossed leader
_HATCH_WEIGHT = 5  # lines, for reaching an edge through the material
_SLANT_COST = 30.0
_TRIED_FIRST = (32, 128)  # leaders
_LINE, _LEADER, _AREA, _TEXT = range(4)  # what takes room
_TANGLING = np.array([0, _TANGLE_COST, 0, 1e6])  # the cost of crossing each of those


def _box(width: float, height: float, direction: complex = 1) -> list[complex]:
    """The corners of the room that text of this size takes, from its start."""
    left, right, bottom, top = -_SIDE_GAP, width + _SIDE_GAP, -_DESCENT, height + _ASCENT
    corners = (left, bottom), (right, bottom), (right, top), (left, top)
    return [complex(x, y) * direction for x, y in corners]


def boxes(starts: ArrayLike, width: float, height: float, direction: complex = 1) -> Shapes:
    """The room that text of this size takes at each start."""
    corners = np.add.outer(np.ravel(starts), _box(width, height, direction))
    return np.asarray(shapely.polygons(as_coordinates(corners)))


@dataclass(frozen=True)
class _Taken:
    """Shapes and their kinds. The rows of `bounds` are left, bottom, −right and −top."""

    shapes: Shapes
    kinds: NDArray[np.intp]
    bounds: Floats
    fills_bounds: NDArray[np.bool_]

    @staticmethod
    def of(shapes: Shapes, kinds: Sequence[int]) -> "_Taken":
        shapely.prepare(shapes)  # A long outline is then not walked for every test.
        left, bottom, right, top = shapely.bounds(shapes).T
        fills_bounds = (right - left) * (top - bottom) < shapely.area(shapes) + 1e-9
        return _Taken(
            shapes, np.array(kinds, dtype=np.intp), np.array([left, bottom, -right, -top]), fills_bounds
        )

    def __add__(self, other: "_Taken") -> "_Taken":
        columns = zip(vars(self).values(), vars(other).values(), strict=True)
        return _Taken(*(np.concatenate(pair, axis=-1) for pair in columns))

    def touched(self, others: Shapes, among: NDArray[np.bool_] | bool = True) -> tuple[Indices, Indices]:
        """The indices of the pairs that touch: of the others, and of these."""
        about, near = self._near(shapely.bounds(others).T, among)
        other, shape = near.nonzero()
        touching = shapely.intersects(self.shapes[about[shape]], others[other])
        return other[touching], about[shape[touching]]

    def has_room(self, starts: Points, size: complex) -> NDArray[np.bool_]:
        """Whether level text of that size is clear at each start. Most are settled by bounds alone."""
        low, high = starts - complex(_SIDE_GAP, _DESCENT), starts + (size + complex(_SIDE_GAP, _ASCENT))
        about, near = self._near((low.real, low.imag, high.real, high.imag))
        clear = ~(near @ self.fills_bounds[about])
        doubtful = (clear & near.any(axis=1)).nonzero()[0]
        if len(doubtful):
            low, high = low[doubtful], high[doubtful]
            rooms = shapely.box(low.real, low.imag, high.real, high.imag)
            room, shape = near[doubtful].nonzero()
            areas = self.kinds[about[shape]] == _AREA
            for pairs in (areas, ~areas):  # A room that lies on hatching is not tried on its many edges.
                tried = pairs & clear[doubtful[room]]
                touching = shapely.intersects(self.shapes[about[shape[tried]]], rooms[room[tried]])
                clear[doubtful[room[tried][touching]]] = False
        return np.asarray(clear)

    def _near(
        self, bounds: Iterable[Floats], among: NDArray[np.bool_] | bool = True
    ) -> tuple[Indices, NDArray[np.bool_]]:
        """The shapes about some boxes, and a row for each box that tells which of their bounds it meets."""
        left, bottom, right, top = bounds
        sides = np.array([right, top, -left, -bottom])
        reach = sides.max(axis=1, initial=-np.inf, keepdims=True)
        about = ((self.bounds <= reach).all(axis=0) & among).nonzero()[0]
        return about, (self.bounds.take(about, axis=1)[:, None] <= sides[:, :, None]).all(axis=0)


_NOTHING = _Taken.of(np.empty(0, dtype=object), [])


def _points_along(stroke: Stroke) -> list[complex]:
    straight = [complex(x, y) for x, y, bulge in stroke.path if not bulge]
    return straight if len(straight) == len(stroke.path) else sample_path(stroke.path, 0.1).tolist()


def _shapes(make: Callable[..., Any], outlines: list[tuple[int, Sequence[complex]]]) -> Shapes:
    """One of shapely's lines or rings for each outline."""
    if not outlines:
        return np.empty(0, dtype=object)
    owners = [index for index, (_, points) in enumerate(outlines) for _ in points]
    return np.asarray(make(as_coordinates([at for _, points in outlines for at in points]), indices=owners))


class Paper:
    """The marks of one view so far, and the room that they take."""

    def __init__(self) -> None:
        self._marks: list[Mark] = []
        self._settled = _NOTHING
        self._waiting: list[tuple[int, Sequence[complex]]] = []  # kinds and corners, not yet shapes

    @property
    def _taken(self) -> _Taken:
        if self._waiting:
            lines = [each for each in self._waiting if each[0] < _AREA]
            areas = [each for each in self._waiting if each[0] >= _AREA]
            polygons = np.asarray(shapely.polygons(_shapes(shapely.linearrings, areas)))
            shapes = np.concatenate([_shapes(shapely.linestrings, lines), polygons])
            self._settled += _Taken.of(shapes, [kind for kind, _ in lines + areas])
            self._waiting = []
        return self._settled

    def draft(self) -> "Paper":
        """A blank paper with the same room taken, to try things on."""
        draft = Paper()
        draft._settled = self._taken
        return draft

    def add(self, *marks: Mark) -> None:
        """Draws marks and takes their room."""
        self._marks += marks
        self.reserve(*marks)

    def add_leader(self, leader: Stroke, drawn: bool = True) -> None:
        """Takes the room of a line that later leaders should not cross."""
        self._marks += [leader] * drawn
        self._waiting.append((_LEADER, _points_along(leader)))

    def add_dimension(self, dimension: Dimension) -> None:
        """Draws a dimension whose room is taken already."""
        self._marks.append(dimension)

    def reserve(self, *marks: Mark) -> None:
        """Takes the room of marks without drawing them."""
        for mark in marks:
            match mark:
                case Stroke():
                    self._waiting.append((_LINE, _points_along(mark)))
                case Arrow():
                    self._waiting.append((_AREA, mark.corners))
                case Hatch(loops):
                    rings = shapely.multilinestrings([polylines(loop).item() for loop in loops])
                    self._settled += _Taken.of(shapely.build_area([rings]), [_AREA])
                case Text(text, start, height, direction):
                    corners = _box(text_width(text, height), height, direction)
                    self._waiting.append((_TEXT, [start + corner for corner in corners]))

    def keep_open(self, point: complex) -> None:
        """Keeps text off a point that a leader has yet to reach."""
        self._waiting.append((_AREA, [point + corner for corner in (1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j)]))

    def keep_clear(self, corner: complex, size: complex) -> None:
        """Keeps text and leaders out of a box."""
        self._waiting.append((_TEXT, [corner + each for each in _box(size.real, size.imag)]))

    def is_clear(self, rooms: Shapes) -> NDArray[np.bool_]:
        """Which of the rooms hold nothing yet."""
        return np.asarray(self._hits(rooms, True) == 0)

    def misses_text(self, lines: Shapes) -> NDArray[np.bool_]:
        """Which of the lines cross no text."""
        return np.asarray(self._hits(lines, self._taken.kinds == _TEXT) == 0)

    def crossings(self, lines: Shapes) -> NDArray[np.intp]:
        """How many lines and hatched areas each of the lines crosses."""
        return self._hits(lines, self._taken.kinds != _TEXT)

    def _hits(self, shapes: Shapes, among: NDArray[np.bool_] | bool) -> NDArray[np.intp]:
        return np.bincount(self._taken.touched(shapes, among)[0], minlength=len(shapes))

    def leader(
        self,
        anchors: Points,
        radius: float,
        size: complex,
        shoulder: float,
        rise: float | None = None,
        normals: Points | None = None,
    ) -> tuple[complex, complex, complex]:
        """The tip and elbow of a short leader that crosses little, and the lower left of its text.

        The shoulder is `rise` above the foot of the text, or else level with its middle.
        With the `normals` of a surface at the anchors, the leader comes squarely and from the air if it can.
        """
        rise = size.imag / 2 if rise is None else rise
        directions = _SLOPING if normals is None else _LEVEL if abs(normals[0].real) > 0.9 else _SQUARE
        least, found, taken = np.inf, None, self._taken
        for lengths in _LEADER_LENGTHS:
            way, place, reach = np.indices((len(directions), len(anchors), len(lengths))).reshape(3, -1)
            direction, length = directions[way], np.array(lengths)[reach]
            tips = anchors[place] + radius * direction
            elbows = tips + length * direction
            gap = shoulder + 1
            starts = elbows + np.where(direction.real > 0, gap, -gap - size.real) - 1j * rise
            paths = np.column_stack([tips, elbows, elbows + np.sign(direction.real) * shoulder])
            facing = np.ones(len(tips)) if normals is None else (direction / normals[place]).real
            slant, tangles = _SLANT_COST * (1 - np.abs(facing)), _TANGLE_COST * (facing < 0)
            costs = np.full(len(tips), np.inf)
            # Those that could cost least are tried first, and as a rule no others need be.
            floors = length + tangles + slant
            for tried in np.split(floors.argsort(kind="stable"), _TRIED_FIRST):
                if not len(tried := tried[floors[tried] <= costs.min()]):
                    break
                clear = tried[taken.has_room(starts[tried], size)]
                if not len(clear):
                    continue
                leader, met = taken.touched(polylines(paths[clear]))
                tangles[clear] += np.bincount(leader, _TANGLING[taken.kinds[met]], len(clear))
                crossed = np.bincount(leader, taken.kinds[met] < _AREA, len(clear))
                halfway = np.asarray(shapely.points(as_coordinates(tips[clear] + 2.5 * direction[clear])))
                crossed = crossed + _HATCH_WEIGHT * self._hits(halfway, taken.kinds == _AREA)
                costs[clear] = length[clear] + _CROSSING_COST * crossed + tangles[clear] + slant[clear]
            if np.isinf(costs[best := int(costs.argmin())]):
                continue
            if costs[best] < least:
                least = costs[best]
                found = complex(tips[best]), complex(elbows[best]), complex(starts[best])
            if not tangles[best] or least < lengths[-1]:
                break
        if found is None:
            beyond = complex(self.bounds()[1].real + 5, anchors[0].imag)
            return complex(anchors[0]), beyond, beyond + shoulder + 1 - 1j * rise
        return found

    def bounds(self) -> tuple[complex, complex]:
        """The corners of the box around everything."""
        least = np.fmin.reduce(self._taken.bounds, axis=1)
        return complex(*least[:2]), -complex(*least[2:])

    def block(self) -> Block:
        """Everything drawn."""
        return Block(tuple(self._marks), *self.bounds())
