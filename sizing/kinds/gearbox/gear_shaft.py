"""What sits on each shaft between two walls, for its bearings. Heights are mm along the shaft's axis.

Each gear slides on from an end up to the shaft's core, a spacer follows it, and the bearing closes the stack.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings, Value
from gearwright.sizing.drivetrain.shaft_assembly import seats
from gearwright.sizing.drivetrain.shaft_assembly.assembly import (
    BUSH_FILLET,
    LOOSE_PLAY,
    ShaftAssembly,
    bore_diameter,
)
from gearwright.sizing.drivetrain.shaft_assembly.end_float import FLANGE_ROOM, EndFloat, end_float
from gearwright.sizing.drivetrain.shaft_assembly.hubs import JointDuty, hub_fillet, spline_over
from gearwright.sizing.drivetrain.shaft_assembly.layout import core_step, lay_out
from gearwright.sizing.drivetrain.shaft_assembly.seats import CHAMFER, Seat
from gearwright.sizing.drivetrain.space.axes import Axis
from gearwright.sizing.drivetrain.space.walls import Reaches, cover_reach
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.splines.involute import Spline, rate_spline
from gearwright.sizing.kinds.gearbox.axial_placement import Station
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_bodies import (
    Weight,
    gear_shape,
    gear_weight,
    ring_weight,
    steps_weight,
    teeth_weight,
)
from gearwright.sizing.kinds.gearbox.gear_holding import SPLINE_NECK
from gearwright.sizing.kinds.gearbox.mounts import Mount, hub_diameter, rim_over_key, rim_over_spline
from gearwright.sizing.kinds.gearbox.selector import Selector
from gearwright.sizing.kinds.gearbox.shaft_ends import (
    EndFlange,
    end_sizes,
    end_warnings,
    flanges_on,
    hollow_of,
    shaft_end,
)
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.parts.shapes import Shape, Step, Teeth

SETBACK = 2.0  # of a bearing from its wall's inner face
_CARTRIDGE_FLANGE = 12.0
_AT_REST = (
    "The selector has no synchroniser: shift it at rest. "
    "The bronze bushes of the loose gears turn unloaded, and are not rated."
)


@dataclass(frozen=True)
class HeldGear:
    """A gear that is a part of its own. Its `shape` is in its own frame."""

    mount: Mount
    seat: Seat
    shape: Shape
    findings: Findings = field(default_factory=Findings, compare=False)

    @property
    def rim(self) -> float:
        """The metal between its roots and its bore."""
        body, seat = self.mount.body, self.seat
        if isinstance(seat.joint, Spline):
            return rim_over_spline(body, seat.joint)
        return (
            rim_over_key(body, seat.diameter) if seat.joint else (body.least_root - bore_diameter(seat)) / 2
        )


@dataclass(frozen=True, kw_only=True)
class GearShaft(ShaftAssembly):
    """A shaft on two bearings, with its gears. `walls` are the heights of the walls' inner faces.

    `bearing` is the larger of the two. `findings` are those on its flanges and its bore.
    """

    number: int
    axis: Axis
    bearing: Bearing
    walls: tuple[float, float]
    cut: tuple[Mount, ...]
    ends: tuple[Seat, ...]
    overhung: bool
    gears: tuple[HeldGear, ...] = ()
    selector: Selector | None = None
    end_float: EndFloat | None = None
    """Where the housing stops its outer rings at both ends."""
    flanges: tuple[EndFlange, ...] = ()
    findings: Findings = field(default_factory=Findings, compare=False)

    @property
    def bearings(self) -> tuple[Bearing, Bearing]:
        """The lower and the upper."""
        lower, upper = (seat.bearing or self.bearing for seat in self.supports)
        return lower, upper

    @property
    def mounts(self) -> tuple[Mount, ...]:
        """All of its gears."""
        return (*self.cut, *(gear.mount for gear in self.gears))

    def weights(self) -> dict[str, Weight]:
        """Of each gear by its name, and of the rest as "shaft": the steps, spacers and sleeve."""
        steel, rest = self.material, steps_weight(self.turned.steps, self.material)
        for spacer in self.spacers:
            rest += steps_weight(spacer.shape[0].steps, steel)
            rest += ring_weight(0, spacer.bore, -spacer.length, steel)
        if self.hollow:
            rest += ring_weight(0, self.hollow.diameter, -(self.hollow.depth or self.length), steel)
        if sleeve := self.selector:
            outside = (sleeve.outside_diameter + sleeve.groove_diameter) / 2
            rest += ring_weight(sleeve.spline.root_diameter, outside, sleeve.length, sleeve.material)
        weights = {gear.mount.name: gear_weight(gear.mount, gear.shape) for gear in self.gears}
        for mount in self.cut:
            core = ring_weight(0, seats.core_diameter(mount.gear), mount.start - mount.end, steel)
            weights[mount.name] = teeth_weight(mount.body, steel) + core
        return weights | {"shaft": rest}


def shaped_shaft(
    duty: ShaftDuty, station: Station, walls: tuple[float, float], largest: Bearing, reaches: Reaches
) -> GearShaft:
    """The shaft of a station between those walls. The `largest` bearing sets any missing reach."""
    bearing, selector, mounts = station.bearing, station.selector, _with_trapped_gears_cut(station.mounts)
    cut = tuple(mount for mount in mounts if mount.hold == "cut")
    steel, overhung = _steel(duty, cut), bool(station.overhung)
    if overhung:
        supports = _cartridge_bearings(duty, station, walls[0])
        slid = [(mount, bearing.bore, 1) for mount in mounts if mount not in cut]
    else:
        lower, upper = station.bearings
        supports = _in_wall(1, lower, walls[0], -1), _in_wall(2, upper, walls[1], 1)
        slid = list(_slid_gears(mounts, station, walls))
    gears, ends = [], []
    for mount, diameter, way in slid:
        seat = _hub_seat(duty, steel, mount, diameter, way)
        seat = replace(seat, retainer="ring") if overhung else seat
        gears.append(HeldGear(mount, seat, *gear_shape(mount, seat, selector, duty)))
    passed = min(
        (station.bearings[way > 0] for way in duty.ends), key=lambda each: each.bore, default=bearing
    )
    for way in duty.ends:
        wall, face = walls[way > 0], supports[way > 0].face(way)
        reach = cover_reach(largest, abs(face - wall)) + _CARTRIDGE_FLANGE * overhung
        shoulder = wall + way * reaches.get(station.axis.outward(way), reach)
        ends.append(shaft_end(duty, way, shoulder, passed, steel))
    solid = [seats.toothed_seat(m.name, Teeth(m.gear, m.base, m.mesh_data), m.run_out) for m in cut]
    solid += [_selector_seat(duty, steel, selector, mounts)] if selector else []
    core = core_step(
        max([math.ceil(bearing.shaft_shoulder), station.core, *(gear.seat.diameter for gear in gears)])
    )
    span, placed = supports[1].end - supports[0].start, any(mount.body.placed_by for mount in mounts)
    return GearShaft(
        **vars(lay_out(steel, [*supports, *ends, *solid, *(gear.seat for gear in gears)], core)),
        number=duty.number,
        axis=station.axis,
        bearing=bearing,
        walls=walls,
        cut=cut,
        ends=tuple(ends),
        overhung=overhung,
        gears=tuple(gears),
        flanges=flanges_on(ends, duty),
        selector=selector,
        end_float=end_float(station.bearings, span, placed=placed, overhung=overhung),
    )


def _in_wall(number: int, bearing: Bearing, wall: float, way: int) -> Seat:
    """A bearing within its wall. A flange lies inside, with its shims between it and the wall."""
    if not bearing.flange_width:
        return gear_bearing(number, bearing, wall + way * SETBACK - bearing.width * (way < 0), way)
    inner = wall - way * (bearing.flange_width + FLANGE_ROOM)
    seat = gear_bearing(number, bearing, inner - bearing.width * (way < 0), way)
    # No seal runs on the shaft there, so nothing need be hardened.
    return replace(seat, facing=way, lead=Step(bearing.bore, 0, "land", "h8", chamfer=CHAMFER))


def gear_bearing(number: int, bearing: Bearing, start: float, way: int) -> Seat:
    """The lower (1) or the upper (2) bearing. A pair is face to face: its load lines lean inwards."""
    seat = seats.bearing_seat(number, bearing, start, CHAMFER, way=way, facing=1 if number == 1 else -1)
    collar, land = math.ceil(bearing.shaft_shoulder), seats.seal_land(bearing.bore)
    return replace(seat, collar=collar, lead=land, max_slope=seats.bearing_slope(bearing))


def shaft_sizes(shaft: GearShaft) -> Findings:
    """The shaft's sizes for the report."""
    sizes = {"length": shaft.length, "bearing_bore": shaft.bearing.bore, **_end_sizes(shaft)}
    values: dict[str, Value] = {"material": shaft.material.name, "bearing": shaft.bearing.designation}
    if shaft.bearings[0] != shaft.bearings[1]:
        values |= {"bearing": shaft.bearings[0].designation, "second_bearing": shaft.bearings[1].designation}
    if shaft.hollow and not shaft.hollow.key:
        sizes |= {"bore": shaft.hollow.diameter, "bore_depth": shaft.hollow.depth or shaft.length}
    elif shaft.hollow and shaft.hollow.depth:
        sizes["bore_depth"] = shaft.hollow.depth
    values |= {f"{m.name}.held": "cut on the shaft" if m.hold == "cut" else m.hold for m in shaft.mounts}
    for gear in shaft.gears:
        sizes[f"{gear.mount.name}.seat"] = gear.seat.diameter
        sizes[f"{gear.mount.name}.hub_length"] = gear.mount.end - gear.mount.start
    webs = sum((gear.findings.under(gear.mount.name) for gear in shaft.gears), Findings())
    warnings = end_warnings(shaft.number, shaft.ends[0], shaft.hollow) if shaft.ends else ()
    return webs + Findings(
        {**values, **mm.each(sizes)}, warnings=warnings + (_AT_REST,) * bool(shaft.selector)
    )


