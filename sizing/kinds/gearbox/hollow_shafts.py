"""The hole that lightens a gearbox's shaft. In mm.

It goes right through, unless it would let the oil out: then it is drilled from the end inside the housing.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.drivetrain.shaft_assembly.assembly import Hollow
from gearwright.sizing.elements.joints.keys import Key
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.shaft_ends import hollow_of
from gearwright.sizing.parts.process.drilled import deepest_hole

_LEAST_WALL = 1.5
_UNDER_KEYSEAT = 2.5
_PLUG = 8.0  # of solid metal before the shoulder of the end
_LEAST_BORE = 5.0  # that is worth drilling


def bored(shaft: GearShaft, duty: ShaftDuty) -> GearShaft:
    """The shaft with the hole that its keys ask for. If that has no room, a smaller one, which fails."""
    held = duty.keys.bore
    if duty.keys.end == "hollow":
        hollow = hollow_of(duty)
        assert hollow.key
        taken = hollow.diameter + (hollow.key.section.hub_depth if shaft.cut else 0.0)
        taken = hollow.relief.diameter if hollow.relief else taken
    elif isinstance(held, float) and held:
        hollow, taken = _hollow(shaft, held), held
    else:
        return shaft
    most = widest_bore(shaft, hollow)
    texts = "that leaves a wall under its keyseats, grooves and teeth", "Use a smaller bore, or larger gears"
    check = Check(
        "bore",
        mm(taken),
        most,
        "max",
        f"the widest {texts[0]}",
        texts[1],
        code="shaft.wall",
        uses_its_room=True,
    )
    if not check.ok:
        hollow = replace(hollow, diameter=max(most, 1.0), key=None)
    return replace(shaft, hollow=hollow, findings=shaft.findings + Findings(checks=(check,)))


def lighter_bores(shaft: GearShaft) -> Iterator[float]:
    """Ever smaller holes, from the widest that a shaft has room for."""
    most = min(
        widest_bore(shaft, _hollow(shaft, shaft.length)), min(each.bore for each in shaft.bearings) - 4
    )
    for diameter in dict.fromkeys(float(math.floor(share * most)) for share in (1.0, 0.85, 0.7, 0.6, 0.55)):
        hollow = _hollow(shaft, diameter)
        if diameter >= _LEAST_BORE and (hollow.depth or shaft.length) <= deepest_hole(diameter, through=True):
            yield diameter


def _hollow(shaft: GearShaft, diameter: float) -> Hollow:
    if len(shaft.ends) != 1:
        return Hollow(diameter)
    (end,) = shaft.ends
    depth = min(shaft.length - end.step.length - _PLUG, deepest_hole(diameter))
    return Hollow(diameter, -end.way, float(math.floor(depth)))


def _under_keyseat(key: Key) -> float:
    """The least wall. The seat may be 0.2 deeper, and a long drill may wander by 0.4."""
    return max(_UNDER_KEYSEAT, 0.6 * key.section.shaft_depth)


def widest_bore(shaft: GearShaft, hollow: Hollow) -> float:
    """That leaves a wall along the length of that hole, and a full rim under any teeth."""
    low, high = shaft.turned.start, shaft.turned.start + shaft.length
    if hollow.depth:
        low, high = (high - hollow.depth, high) if hollow.side > 0 else (low, low + hollow.depth)
    rooms = [
        (start, end, min(step.diameter, step.end_diameter or math.inf) - 2 * (step.undercut + _LEAST_WALL))
        for start, end, step in shaft.spans()
    ]
    rooms += [
        (
            seat.start,
            seat.end,
            seat.diameter - 2 * (seat.joint.section.shaft_depth + _under_keyseat(seat.joint)),
        )
        for seat in shaft.seats
        if isinstance(seat.joint, Key)
    ]
    rooms += [(mount.start, mount.end, mount.body.least_root - 2 * mount.body.rim) for mount in shaft.cut]
    rooms += [(end.start, end.end, 0.0) for end in shaft.ends if end.retainer == "screw"]
    if hollow.relief:
        top = shaft.turned.start + shaft.length
        rooms.append((top - _PLUG, top, 0.0))
    return round(min(room for start, end, room in rooms if start < high and end > low), 3)
