"""Makes a housing's seats, passages, foot holes and oil ports. In mm."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.drivetrain.space.axes import DOWN, Axis, Z
from gearwright.sizing.drivetrain.space.blocks import (
    FACES,
    FLOOR,
    LID,
    SIDES,
    Block,
    Crowd,
    Face,
    across,
    bounds,
    face_of,
    outward_of,
    placed,
)
from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.housings.fasteners import Piece
from gearwright.sizing.housings.milled.drilling import Drilling, Site, tool_over
from gearwright.sizing.housings.milled.plugs import Plug
from gearwright.sizing.housings.mounts import Footing
from gearwright.sizing.parts.shapes import Holes

_ENDLESS = 1e4
_RUNNING_GAP = 2.0
_STEPS = 24  # places tried along one wall


def make_seats(drilling: Drilling) -> None:
    """Each bearing's bore with its cover and the cover's screws, and then the holes for guides."""
    shell = drilling.blank.shell

    def keep_free(name: str, axis: Axis, depth: float, diameter: float) -> None:
        end = axis.cylinder(f"the end of {name}", depth, _ENDLESS, diameter)
        drilling.take(Site(name, (), (end,)), own=False)

    for closure in shell.closures:
        seat, axis, cover, screws = closure.seat, closure.seat.axis, closure.cover, closure.cover.screws
        bore = replace(_opening(drilling, axis, closure.wall, seat.bore), fit="H7")
        if seat.cartridge:
            bore = replace(bore, label="cartridge", role="locating")
        else:
            bore = replace(bore, label=f"bearing {seat.bearing.designation}", role="bearing seat")
        block = bounds(axis.cylinder(f"cover-{seat.name}", closure.wall, closure.top, 2 * cover.half_side))
        if seat.seal_diameter:
            keep_free(f"shaft-{seat.shaft}", axis, closure.top, seat.seal_diameter)
        drilling.take(Site(f"the seat of bearing-{seat.name}", ((bore, seat.bore),), (block,), opens=True))
        for number, own in enumerate(map(axis.shifted, cover.points), 1):
            name = f"screw-cover-{seat.name}-{number}"
            hole = screws.tapped_holes([own.point(closure.wall)], axis.outward(-1))
            drilling.take(drilling.screw_site(name, screws.screw, own.at(closure.top), hole))
    for passage in drilling.style.interior.passages:
        wall = shell.thickness[passage.face]
        hole = _opening(drilling, passage.axis, wall, passage.diameter)
        hole = replace(hole, label="guide", fit="H7", role="sliding")
        drilling.take(Site(passage.name, ((hole, passage.diameter),), opens=True))
        keep_free(passage.name, passage.axis, wall, passage.clear_diameter)


def make_foot_holes(drilling: Drilling) -> Footing:
    """Each hole at the nearest place along its foot where a tool can reach it."""
    feet, top = drilling.blank.shell.feet, drilling.blank.shell.cavity.low[2]
    depth = top - min(block.low[2] for block in drilling.blank.blocks)
    screws, along, points = Screwed(feet.screw(depth), depth), 1 - feet.index, []
    longest = replace(screws.screw, length=depth + 2 * feet.size.diameter)
    for number, point in enumerate(feet.points, 1):
        sites = []
        for shift in shifts(math.dist(*feet.points[:2]) / 3, feet.size.diameter / 2):
            seat = Axis(placed(placed(point, 2, top), along, point[along] + shift), Z)
            hole = screws.clearance_holes([seat.origin], DOWN)
            sites.append(drilling.screw_site(f"foot screw {number}", longest, seat, hole))
        chosen = next(filter(drilling.suits, sites), sites[0])
        drilling.take(replace(chosen, pieces=()))  # The screws are the user's.
        points.append(chosen.pieces[0].frame.point(-depth))
    torque = feet.screws(drilling.style, points, drilling.style.min_safety).tightening_torque
    return Footing(replace(screws, tightening_torque=torque), tuple(points))


def shifts(reach: float, step: float) -> Iterator[float]:
    """0, and then ever further to either side."""
    yield 0.0
    for count in range(1, int(reach / step) + 1):
        yield from (count * step, -count * step)


def make_ports(drilling: Drilling, cooler: bool) -> Findings:
    """The sight glass at the oil's level, the drain lowest and the breather highest, as it is mounted.

    A cooler draws from a second port beside the drain, and returns beside the breather. The base has none.
    """
    shell, keys = drilling.blank.shell, drilling.style.keys
    plugs, (index, way) = shell.plugs, face_of(keys.up)
    walls = [face for face in (*SIDES, LID) if face[0] != index]
    top, bottom = ([face for face in ((index, each),) if face != FLOOR] for each in (way, -way))
    low = shell.cavity.at((index, -way)) + way * math.ceil(plugs.drain.half_width(keys.min_wall))
    high = shell.cavity.at((index, way)) - way * math.ceil(plugs.breather.half_width(keys.min_wall))
    ports: list[tuple[str, Plug, Sequence[Face], float]] = [
        ("sight-glass", plugs.glass, walls, way * shell.level),
        ("drain-plug", plugs.drain, (*bottom, walls[1], walls[0], *walls[2:]), low),
        ("breather", plugs.breather, (*top, *walls), high),
    ]
    if cooler:
        ports += [
            ("suction-plug", plugs.drain, (*bottom, *walls), low),
            ("return-plug", plugs.drain, (*top, *walls), high),
        ]
    inside = Crowd(2 * _RUNNING_GAP, drilling.style.interior.envelopes)
    for seat in drilling.style.interior.seats:
        if (sleeve := seat.cartridge) and sleeve.depth < sleeve.lip:
            inside.add(seat.axis.cylinder("cartridge", sleeve.depth - sleeve.lip, 0, seat.bore))
    missing = []
    for name, plug, faces, height in ports:
        for axis, wall in (place for face in faces for place in _places(drilling, plug, face, height)):
            site = _port(drilling, name, plug, axis, wall)
            shank = axis.cylinder(name, wall - plug.length, wall, plug.diameter)
            covered = any(seat.motor_covers(axis, plug.collar) for seat in drilling.style.interior.seats)
            if not covered and inside.nearest(shank)[0] >= _RUNNING_GAP and drilling.suits(site):
                drilling.take(site)
                inside.add(shank)
                break
        else:
            missing.append(name)
    method = f"no wall has a free place for: {', '.join(missing)}" if missing else "ports with a free place"
    texts, found = (method, "Use a smaller housing.min_wall"), len(ports) - len(missing)
    check = Check("ports", found, len(ports), "min", *texts, code="layout.room", prevents_build=True)
    return Findings(checks=(check,)).under("room.housing")


def _places(drilling: Drilling, plug: Plug, face: Face, height: float) -> Iterator[tuple[Axis, float]]:
    """Axes on the flat of one wall, from its middle outwards, each with the wall's thickness there."""
    cavity, half = drilling.blank.shell.cavity, plug.half_width(drilling.style.keys.min_wall)
    index = face_of(drilling.style.keys.up)[0]
    along, aside = sorted(across(face[0]), key=lambda each: each == index)
    reach, width = ((cavity.sides[each] - plug.diameter) / 2 for each in (along, aside))
    # On the top or the bottom, any row will do.
    rows = (
        [height]
        if aside == index
        else [cavity.middle[aside] + each for each in shifts(width, max(width // 4, 2))]
    )
    for row, shift in product(rows, shifts(reach, max(math.ceil(reach / _STEPS), 2))):
        point = placed(placed(cavity.middle, aside, row), along, round(cavity.middle[along]) + shift)
        axis = Axis(placed(point, face[0], cavity.at(face)), outward_of(face))
        for block in drilling.blank.blocks_at(axis.point(0.01)):
            if _is_flat(block, axis, half):
                yield axis, -block.beyond(axis.origin, face)


def _is_flat(block: Block, axis: Axis, half: float) -> bool:
    rounded = 0.0 if axis.direction[2] else block.radius
    edges = (face for face in FACES if not axis.direction[face[0]])
    return all(-block.beyond(axis.origin, face) >= half + (rounded if face[0] < 2 else 0) for face in edges)


def _port(drilling: Drilling, name: str, plug: Plug, axis: Axis, wall: float) -> Site:
    hole = _opening(drilling, axis, wall, plug.diameter - plug.pitch)
    hole = replace(hole, label=name.removesuffix("-plug").replace("-", " "), thread=plug.thread)
    head = axis.cylinder(name, wall, wall + plug.collar_height, plug.collar)
    tool = tool_over(name, axis, wall + plug.collar_height, plug.length, plug.collar)
    piece = Piece(name, plug.part(), axis.at(wall))
    return Site(name, ((hole, plug.diameter),), (head,), (tool,), (piece,), opens=True)


def _opening(drilling: Drilling, axis: Axis, wall: float, diameter: float) -> Holes:
    """A hole from outside through a wall, and on through the cavity's rounded corner if that is behind it."""
    cavity, depth = drilling.blank.shell.cavity, wall
    if not axis.direction[2]:
        aside = min(-cavity.beyond(axis.origin, face) for face in SIDES if not axis.direction[face[0]])
        depth += cavity.radius if aside - diameter / 2 < cavity.radius - 1e-6 else 0.0
    return Holes((axis.point(wall),), axis.outward(-1), diameter, depth, through=True)