def resolved_keys(shaft: GearShaft, duty: ShaftDuty) -> ShaftKeys:
    """The shaft's keys with its sizes written in."""
    lower, upper = (each.designation for each in shaft.bearings)
    sizes = {"bearing": lower, "second_bearing": upper if upper != lower else None, **_end_sizes(shaft)}
    if duty.keys.end == "hollow":  # Even if the shaft has no room for it, and is drawn with a smaller bore.
        sizes |= {"end_diameter": hollow_of(duty).diameter, "end_length": None}
    if duty.keys.bore == "auto":
        sizes["bore"] = shaft.hollow.diameter if shaft.hollow else 0.0
    return duty.keys.model_copy(update=sizes)


def _end_sizes(shaft: GearShaft) -> dict[str, float]:
    return end_sizes(shaft.ends[0], shaft.hollow) if shaft.ends else {}


def _with_trapped_gears_cut(mounts: Sequence[Mount]) -> list[Mount]:
    """A gear between two that are cut on the shaft could not be put on, and so is cut on it too."""
    cut = [index for index, mount in enumerate(mounts) if mount.hold == "cut"]
    return [
        replace(mount, hold="cut", start=mount.base, end=mount.base + mount.gear.face_width)
        if cut and cut[0] < index < cut[-1] and mount.hold != "cut"
        else mount
        for index, mount in enumerate(mounts)
    ]


