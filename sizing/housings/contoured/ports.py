"""The drain, the sight glass and the breather, each on a pad in a shell's floor. In mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from gearwright.sizing.drivetrain.space.axes import DOWN
from gearwright.sizing.housings.fasteners import Piece
from gearwright.sizing.housings.milled.plugs import DIPSTICK, Plug, Plugs
from gearwright.sizing.housings.plan import Contour, Side, Strip, circle, disc
from gearwright.sizing.parts.arcs import Points
from gearwright.sizing.parts.shapes import Corner, Holes, Pad, Shape

_FURTHEST = 60.0  # that the cavity is drawn out to reach a port
_GRID = 3.0


@dataclass(frozen=True)
class Port:
    """A plug at `center`, on a pad of `radius`."""

    name: str
    plug: Plug
    center: complex
    radius: float

    @property
    def strip(self) -> Strip:
        """What it covers."""
        return disc(self.center, self.radius)

    def room(self, wall: float, least: float) -> Corner:
        """The cavity that it needs behind it, with corners of at least that radius."""
        return circle(self.center, max(self.radius - wall + 0.5, self.plug.diameter / 2 + 0.5, least))

    def top(self, wall: float) -> float:
        """The depth of its pad's face, which keeps the thread out of the cavity."""
        return max(self.plug.length, wall)

    def pad(self, side: Side, floor: float, wall: float) -> Shape:
        """On a floor whose inner face is at that height."""
        outline = side.outline([circle(self.center, self.radius)])
        return (Pad(outline, floor + wall, floor + self.top(wall), "pad"),) if self.top(wall) > wall else ()

    def hole(self, side: Side, floor: float, wall: float) -> Holes:
        """Tapped through its pad."""
        plug, depth, label = self.plug, self.top(wall), self.name.removesuffix("-plug").replace("-", " ")
        mouth = side.point(self.center, floor + depth)
        return Holes(
            (mouth,), DOWN, plug.diameter - plug.pitch, depth, label, thread=plug.thread, through=True
        )

    def piece(self, side: Side, floor: float, wall: float) -> Piece:
        """The plug in its place."""
        return Piece(self.name, self.plug.part(), side.axis(self.center, floor + self.top(wall)))


class _Placer:
    """Places each port `gap` clear of all that is `taken`, where it draws the cavity out least."""

    def __init__(self, cavity: Contour, obstacles: Sequence[Strip], gap: float, min_wall: float) -> None:
        self.cavity, self.taken, self.gap, self.min_wall = cavity, list(obstacles), gap, min_wall
        left, right, self.low, self.high = (
            sign * cavity.reach(sign * way) for way in (1, 1j) for sign in (-1, 1)
        )
        self.lowest = min(cavity.corners, key=lambda each: each.y - each.radius).x
        step = _GRID * max(1, (right - left) // 150)
        across = np.arange(math.floor(left - _FURTHEST / 2), right + _FURTHEST / 2, step)
        self.across = across[np.argsort(np.abs(across - self.lowest))]

    def rows(self, first: float, last: float, count: int = 8) -> Points:
        """Places at heights from one to the other."""
        return (self.across + 1j * np.round(np.linspace(first, last, count))[:, None]).ravel()

    def place(self, name: str, plug: Plug, places: Points) -> Port | None:
        """At the first of the best of those places; None if none is free."""
        radius = math.ceil(2 * plug.half_width(self.min_wall)) / 2
        for each in self.taken:
            places = places[each.gaps(places) >= self.gap + radius]
        if not places.size:
            return None
        outside = np.maximum(self.cavity.beyond(places) + plug.diameter / 2, 0)
        port = Port(name, plug, complex(places[np.ceil(outside / 2).argmin()]), radius)
        self.taken.append(port.strip)
        return port


def place_ports(
    cavity: Contour,
    up: complex,
    level: float,
    plugs: Plugs,
    cooler: bool,
    obstacles: Sequence[Strip],
    gap: float,
    min_wall: float,
) -> list[Port | None]:
    """In one upright floor, whose top lies towards `up`. None stands for one that has no place.

    The drain lies at the lowest point, the glass at the oil's `level`, and the breather as high as it can.
    A cooler draws from under the oil, and returns above it.
    """
    turn = 1j / up
    obstacles = [each.turned(turn) for each in obstacles]
    placer = _Placer(cavity.turned(turn), obstacles, gap, min_wall)
    rows, low = placer.rows, placer.low
    bottom = math.floor(min(low + plugs.drain.diameter / 2 + 0.5, level - plugs.drain.diameter))
    # The drain keeps to the lowest point, unless that leaves it or the glass no place between two end walls.
    # Elsewhere it lies as low, and draws the cavity down to itself.
    glass = "sight-glass", plugs.glass, rows(level, level, 1)
    drains = placer.lowest + 1j * (bottom - np.arange(_FURTHEST)), rows(bottom, bottom - _FURTHEST / 2)
    for places, way in product(drains, (1, -1)):
        placer.taken = list(obstacles)
        ports = [placer.place(*each) for each in [("drain-plug", plugs.drain, places), glass][::way]][::way]
        if all(ports):
            break
    top = placer.high - plugs.breather.diameter
    above = np.concatenate([rows(top, (top + max(level, low)) / 2), rows(top, top + _FURTHEST / 2)])
    above = above[above.imag > level + plugs.breather.diameter]
    ports.append(placer.place("breather", plugs.breather, above))
    if cooler:
        ports.append(placer.place("suction-plug", plugs.drain, rows(bottom, bottom - _FURTHEST / 2)))
        ports.append(placer.place("return-plug", plugs.drain, above))
    return [port and replace(port, center=port.center / turn) for port in ports]


def place_level_ports(
    cavity: Contour,
    wanted: Mapping[str, Plug],
    obstacles: Sequence[Strip],
    gears: Sequence[Strip],
    gap: float,
    min_wall: float,
) -> list[Port | None]:
    """In a floor that lies level, where any place will do. A dipstick keeps clear of those `gears`."""
    placer = _Placer(cavity, obstacles, gap, min_wall)
    places = clear = placer.rows(placer.low - _FURTHEST / 2, placer.high + _FURTHEST / 2, 40)
    for gear in gears:
        clear = clear[gear.gaps(clear) >= DIPSTICK]
    return [placer.place(name, plug, clear if plug.rod else places) for name, plug in wanted.items()]
