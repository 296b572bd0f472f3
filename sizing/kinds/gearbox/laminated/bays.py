"""Stacks a laminated gearbox from its output up: shafts between two plates, and planetary stages. In mm."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from gearwright.sizing.core.materials import Material
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import PLANET_PLAY
from gearwright.sizing.elements.gears.cylindrical.members import GearPart, mesh_rows
from gearwright.sizing.elements.joints.screws import ScrewSize
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_opening
from gearwright.sizing.elements.reducers.pinned_carrier import PinnedCarrier
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame, boss, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import END_FLOAT, Kit, Sheet, Spindle, hexagon
from gearwright.sizing.kinds.gearbox.laminated.shafts import COLLARS
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner, Holes, Pad, Teeth
from gearwright.sizing.stages.cylindrical.sizing import GearPair
from gearwright.sizing.stages.epicyclic.placing import Placing
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic

CLEAR = 1.5  # from a gear's tips to what it passes
_LINE_UP = "Turn each layer of a gear on its hexagon until its teeth line up with the last."


class Layered(NamedTuple):
    """A gear of `count` layers, from the `first` of its bay."""

    part: Part
    first: int
    count: int


def spur_levels(pairs: Sequence[GearPair], sheet: Sheet, motor: Motor | None) -> tuple[list[int], int]:
    """The first layer of each stage, with a spacer under each and the first stage on top; and all of them."""
    firsts, layers = [], 1
    for pair in reversed(pairs):
        firsts.append(layers)
        layers += sheet.layers(pair.mesh.face_width) + 1
    return firsts[::-1], layers + (sheet.layers(under_motor(motor) - 1) - 1 if motor else 0)


def _bay(
    frame: Frame,
    spindles: Sequence[Spindle],
    gears: Mapping[int, Sequence[Layered]],
    layers: int,
    reach: Mapping[int, tuple[float, float]],
    collared: bool = False,
) -> tuple[float, dict[str, list[str]]]:
    """Shafts on the frame's top plate, with what lies on each, as far as their upper bearings.

    Each bar stands out beyond its collars by its `reach`, down and up; the lower one lies ready if it is
    `collared`. Gives the height of the next plate, and the pieces of each gear.
    """
    kit, thickness, face = frame.kit, frame.kit.sheet.thickness, frame.top
    flange = max(each.shaft.bearing.flange_width for each in spindles)
    low, named = face + flange + END_FLOAT / 2, dict[str, list[str]]()
    high = low + layers * thickness
    for each in spindles:
        bush, (down, up) = kit.bush_length(each, flange), reach.get(each.number, (0.0, 0.0))
        beyond = bush + COLLARS[each.shaft.flats][2]
        kit.bearing(each, face, 1, flange)
        kit.bar(each, low - beyond - down, high + beyond + up)
        if not collared:
            kit.collar(each, low - bush, -1)
    kit.step(
        "Bond a bearing in each seat, flange up. Put in its bushes, any shim, and its bar over a collar."
    )
    order: dict[int, list[str]] = {each.number: [] for each in spindles}
    for layer in range(layers):
        for each in spindles:
            held = [gear.part for gear in gears.get(each.number, ()) if 0 <= layer - gear.first < gear.count]
            part = held[0] if held else kit.sheet.ring("spacer", each.shaft.flats, each.spacer)
            named.setdefault(part.name, []).extend(kit.on(each, part, low + layer * thickness))
            order[each.number].append(part.name if held else "spacer")
    lists = "; ".join(f"on shaft-{number}, {_counted(names)}" for number, names in order.items())
    kit.step(f"Stack, a layer at a time on every bar: {lists}." + f" {_LINE_UP}" * bool(gears))
    for each in spindles:
        kit.bearing(each, high + END_FLOAT / 2 + flange, -1, flange)
    kit.step(
        "Put the upper bushes, any shim, and a bearing on each bar, flange down. Sheets vary: trim the "
        f"next tubes so that the bars have {END_FLOAT:g} mm of end float."
    )
    return round(high + END_FLOAT / 2 + flange, 6), named


def _counted(names: Sequence[str]) -> str:
    starts = [n for n, name in enumerate(names) if not n or name != names[n - 1]]
    return ", ".join(f"{end - start} × {names[start]}" for start, end in pairwise((*starts, len(names))))


def _collars(frame: Frame, spindles: Sequence[Spindle], face: float) -> float:
    """On the bars that rise through the plate with that inner face. Gives the last one's top."""
    flange, top = max(each.shaft.bearing.flange_width for each in spindles), 0.0
    for each in spindles:
        top = face - flange - END_FLOAT / 2 + frame.kit.bush_length(each, flange)
        frame.kit.collar(each, top, 1)
        top += COLLARS[each.shaft.flats][2]
    frame.kit.step("Bond the bearings in the plate on its tubes, and clamp each stack with its upper collar.")
    return round(top, 6)