def _steel(duty: ShaftDuty, cut: Sequence[Mount]) -> Material:
    for mount in cut[1:]:
        if mount.material != cut[0].material:
            stage = next(stage for stage in duty.train.stages if stage.link.number == mount.stage)
            key = f"stages.{mount.stage}.{stage.wheels[mount.place].member}.material"
            cause = (
                f"{cut[0].name} and {mount.name} are both cut on shaft {duty.number}, but differ in material"
            )
            raise DesignError(key, cause, f"Use {cut[0].material.name}, or a larger gear")
    return cut[0].material if cut else duty.material


def _slid_gears(
    mounts: Sequence[Mount], station: Station, walls: tuple[float, float]
) -> Iterator[tuple[Mount, float, int]]:
    """Each gear that is a part of its own, its seat's diameter, and the end that it goes on from.

    For a spline the diameter is that which the necks must have.
    """
    slid = [mount for mount in mounts if mount.hold != "cut"]
    core = [station.selector.middle] if station.selector else [m.at for m in mounts if m.hold == "cut"]
    if core:
        split = sum(mount.at < core[0] for mount in slid)
    elif len(slid) == 1:
        roomier_above = walls[1] - slid[0].end > slid[0].start - walls[0]
        split = int(roomier_above and not slid[0].form.has_own_hub)
    else:
        split = len(slid) // 2
    for way, flank in ((-1, slid[:split]), (1, slid[split:][::-1])):
        # A smaller bearing on this side changes the seats only if a spacer could not reach it otherwise.
        diameter, own = station.bearing.bore, station.bearings[way > 0]
        diameter = diameter if own.inner_ring_diameter >= seats.next_diameter(diameter) + 2 else own.bore
        for mount in flank:
            if mount.hold == "splined":
                yield mount, diameter, way
                diameter = float(math.ceil(spline_over(diameter).major_diameter))
            else:
                diameter = seats.next_diameter(diameter)
                yield mount, diameter, way


