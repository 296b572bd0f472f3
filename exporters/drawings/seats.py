"""Where bearings, seals and gears sit: the datums, roughness, and the run-out of seats and shoulders."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from gearwright.exporters.drawings.diameters import diameter_size
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.marks import Block, Control, SheetStyle, Size
from gearwright.exporters.drawings.part_views import PartViews, shows_axis
from gearwright.exporters.drawings.tables import table
from gearwright.exporters.drawings.thin_lines import lies_in_section
from gearwright.exporters.drawings.tolerances import flatness, is_fine, is_fitted, roughness, run_out
from gearwright.exporters.drawings.view import Finish
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.blanks import tooth_lines
from gearwright.sizing.parts.shapes import Step
from gearwright.sizing.parts.surfaces import BEARING_ROLES, Round, ring_surface

_SHOULDERED = {
    "bearing seat": "h5",
    "journal": "h6",
    "hub seat": "h6",
    "hub bore": "h7",
    "locating": "h7",
    "bush seat": "h7",
}
_RELIEF = 4.5  # mm; the widest groove between a seat and its shoulder
_SOFT_SEAT, _SOFT_SHOULDER = 0.05, 0.02  # mm of run-out, before they are ground
_LAPPED_FORM, _LAPPED_ROUGHNESS = 0.02, 0.4
_SPACER_FORM, _GROUND_ROUGHNESS = 0.01, 0.8
_UNGROUND = 0.05  # mm of run-out, of a face that clutch teeth keep from the wheel
_SHORT = 0.4  # of its diameter: a spigot shorter than this cannot hold an axis straight by itself


@dataclass(frozen=True)
class Seat:
    """A surface with any run-out (mm) about the datums, and its own datum letter."""

    surface: Round
    run_out: float | None = None
    datum: str = ""
    controls: tuple[Control, ...] = ()  # on a milled part


@dataclass(frozen=True)
class Shoulder:
    """A flat ring at `z` between two radii, which faces along Z by `facing`, and what holds it true."""

    name: str
    z: float
    radii: tuple[float, float]
    facing: int
    control: Control
    datum: str = ""
    roughness: float | None = None


@dataclass(frozen=True)
class Seating:
    """A turned part's seats and shoulders, and the cells of a frame that cite its datums."""

    seats: Sequence[Seat] = ()
    shoulders: Sequence[Shoulder] = ()
    cited: tuple[str, ...] = ()
    on_spline: bool = False
    on_centres: bool = False

    @property
    def count(self) -> int:
        """How many letters its datums take."""
        marked = (*(each.datum for each in self.seats), *(each.datum for each in self.shoulders))
        return sum(map(bool, marked)) + 2 * self.on_centres


def find_seating(part: DrawnPart) -> Seating:
    """Every surface about Z that is finer than the rest, its shoulders, and the tips of teeth."""
    rough = [each for each in part.rounds if part.is_soft and each.coaxial and each.step.diameter_limits]
    if rough and len(part.centre_holes) > 1:
        return _between_centres(part, rough)
    turning = [each for each in part.rounds if (is_fitted(each.step) or each in rough) and each.coaxial]
    # The lead-in to a seat, beyond its ring's groove, is bored in the same cut.
    used = {(surface.diameter, surface.step.fit) for surface in turning if surface.step.role != "free"}
    turning = [
        each for each in turning if each.step.role != "free" or (each.diameter, each.step.fit) not in used
    ]
    splined = _splined_bore(part)
    turning += [each for each in splined if each not in turning]
    if not turning:
        return Seating()
    tips, datums = _tips(part), _datums(turning, splined)
    cited: tuple[str, ...] = ("A–B",) if len(datums) > 1 else ("A",)
    found = {each.z: each for seat in (*tips, *turning[::-1]) for each in _shoulders(part, seat, cited)}
    own = max(_shoulders(part, datums[0], cited), key=lambda each: each.radii[1], default=None)
    if (
        own
        and datums[0].step.role == "locating"
        and datums[0].end - datums[0].start < _SHORT * datums[0].diameter
    ):
        found = {
            z: replace(each, control=replace(each.control, datums=("B", "A"))) for z, each in found.items()
        }
        flat = Control("flatness", flatness(2 * own.radii[1]))
        found[own.z], cited = replace(own, control=flat, datum="B"), ("B", "A")
    if len(turning) + len(tips) + len(found) == 1:
        return Seating([Seat(turning[0])])
    seats = []
    for surface in turning + tips:
        letter = "AB"[datums.index(surface)] if surface in datums else ""
        seats.append(
            Seat(
                surface, None if datums == [surface] else run_out(surface.diameter, surface.step.fit), letter
            )
        )
    return Seating(seats, list(found.values()), cited, datums == splined)


