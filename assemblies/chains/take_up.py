"""The centres of a belt or a chain, which are closed by moving a shaft or a tensioner. In mm."""

from gearwright.assemblies.machine import Instance
from gearwright.sizing.parts.chains import Chain, Link
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.loops import TakeUp

_FRAME = "your frame"  # which is no part of the machine
_SET_WITHIN = 0.1
_HOLES, SLOTS = 0.5, 1.0  # either way: how far a frame may be drilled amiss, and what its slots give
_REMEDY = "The wheels would touch before the shortest belt was slack. Give a longer center_distance"


def take_up_chain(
    name: str, take_up: TakeUp, band: Instance, means: str = "moving a shaft", frame: str = _FRAME
) -> Chain:
    """How far the centres lie from those at which the `band`, a belt or a link, has its tension."""
    part, distance, (closing, opening) = band.part.name, take_up.loop.center_distance, take_up.travel

    def size(feature: str, nominal: float, low: float, high: float) -> LinkedSize:
        return LinkedSize(feature, round(nominal, 6), (round(low, 3), round(high, 3)), "centres")

    moved = size(f"take-up of the centres of {distance:.1f}, by {means}", distance, -closing, opening)
    links = (
        Link(frame, moved, 1, _SET_WITHIN, bought=True),
        Link(part, size("centres that its length gives when new", distance, *take_up.new), -1, bought=True),
        Link(part, size("centres that it gains in service", 0.0, 0.0, take_up.worn), -1, bought=True),
    )
    return Chain(name, links, -_SET_WITHIN, _SET_WITHIN, remedy=_REMEDY)


def set_centres(name: str, distance: float, rated: float, within: float) -> Chain:
    """Shafts that are set `distance` apart in a frame's slots, for a belt with `rated` centres."""
    drilled = LinkedSize(
        f"between its holes, for centres of {distance:.1f}", round(distance, 6), (-_HOLES, _HOLES), "centres"
    )
    slots = LinkedSize("setting in its slots", 0.0, (-SLOTS, SLOTS), "offset")
    links = (
        Link(_FRAME, drilled, 1, bought=True),
        Link(_FRAME, slots, 1, min(_SET_WITHIN, within), bought=True),
    )
    return Chain(name, links, round(rated - within, 3), round(rated + within, 3), remedy="Give other teeth")
