"""Records the room that each mark takes on the paper, and finds clear places for text and leaders."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from gearwright.exporters.drawings.lettering import text_width
from gearwright.exporters.drawings.marks import Arrow, Block, Dimension, Hatch, Mark, Stroke, Text
from gearwright.exporters.drawings.projection import Shapes, polylines
from gearwright.sizing.parts.arcs import Points, as_coordinates, sample_path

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


def boxes(starts: ArrayLike, width: float, height: float, direction: complex = 1) -> Shapes:
    """The room that text of this size takes at each start."""
    left, right, bottom, top = -_SIDE_GAP, width + _SIDE_GAP, -_DESCENT, height + _ASCENT
    corners = np.array([left, right, right, left]) + 1j * np.array([bottom, bottom, top, top])
    return np.asarray(shapely.polygons(as_coordinates(np.reshape(starts, (-1, 1)) + corners * direction)))


class _Taken:
    """Shapes that are searched more than once."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        self._tree = shapely.STRtree(shapes)
        self.shapes = self._tree.geometries
        self._bounds = left, bottom, right, top = np.ascontiguousarray(shapely.bounds(self.shapes).T)
        self._fills_bounds = (right - left) * (top - bottom) < shapely.area(self.shapes) + 1e-9

    def touched(self, others: Shapes) -> NDArray[np.intp]:
        """The indices of the pairs that touch: a row of the others', and a row of these."""
        return np.asarray(self._tree.query(others, "intersects"))

    def has_room(self, starts: Points, size: complex) -> NDArray[np.bool_]:
        """Whether level text of that size is clear at each start. Most are settled by bounds alone."""
        left, bottom, right, top = self._bounds
        low, high = starts - complex(_SIDE_GAP, _DESCENT), starts + (size + complex(_SIDE_GAP, _ASCENT))
        about = (low.real.min() <= right) & (high.real.max() >= left)
        about = np.flatnonzero(about & (low.imag.min() <= top) & (high.imag.max() >= bottom))
        left, bottom, right, top = self._bounds.take(about, axis=1)
        near = (low.real[:, None] <= right) & (high.real[:, None] >= left)
        near &= (low.imag[:, None] <= top) & (high.imag[:, None] >= bottom)
        clear = ~(near & self._fills_bounds[about]).any(axis=1)
        doubtful = np.flatnonzero(clear & near.any(axis=1))
        if not len(doubtful):
            return np.asarray(clear)
        rooms = shapely.box(low.real[doubtful], low.imag[doubtful], high.real[doubtful], high.imag[doubtful])
        room, shape = near[doubtful].nonzero()
        shapely.prepare(own := self.shapes[about[shape]])  # A long outline is then not walked for every test.
        clear[doubtful[room[shapely.intersects(own, rooms[room])]]] = False
        return np.asarray(clear)


def _hits(shapes: Shapes, obstacles: Sequence[BaseGeometry]) -> NDArray[np.intp]:
    """How many obstacles each shape touches."""
    found = shapely.STRtree(obstacles).query(shapes, "intersects")[0]
    return np.bincount(found, minlength=len(shapes))


class Paper:
    """The marks of one view so far, and the room that they take."""

    def __init__(self) -> None:
        self._marks: list[Mark] = []
        self._lines: list[BaseGeometry] = []
        self._areas: list[BaseGeometry] = []
        self._texts: list[BaseGeometry] = []
        self._leaders: list[BaseGeometry] = []

    def draft(self) -> "Paper":
        """A blank paper with the same room taken, to try things on."""
        draft = Paper()
        draft._lines, draft._areas = list(self._lines), list(self._areas)
        draft._texts, draft._leaders = list(self._texts), list(self._leaders)
        return draft

    def add(self, *marks: Mark) -> None:
        """Draws marks and takes their room."""
        self._marks += marks
        self.reserve(*marks)

    def add_leader(self, leader: Stroke, drawn: bool = True) -> None:
        """Takes the room of a line that later leaders should not cross."""
        (self.add if drawn else self.reserve)(leader)
        self._leaders.append(self._lines[-1])

    def add_dimension(self, dimension: Dimension) -> None:
        """Draws a dimension whose room is taken already."""
        self._marks.append(dimension)

    def reserve(self, *marks: Mark) -> None:
        """Takes the room of marks without drawing them."""
        for mark in marks:
            match mark:
                case Stroke(path) if any(vertex.bulge for vertex in path):
                    self._lines.append(shapely.LineString(as_coordinates(sample_path(path, 0.1))))
                case Stroke(path):
                    self._lines.append(shapely.linestrings([vertex[:2] for vertex in path]))
                case Arrow():
                    self._areas.append(shapely.Polygon(as_coordinates(mark.corners)))
                case Hatch(loops):
                    rings = [shapely.LineString(as_coordinates(loop)) for loop in loops]
                    self._areas.append(shapely.build_area(shapely.MultiLineString(rings)))
                case Text(text, start, height, direction):
                    self._texts.append(boxes(start, text_width(text, height), height, direction)[0])

    def keep_open(self, point: complex) -> None:
        """Keeps text off a point that a leader has yet to reach."""
        self._areas.append(shapely.box(point.real - 1, point.imag - 1, point.real + 1, point.imag + 1))

    def keep_clear(self, corner: complex, size: complex) -> None:
        """Keeps text and leaders out of a box."""
        self._texts.append(boxes(corner, size.real, size.imag)[0])

    def is_clear(self, rooms: Shapes) -> NDArray[np.bool_]:
        """Which of the rooms hold nothing yet."""
        return np.asarray(_hits(rooms, self._lines + self._areas + self._texts) == 0)

    def misses_text(self, lines: Shapes) -> NDArray[np.bool_]:
        """Which of the lines cross no text."""
        return np.asarray(_hits(lines, self._texts) == 0)

    def crossings(self, lines: Shapes) -> NDArray[np.intp]:
        """How many lines and hatched areas each of the lines crosses."""
        return _hits(lines, self._lines + self._areas)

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
        least, found = np.inf, None
        taken = _Taken(self._lines + self._areas + self._texts)
        kinds = np.repeat(range(3), [len(self._lines), len(self._areas), len(self._texts)])
        leaders = set(map(id, self._leaders))
        tangling = _TANGLE_COST * np.array([id(each) in leaders for each in taken.shapes]) + 1e6 * (
            kinds == 2
        )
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
                tangles[clear] += np.bincount(leader, tangling[met], len(clear))
                crossed = np.bincount(leader, kinds[met] == 0, len(clear))
                halfway = np.asarray(shapely.points(as_coordinates(tips[clear] + 2.5 * direction[clear])))
                leader, met = taken.touched(halfway)
                crossed = crossed + _HATCH_WEIGHT * np.bincount(leader, kinds[met] == 1, len(clear))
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
        left, bottom, right, top = shapely.total_bounds(self._lines + self._areas + self._texts)
        return complex(left, bottom), complex(right, top)

    def block(self) -> Block:
        """Everything drawn."""
        return Block(tuple(self._marks), *self.bounds())
