"""The bays of a laminated gearbox: shafts between two plates, with the spur stages that join them. In mm."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import room
from gearwright.sizing.drivetrain.space.axes import Z
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.members import mesh_rows
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_opening
from gearwright.sizing.kinds.gearbox.laminated.chains import centres_chain, end_float_chain
from gearwright.sizing.kinds.gearbox.laminated.frame import SNUG, TOP_PLATE, Frame, Gear, holes, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import END_FLOAT, Sheet, Spindle, Stack
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Teeth
from gearwright.sizing.stages.cylindrical.sizing import GearPair

CLEAR = 1.5  # from a gear's tips to what it passes
LINE_UP = " Turn each layer of a gear on its hexagon until its teeth line up with the last."
_AXIAL_CLEAR = 0.5


@dataclass(frozen=True)
class Bay:
    """The `shafts` of those numbers, and the `pairs` between them by theirs. Shaft 1 may be a `motor`'s.

    What lies on each shaft is `length` long, with each pair at its height in `lows`.
    """

    shafts: range
    pairs: Mapping[int, GearPair]
    lows: Mapping[int, float]
    length: float
    motor: Motor | None = None

    def room_findings(self, spindles: Mapping[int, Spindle]) -> Findings:
        """Neighbouring bearings, collars and a motor must clear each other, and a gear any other shaft."""
        widths = {number: each.widest for number, each in spindles.items()}
        bars = {number: each.spacer for number, each in spindles.items()}
        if self.motor:
            widths[1], bars[1] = self.motor.widest, self.motor.shaft_diameter
        findings, texts = Findings(), ("between its shafts' fittings", "Use larger gears")
        for number, pair in self.pairs.items():
            needs = [widths[number] + widths[number + 1]]
            if before := self.pairs.get(number - 1):
                needs.append(before.mesh.wheel.tip_diameter + bars[number + 1])
            if after := self.pairs.get(number + 1):
                needs.append(after.mesh.pinion.tip_diameter + bars[number])
            spare = pair.mesh.center_distance - max(needs) / 2
            findings += room(f"stages.{number}.shafts", spare, CLEAR, *texts)
        return findings


def spur_bay(shafts: range, pairs: Mapping[int, GearPair], sheet: Sheet, motor: Motor | None) -> Bay:
    """The first pair lies on top, and each has a spacer under it."""
    lows, length = {}, 0.0
    for number in reversed(shafts[:-1]):
        lows[number] = round(length + sheet.thickness, 6)
        length = lows[number] + pairs[number].mesh.face_width
    length += sheet.made_up(max(under_motor(motor) - 1 if motor else 0.0, sheet.thickness))
    return Bay(shafts, {number: pairs[number] for number in shafts[:-1]}, lows, round(length, 6), motor)


class Sun(NamedTuple):
    """The heights of the end of a sun's bar, of its upper face, and of the top of the carrier round it."""

    low: float
    high: float
    carrier: float


def bore_on(spindle: Spindle | None, motor: Motor | None, sheet: Sheet) -> Opening:
    """Of a gear on a bar, or else on the motor."""
    if spindle:
        return sheet.hexagon(spindle.shaft.flats)
    assert motor
    return hub_opening(motor, sheet.allowance)