def faced_seating(part: DrawnPart, *, lapped: bool) -> Seating:
    """The two faces of a `lapped` washer or of a ground spacer, of which the lower is its datum."""
    name, roughness = ("lapped", _LAPPED_ROUGHNESS) if lapped else ("ground", _GROUND_ROUGHNESS)
    flat = Control("flatness", _LAPPED_FORM / 2)
    parallel = Control("parallelism", _LAPPED_FORM if lapped else _SPACER_FORM, ("A",))
    faces = []
    for z, facing, control, datum in ((part.bottom, -1, flat, "A"), (part.top, 1, parallel, "")):
        radii = part.radii[abs(part.vertices[:, 2] - z) < SAME]
        words = f"{name} face A" if datum else f"other {name} face"
        faces.append(
            Shoulder(words, z, (float(radii.min()), float(radii.max())), facing, control, datum, roughness)
        )
    return Seating(shoulders=faces)


def _between_centres(part: DrawnPart, rough: Sequence[Round]) -> Seating:
    """A soft shaft runs true to its centres: its seats by half their stock, its teeth as they will stay."""
    cited = ("A–B",)
    seats = [Seat(each, _SOFT_SEAT) for each in rough]
    seats += [Seat(each, run_out(each.diameter, each.step.fit)) for each in _tips(part)]
    found = {each.z: each for seat in (*_tips(part), *rough[::-1]) for each in _shoulders(part, seat, cited)}
    shoulders = [
        replace(each, control=replace(each.control, limit=max(each.control.limit, _SOFT_SHOULDER)))
        for each in found.values()
    ]
    return Seating(seats, shoulders, cited, on_centres=True)


def _splined_bore(part: DrawnPart) -> list[Round]:
    """The bore that a spline is cut in, if there is one. The flanks centre the part."""
    minors = [each.minor_diameter for each in part.features(shapes.Broached)]
    bores = (each for each in part.rounds if each.coaxial and each.internal and not each.taper)
    return [each for each in bores if any(abs(each.diameter - minor) < SAME for minor in minors)][:1]


def is_spline(part: DrawnPart, surface: Round) -> bool:
    """Whether it is the tips of a shaft's spline."""
    middle = sum(surface.heights) / 2
    return isinstance(surface.feature, shapes.Teeth) and any(
        step.role == "spline" and 0 < each.start + top - middle < step.length
        for each in part.features(shapes.Turned)
        for step, top in zip(each.steps, accumulate(step.length for step in each.steps), strict=True)
    )


def _shoulders(part: DrawnPart, seat: Round, cited: tuple[str, ...]) -> Iterator[Shoulder]:
    """The faces that stop what sits on a seat; of a hub's bore, the hub's two faces."""
    for each in _stopping_faces(part, seat, cited):
        toothed = any(abs(teeth.base - each.z) < SAME for teeth in part.features(shapes.DogTeeth))
        yield replace(each, control=replace(each.control, limit=_UNGROUND)) if toothed else each