def _base(frame: Frame, spindles: Sequence[Spindle], *more: Holes) -> None:
    count = frame.layers(spindles)
    frame.lay(frame.plate("plate-output", spindles, *more), 0.0, count)
    frame.kit.step(
        f"Lay down {count} × plate-output, with the bolts standing in it to guide all that follows."
    )


def _bore(spindles: Sequence[Spindle], number: int, motor: Motor | None) -> Opening:
    own = [each for each in spindles if each.number == number]
    if own:
        return hexagon(own[0].shaft.flats)
    assert motor
    return hub_opening(motor, 0.0)


def stack_spur(
    kit: Kit,
    pairs: Sequence[GearPair],
    spindles: Sequence[Spindle],
    motor: Motor | None,
    size: ScrewSize,
    plates: Material,
) -> Frame:
    """Shafts in a line along X, between two plates. A motor stands for the first of them."""
    sheet, (firsts, layers) = kit.sheet, spur_levels(pairs, kit.sheet, motor)
    gears: dict[int, list[Layered]] = {}
    swept, at = [(0j, motor.widest / 2)] if motor else [], 0j
    swept += [
        (each.at, max(each.shaft.bearing.flange_diameter, COLLARS[each.shaft.flats][1]) / 2)
        for each in spindles
    ]
    core = [Corner(place.real, 0.0, radius + 2) for place, radius in swept]
    for number, (pair, first) in enumerate(zip(pairs, firsts, strict=True), 1):
        for side, (own, mate) in enumerate(((pair.pinion, pair.wheel), (pair.wheel, pair.pinion))):
            part = _spur_layer(sheet, own, mate, pair, number, _bore(spindles, number + side, motor))
            gears.setdefault(number + side, []).append(
                Layered(part, first, sheet.layers(pair.mesh.face_width))
            )
            at += pair.mesh.center_distance * side
            swept.append((at, own.gear.tip_diameter / 2))

    def beside(x: float) -> list[complex]:
        """The two places nearest to the line at which a bolt clears all that turns."""
        rooms = ((radius + CLEAR + boss(size)) ** 2 - (x - place.real) ** 2 for place, radius in swept)
        y = math.ceil(max(math.sqrt(max(*rooms, 0.0)), 2 * boss(size)))
        return [complex(x, y), complex(x, -y)]

    ends = [
        (round(place.real - way * radius * 0.6), way)
        for (place, radius), way in ((swept[0], 1), (swept[-1], -1))
    ]
    posts = [each for x, _ in ends for each in beside(x)]
    mounts = [each for x, way in ends for each in beside(x + way * math.ceil(2.2 * boss(size)))]
    frame = Frame(kit, plates, size, posts, mounts, core)
    passage = (
        [frame.holes([0j], math.ceil(1.3 * motor.shaft_diameter + 1), "for the motor's shaft")]
        if motor
        else []
    )
    _base(frame, spindles, *passage)
    first, last = spindles[0], spindles[-1]
    reach = {
        last.number: (last.shaft.keys.end_length or 0.0, 0.0),
        1: (0.0, first.shaft.keys.end_length or 0.0),
    }
    low = frame.top + max(each.shaft.bearing.flange_width for each in spindles) + END_FLOAT / 2
    (face, named), count = _bay(frame, spindles, gears, layers, reach), frame.layers(spindles)
    if motor:
        pinion = gears[1][0]
        piece = Loose(
            pinion.part.name, pinion.part, standing(low + pinion.first * sheet.thickness), "shaft-1"
        )
        plate = frame.plate("plate-input", spindles, *frame.motor_holes(motor))
        named[piece.name] = frame.lay_with_motor(plate, face, count, motor, piece, pinion.count)
    else:
        frame.lay(frame.plate("plate-input", spindles), face, count)
    _collars(frame, spindles, face)
    turns = 1.0
    for number, pair in enumerate(pairs, 1):
        meshing = zip(named[f"pinion-{number}"], named[f"wheel-{number}"], strict=True)
        kit.contacts += [(*names, 1 / abs(turns * pair.mesh.pinion.teeth)) for names in meshing]
        turns *= pair.mesh.wheel_turns
    return frame