def stack_bay(
    frame: Frame, bay: Bay, spindles: Mapping[int, Spindle], sun: Sun | None, carrier: float
) -> float:
    """On the bench, or over the `sun` that its last shaft drives.

    Its first shaft is the input, or rises into a `carrier` of that thickness. Gives that carrier's height.
    """
    kit, sheet = frame.kit, frame.kit.sheet
    own = [spindles[number] for number in bay.shafts if number in spindles]
    first, last, plate = own[0], own[-1], frame.thickness(own)
    flange = max(each.shaft.bearing.flange_width for each in own)
    inset = flange + END_FLOAT / 2
    # Each bush reaches through its bearing and its plate, so that a key can turn the collar's screw.
    through = {e.number: max(e.shaft.bearing.width - e.shaft.bearing.flange_width, plate) for e in own}
    bushes = {number: sheet.made_up(flange + END_FLOAT + 0.2 + each) for number, each in through.items()}
    beyond = {each.number: bushes[each.number] + each.collar.width for each in own}
    passage = (
        [holes([0j], round(1.3 * bay.motor.shaft_diameter + 1.5), "for the motor's shaft")]
        if bay.motor
        else []
    )
    if sun:
        gap = sheet.made_up(
            sun.carrier - sun.high + _AXIAL_CLEAR + max(beyond.values()) - beyond[last.number]
        )
        spacers, low = kit.spacers(last, sun.high, gap), sun.high + gap + beyond[last.number]
        for each in own:
            kit.collar(each, low - beyond[each.number])
        laid = frame.lay(frame.plate(own, *passage), low - inset - plate, plate)
        others = " Hold one under each other seat until its bar is in." * bool(own[1:])
        kit.step(
            f"Lay {spacers} and a collar on the sun, and {laid} on {frame.last_tubes} over them.{others}"
        )
    else:
        laid, low = frame.lay(frame.plate(own, *passage), 0.0, plate), plate + inset
        kit.step(f"Lay down {laid}, with the bolts standing in it to guide all that follows.")
    high = low + bay.length
    lift = max(beyond.values()) - beyond[first.number] + _AXIAL_CLEAR
    lift = sheet.made_up(max(lift, sheet.thickness)) if carrier and own[1:] else 0.0
    for each in own:
        bottom, top = low - beyond[each.number], high + beyond[each.number]
        kit.bearing(each, low - inset, 1, flange, bushes[each.number])
        start = (
            bottom if each is not last else sun.low if sun else bottom - (each.shaft.keys.end_length or 0.0)
        )
        if each.number == bay.shafts[0]:
            top += lift + carrier - _AXIAL_CLEAR if carrier else each.shaft.keys.end_length or 0.0
        kit.bar(each, start, top)
        if not sun:
            kit.collar(each, bottom, Z)
    kit.step(
        f"{sheet.fixing} a bearing in each seat, flange up. Put in its bush, any shim, and its bar with a "
        "collar under the bush.",
        fixes=True,
    )
    gears = dict(_gears(bay, spindles, sheet, low))
    stacks = _fill(frame, own, gears, low, high)
    for each in own:
        kit.bearing(each, high + inset, -1, flange, bushes[each.number])
    kit.step(
        "Put the upper bush, any shim, and a bearing on each bar, flange down. Thicknesses vary: trim the "
        f"next tubes, or add washers to them, so that the bars have {END_FLOAT:g} mm of end float."
    )
    if bay.motor:
        laid, stacks[1, 0] = frame.lay_with_motor(own, high + inset, bay.motor, gears[1, 0])
    else:
        laid = frame.lay(frame.plate(own, name="" if carrier else TOP_PLATE), high + inset, plate)
        kit.step(f"Put {frame.last_tubes} on the bolts, and {laid} on them.")
    for each in own:
        kit.collar(each, high + bushes[each.number])
    top = high + beyond[first.number]
    raised = f" Put {kit.spacers(first, top, lift)} on {first.name}." if lift else ""
    kit.step(
        f"{sheet.fixing} the bearings into it, and clamp each stack with its upper collar.{raised}",
        fixes=True,
    )
    for number, pair in bay.pairs.items():
        kit.mesh(
            stacks[number, 0], stacks[number, 1], 1 / (spindles[number + 1].turns * pair.mesh.wheel.teeth)
        )
        places = spindles[number].at if number in spindles else 0j, spindles[number + 1].at
        feature, play = (
            f"between the holes for shafts {number} and {number + 1}",
            SNUG / 2 * (number not in spindles),
        )
        kit.chains.append(centres_chain(f"stages.{number}", pair.mesh, laid.first, places, feature, play))
    for each in own:
        wheels = sum(number + side == each.number for number, side in gears)
        kit.chains.append(end_float_chain(each.number, sheet, bay.length, flange, 2 * wheels + 1))
    return round(top + lift, 6)


def _gears(
    bay: Bay, spindles: Mapping[int, Spindle], sheet: Sheet, low: float
) -> Iterator[tuple[tuple[int, int], Gear]]:
    """Each by its stage's number, and 0 for a pinion or 1 for a wheel."""
    for number, pair in bay.pairs.items():
        for side in (0, 1):
            layer = partial(
                _gear_layer, pair, number, side, bore_on(spindles.get(number + side), bay.motor, sheet)
            )
            yield (number, side), Gear(layer, round(low + bay.lows[number], 6), pair.mesh.face_width)


def _gear_layer(pair: GearPair, number: int, side: int, bore: Opening, sheet: Sheet) -> Part:
    (own, mate), mesh = (pair.pinion, pair.wheel)[:: 1 - 2 * side], pair.mesh
    rows = mesh_rows(f"{mate.name}-{number}, {mate.gear.teeth} teeth", mesh.center_distance, mesh.backlash)
    return sheet.gear(
        f"{own.name}-{number}", Teeth(own.gear, 0.0, (own.accuracy_row, *rows)), bore, own.material
    )


def _fill(
    frame: Frame, spindles: Sequence[Spindle], gears: Mapping[tuple[int, int], Gear], low: float, high: float
) -> dict[tuple[int, int], Stack]:
    """Gears and spacers between two heights, a stage at a time from the lowest. Gives the gears."""
    kit, stacks, reached = frame.kit, {}, {each.number: low for each in spindles}
    by_number, words = {each.number: each for each in spindles}, list[str]()

    def spaced(spindle: Spindle, height: float) -> Stack:
        start = reached[spindle.number]
        return kit.spacers(spindle, start, round(height - start, 6))

    for (number, side), gear in sorted(gears.items(), key=lambda item: item[1].low):
        if spindle := by_number.get(number + side):
            spacers, stacks[number, side] = spaced(spindle, gear.low), kit.on(spindle, *gear)
            reached[spindle.number] = gear.low + gear.width
            words.append(f"{spacers} and {stacks[number, side]} on {spindle.name}")
    words += [f"{spaced(each, high)} on {each.name}" for each in spindles]
    kit.step(
        f"Stack, in this order: {'; '.join(words)}." + LINE_UP * any(e.names[1:] for e in stacks.values())
    )
    return stacks