def _stopping_faces(part: DrawnPart, seat: Round, cited: tuple[str, ...]) -> Iterator[Shoulder]:
    role = (
        "hub bore" if seat in _splined_bore(part) else "hub seat" if is_spline(part, seat) else seat.step.role
    )
    if role == "bush seat" and seat.internal and part.features(shapes.Teeth):  # A loose gear's bore.
        role = "hub bore"
    fit = _SHOULDERED.get(role)
    if not (limit := fit and run_out(seat.diameter, fit)):
        return
    control = Control("axial run-out", limit, cited)
    name = "spline" if role == "hub seat" != seat.step.role else diameter_size(seat).feature
    sense, radius = -1 if seat.internal else 1, seat.diameter / 2
    for end, way in zip(seat.heights, (-1, 1), strict=True):
        near = [each for each in part.rounds if each.coaxial and each is not seat]
        if role == "hub bore":
            # A spline's bore is recessed at its ends.
            face = (part.bottom, part.top)[way > 0] if seat in _splined_bore(part) else end
            outer = [
                each.diameter / 2
                for each in near
                if not each.internal
                and abs(each.heights[way > 0] - face) < SAME
                and each.diameter > 2 * radius + 1
            ]
            if part.is_bevel:  # Its hub is part of its blank, and has no surface of its own.
                face = min(part.flats[2], key=lambda z: abs(z - end))
                outer = [float(part.radii[abs(part.vertices[:, 2] - face) < SAME].max())]
            if outer:
                yield Shoulder(
                    f"face at {name}", face, (radius + seat.step.chamfer, min(outer)), way, control
                )
            continue
        beyond = [each for each in near if each.internal == seat.internal and not each.taper]
        beyond = [each for each in beyond if -SAME < way * (each.heights[way < 0] - end) < _RELIEF]
        for other in sorted(beyond, key=lambda each: way * each.heights[way < 0]):
            rise = sense * (other.diameter / 2 - radius)
            if rise > seat.step.fillet + other.step.chamfer + 0.2:
                radii = radius + sense * min(seat.step.fillet, rise / 2), other.diameter / 2
                yield Shoulder(f"shoulder of {name}", other.heights[way < 0], radii, -way, control)
            if rise > -SAME or other.step.role == "groove":
                break


def _tips(part: DrawnPart) -> list[Round]:
    """The surfaces by which a blank is set true before its teeth or grooves are cut."""
    tips = [each for each in part.rounds if isinstance(each.feature, shapes.Teeth) and each.step.fit]
    for teeth in part.features(shapes.Teeth):
        if isinstance(teeth.gear, BevelGear):
            (radius, z), (end_radius, end_z) = sorted(tooth_lines(teeth).tip, key=lambda point: point[1])
            cone = Step(2 * radius, end_z - z, "face cone", end_diameter=2 * end_radius)
            tips.append(ring_surface(teeth, cone, z))
    for rim in part.features(shapes.Revolved):
        if rim.role == "belt grooves":
            radius = max(rim.points)[0]
            z, end_z, *_ = sorted(z for each, z in rim.points if each == radius)
            tips.append(ring_surface(rim, Step(2 * radius, end_z - z, "rim"), z))
    return tips


def _datums(surfaces: list[Round], splined: list[Round]) -> list[Round]:
    """The two bearing seats that lie furthest apart, or failing them the longest that locates the part."""
    bearings = [surface for surface in surfaces if surface.step.role in BEARING_ROLES]
    bearings.sort(key=lambda surface: surface.heights)
    if len(bearings) > 1:
        return [bearings[0], bearings[-1]]
    return (
        bearings
        or splined
        or [max(surfaces, key=lambda one: (one.step.role in _SHOULDERED, one.end - one.start))]
    )