def _spur_layer(
    sheet: Sheet, own: GearPart, mate: GearPart, pair: GearPair, number: int, bore: Opening
) -> Part:
    rows = mesh_rows(
        f"{mate.name}-{number}, {mate.gear.teeth} teeth", pair.mesh.center_distance, pair.mesh.backlash
    )
    return sheet.gear(
        f"{own.name}-{number}", Teeth(own.gear, 0.0, (own.accuracy_row, *rows)), bore, own.material
    )


@dataclass(frozen=True)
class _Set(Placing[PinnedCarrier]):
    """A planetary stage whose carrier's face is at 0."""

    @property
    def planet_low(self) -> float:
        return PLANET_PLAY / 2

    def layer(self, sheet: Sheet, member: str, bore: Opening) -> Part:
        return sheet.gear(
            self.named(member), self.teeth(member, 0.0), bore, self.stage.gears[member].material
        )

    def ring(self, frame: Frame) -> Part:
        sheet, gear, turn = frame.kit.sheet, self.gear("ring"), cmath.rect(1, math.radians(self.ring_angle))
        own, radius = (
            replace(gear, face_width=sheet.thickness, rim_diameter=_rim(self.stage)),
            boss(frame.size),
        )
        foot, lugs = _rim(self.stage) / 2 - gear.module, []
        for at in (post / turn for post in frame.posts):
            flare = cmath.rect(
                foot / abs(at), min((radius + 1) / foot, math.acos(1 - 2 * gear.module / foot))
            )
            corners = ((at * flare.conjugate(), 0.0), (at, radius), (at * flare, 0.0))
            lugs.append(sheet.pad([Corner(place.real, place.imag, size) for place, size in corners]))
        shape = replace(self.teeth("ring", 0.0), gear=own), *lugs, frame.bolt_holes(turn)
        return sheet.part(self.named("ring"), *shape, made_of=self.stage.gears["ring"].material)


def _rim(stage: Epicyclic[PinnedCarrier]) -> float:
    ring = stage.gears["ring"].gear
    return float(math.ceil(ring.root_diameter + 8 * ring.module))