def _hub_seat(duty: ShaftDuty, steel: Material, mount: Mount, diameter: float, way: int) -> Seat:
    """A keyed gear's seat, or that of a loose gear's bush, which reaches on to the selector's spline."""
    length, spline = mount.end - mount.start, spline_over(diameter) if mount.hold == "splined" else None
    diameter = spline.major_diameter if spline else diameter
    collar = math.ceil(1.05 * diameter + 2 * hub_fillet(diameter) + 3)
    if mount.hold == "loose":
        label, play = f"seat of the bush of {mount.name}", LOOSE_PLAY / 2
        step = Step(diameter, length + play, label, "k6", fillet=BUSH_FILLET, role="bush seat")
        return Seat(mount.name, mount.start - play * (way > 0), step, way, "bush", collar=collar)
    step = seats.hub_step(diameter, length, f"seat of {mount.name}")
    seat = Seat(mount.name, mount.start, step, way, "spacer", collar=collar)
    joint = JointDuty(duty.peak_torque(mount.stage, mount.place), steel, mount.material, duty.min_key_safety)
    if spline:
        spline = replace(spline, length=round(length - SPLINE_NECK - seats.SPLINE_RECESS, 6))
        wall = max(hub_diameter(mount, diameter), spline.major_diameter + 2 * spline.module)
        rating = rate_spline(
            spline, joint.torque, steel, mount.material, outside_diameter=wall, min_safety=joint.min_safety
        )
        return replace(
            seat, joint=spline, joint_rating=rating, joint_duty=joint, load_shift=mount.at - seat.middle
        )
    return replace(seats.with_longest_key(seat, joint, length), load_shift=mount.at - seat.middle)


def _selector_seat(duty: ShaftDuty, steel: Material, selector: Selector, mounts: Sequence[Mount]) -> Seat:
    loose = [mount for mount in mounts if mount.hold == "loose"]
    weakest = min(steel, *(mount.material for mount in loose), key=lambda each: each.yield_strength)
    torque = max(duty.peak_torque(mount.stage, mount.place) for mount in loose)
    spline, start = replace(selector.spline, length=selector.length), selector.middle - selector.length / 2
    rating = selector.rating(torque, weakest, duty.min_key_safety)
    return Seat("selector", start, seats.spline_core(spline), joint=spline, joint_rating=rating)


def _cartridge_bearings(duty: ShaftDuty, station: Station, wall: float) -> tuple[Seat, Seat]:
    """Both go on from below, with a spacer between them and a ring that takes any push on the shaft's end.

    Their load centres lie at least 1.5 overhangs apart, and the lower one lies in the wall or beyond.
    """
    bearing, top, width = station.bearing, station.overhung or 0.0, station.bearing.width
    overhang = station.mounts[0].at - top + bearing.load_center
    length = max(1.5 * overhang + 2 * bearing.load_center, 2 * width + 5, top - wall + SETBACK + width)
    lower = gear_bearing(1, bearing, top - 2 * width - math.ceil(length - 2 * width), -1)
    upper = gear_bearing(2, bearing, top - width, -1)
    return (
        replace(lower, retainer="ring", ring_thrust=max(-duty.keys.thrust, 0.0)),
        replace(upper, retainer="spacer", lead=None),
    )