def add_seat_symbols(views: PartViews, seating: Seating) -> None:
    """Points to each seat and shoulder that a view shows lengthwise."""
    for shoulder in seating.shoulders:
        middle = complex(shoulder.z, sum(shoulder.radii) / 2)
        anchors, facing = (middle.conjugate(), middle), (complex(shoulder.facing),) * 2
        outer = shoulder.radii[0] < shoulder.radii[1]
        onwards = (-1j, 1j) if outer else ()
        finish = f"Ra {shoulder.roughness:g}" if shoulder.roughness else ""
        views.main.finishes.append(
            Finish(anchors, facing, finish, (shoulder.control,), shoulder.datum, onwards)
        )
    for seat in seating.seats:
        surface = seat.surface
        showing = [view for view in (views.main, *views.others) if lies_in_section(surface, view.camera)]
        if surface.coaxial and shows_axis(views.main):
            showing.insert(0, views.main)
        if not showing:
            continue
        view = showing[0]
        distances = np.interp([0.5, 0.3, 0.7, 0.12, 0.88], [0, 1], surface.longest)
        diameters = (surface.diameter, surface.step.end_diameter or surface.diameter)
        radii = np.interp(distances, surface.designed, diameters) / 2
        across = 1j * radii * view.camera.point(surface.direction)
        middles = np.array([view.camera.point(surface.at(distance)) for distance in distances])
        walls = np.concatenate([middles + across, middles - across])
        outwards = across / np.abs(across) * (-1 if surface.internal else 1)
        normals = np.concatenate([outwards, -outwards])
        drawn = view.is_drawn_at(walls, 0.05)
        drawn |= not drawn.any()
        finish = f"Ra {roughness(surface.step):g}" if is_fine(surface.step) else ""
        limit = (Control("run-out", seat.run_out, seating.cited),) if seat.run_out else seat.controls
        view.finishes.append(Finish(tuple(walls[drawn]), tuple(normals[drawn]), finish, limit, seat.datum))


def seat_table(part: DrawnPart, seats: Sequence[Seat], style: SheetStyle) -> list[Block]:
    """What each named or fitted diameter about Z is for, with its finish and run-out."""
    kinds = shapes.Turned | shapes.Bore
    found = {seat.surface: seat for seat in seats}
    rows = []
    for surface in part.rounds:
        step, size = surface.step, diameter_size(surface)
        named = step.fit or step.label
        if isinstance(surface.feature, kinds) and surface.coaxial and named:
            seat = found.get(surface, Seat(surface))
            name = size.feature if step.label or surface.internal or is_fitted(step) else "clearance"
            name += f" (datum {seat.datum})" if seat.datum else ""
            extent = " to ".join(style.length(z - part.bottom) for z in surface.heights)
            limit = style.length(seat.run_out) if seat.run_out else ""
            rows.append((name, step.thread or size.text(style), extent, f"{roughness(step):g}", limit))
    titles = ("Surface", "Size", "(From the left end)", "Ra", "Run-out")[: 4 + any(row[4] for row in rows)]
    return table("SURFACES", [row[: len(titles)] for row in rows], titles) if rows and not part.milled else []


def seat_notes(seating: Seating) -> list[str]:
    """What the datums are."""
    if seating.on_centres:
        return ["Datum A–B is the common axis of the centres: turn, cut any teeth and grind between them."]
    if seating.on_spline:
        return [
            "Datum A is the axis of the flanks of the spline in the bore marked A: use a splined mandrel."
        ]
    return {
        ("A",): ["Datum A is the axis of the surface marked A."],
        ("A–B",): ["Datum A–B is the common axis of the surfaces marked A and B."],
        ("B", "A"): ["Datum B is the face marked B; A is the axis of the surface marked A, square to it."],
    }.get(seating.cited, [])


def seat_sizes(seating: Seating) -> list[Size]:
    """The greatest roughness and run-out of each seat and shoulder, for inspection."""
    sizes = []
    for seat in seating.seats:
        name, step = diameter_size(seat.surface).feature, seat.surface.step
        if is_fine(step):
            sizes.append(Size(f"{name}, Ra", 0.0, limits=(0.0, roughness(step)), kind="roughness"))
        if seat.run_out:
            sizes.append(Control("run-out", seat.run_out, seating.cited).size(name))
        sizes += [control.size(name) for control in seat.controls]
    for shoulder in seating.shoulders:
        sizes.append(shoulder.control.size(shoulder.name))
        if shoulder.roughness:
            sizes.append(
                Size(f"{shoulder.name}, Ra", 0.0, limits=(0.0, shoulder.roughness), kind="roughness")
            )
    return sizes