def stack_planetary(
    kit: Kit,
    stages: Sequence[Epicyclic[PinnedCarrier]],
    spindles: Sequence[Spindle],
    motor: Motor | None,
    size: ScrewSize,
    plates: Material,
    noses: Mapping[int, int],
) -> Frame:
    """The output between two plates, the stages on it, and a motor or the input between two more.

    `noses` are the layers between a shaft's two bearings, by its number.
    """
    sheet, thickness, output = kit.sheet, kit.sheet.thickness, spindles[-1]
    radius = max(max(map(_rim, stages)), *(each.shaft.bearing.flange_diameter + 6 for each in spindles)) / 2
    roots = max(each.gears["ring"].gear.root_diameter for each in stages) / 2 + boss(size)
    circle = math.ceil(max(roots, (motor.widest / 2 + boss(size)) if motor else 0.0))
    core = [
        Corner(0, 0, max(radius, motor.bolt_circle / 2 + 2 * motor.screw_size.diameter if motor else 0.0))
    ]
    posts = [circle * way for way in (1, 1j, -1, -1j)]
    frame = Frame(kit, plates, size, posts, [at * cmath.rect(1, math.pi / 4) for at in posts], core)
    _base(frame, [output])
    carriers = [each.carrier.plates for each in stages]
    reach = {output.number: (output.shaft.keys.end_length or 0.0, carriers[-1].thickness - 0.5)}
    face, _ = _bay(frame, [output], {}, noses[output.number], reach)
    frame.lay(frame.plate("plate-inner", [output]), face, frame.layers([output]))
    height, by_number = _collars(frame, [output], face), {each.number: each for each in spindles}

    for number, stage in reversed(list(enumerate(stages, 1))):
        own, driven, driver = _Set(stage, number), by_number[number + 1], by_number.get(number)
        low, meshing = _carry(kit, own, driven, height), sheet.layers(stage.carrier.planets.length)
        planet, turns = (
            own.layer(sheet, "planet", Opening("round", stage.carrier.bore, None, None, 0.0)),
            driven.turns / float(stage.teeth.turns),
        )
        places = [
            (cmath.rect(stage.carrier.planets.distance, math.radians(way)), angle)
            for way, angle in own.angles
        ]
        planets = [
            kit.stack(
                Loose(
                    planet.name,
                    planet,
                    standing(low, at, angle),
                    driven.name,
                    turns * float(stage.teeth.spin),
                ),
                meshing,
            )
            for at, angle in places
        ]
        rings = frame.lay(own.ring(frame), low, meshing, own.ring_angle)
        cheek = sheet.part(own.named("cheek"), *carriers[number - 1].cheek)
        kit.on(driven, cheek, low + meshing * thickness + PLANET_PLAY / 2)
        kit.step(
            f"Put {meshing} × {planet.name} on each pin in grease, and {meshing} × {own.named('ring')} "
            f"on tubes round them. Bond {cheek.name} on the pins, flush with their ends: the planets must "
            "spin freely."
        )
        sun, height = own.layer(sheet, "sun", _bore(spindles, number, motor)), low + (meshing + 2) * thickness
        if not driver:
            assert motor
            count, top = frame.layers([]), height - thickness + PLANET_PLAY / 2 + under_motor(motor)
            face = max(top, low + motor.shaft_length - count * thickness)
            plate = frame.plate("plate-input", [], *frame.motor_holes(motor))
            suns = frame.lay_with_motor(
                plate, face, count, motor, Loose(sun.name, sun, standing(low), "shaft-1"), meshing
            )
        else:
            suns = kit.on(driver, sun, low, meshing)
            kit.spacers(driver, low + meshing * thickness, 2)
            if number > 1:
                kit.bar(driver, low, height + carriers[number - 2].thickness - 0.5)
            kit.step(
                f"Put {meshing} × {sun.name} between the planets, and two spacers on them"
                f"{f', and push {driver.name} through' * (number > 1)}. {_LINE_UP}"
            )
        cycle = 1 / abs(turns * float(stage.teeth.spin) * own.gear("planet").teeth)
        for layers in planets:
            kit.contacts += [
                (a, b, cycle)
                for pairs in (zip(suns, layers, strict=True), zip(layers, rings, strict=True))
                for a, b in pairs
            ]

    if first := by_number.get(1):
        flange, count = first.shaft.bearing.flange_width, frame.layers([first])
        face = (
            height + COLLARS[first.shaft.flats][2] + kit.bush_length(first, flange) - flange - END_FLOAT / 2
        )
        kit.collar(first, height, 1)
        frame.lay(frame.plate("plate-upper", [first]), face - count * thickness, count)
        kit.step(f"Lay a collar on those spacers, and {count} × plate-upper on tubes over it.")
        face, _ = _bay(
            frame,
            [first],
            {},
            noses[1],
            {1: (height - low, first.shaft.keys.end_length or 0.0)},
            collared=True,
        )
        frame.lay(frame.plate("plate-input", [first]), face, count)
        _collars(frame, [first], face)
    return frame


def _carry(kit: Kit, own: _Set, driven: Spindle, height: float) -> float:
    """A carrier from that height, with its pins. Gives the height of the planets."""
    sheet, plates, planets = kit.sheet, own.stage.carrier.plates, own.stage.carrier.planets
    outline, seats = plates.plate[0], plates.cheek[-1]
    assert isinstance(outline, Pad)
    part = sheet.part(
        own.named("carrier"),
        sheet.pad(outline.corners),
        seats,
        *hexagon(driven.shaft.flats).features(0.0, sheet.thickness),
    )
    count, face = sheet.layers(plates.thickness), height + plates.thickness
    kit.on(driven, part, height, count)
    for way, _ in own.angles:
        place = standing(face - plates.pinning.seat, cmath.rect(planets.distance, math.radians(way)))
        kit.put(Loose(own.named("pin"), plates.pinning.pin, place, driven.name))
    kit.step(
        f"Bond {count} × {part.name} on {driven.name}, and its pins in them, standing "
        f"{plates.reach + sheet.thickness:g} mm proud."
    )
    return round(face + PLANET_PLAY / 2, 6)
