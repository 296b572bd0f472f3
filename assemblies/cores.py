"""Places the loose pieces of a stage about one axis, in a gearbox or on their own."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from gearwright.assemblies.chains.routes import Leg
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.housing import placed_pieces
from gearwright.assemblies.machine import Engagement, Instance
from gearwright.assemblies.placement import moved, turned
from gearwright.sizing.drivetrain.coaxial import Centres, Core, Face, Loose
from gearwright.sizing.housings.fasteners import Piece
from gearwright.sizing.parts.chains import Backlash, Chain, Link
from gearwright.sizing.parts.fitting import FittingStep, carried


def loose_instances(
    pieces: Iterable[Loose], height: float, turns: float, names: Mapping[str, str]
) -> list[Instance]:
    """Those of a core that stands at a height, and whose driver makes so many `turns`.

    `names` replace its own.
    """
    return [
        replace(
            placed,
            matrix=moved(z=height) @ placed.matrix,
            turns=each.turns * turns,
            rides_on=each.rides_on and names.get(each.rides_on, each.rides_on),
        )
        for each in pieces
        for placed in placed_pieces([Piece(each.name, each.item, each.frame)])
    ]


def core_engagements(core: Core, turns: float, names: Mapping[str, str]) -> list[Engagement]:
    """Its contacts, likewise."""
    return [Engagement(names.get(a, a), names.get(b, b), cycle / abs(turns)) for a, b, cycle in core.contacts]


def named_steps(steps: Iterable[FittingStep], names: Mapping[str, str]) -> Iterator[FittingStep]:
    """With the machine's names for what the core calls its shafts and its casing."""
    for step in steps:
        renamed = carried(step, lambda name: names.get(name, name))
        assert isinstance(renamed, FittingStep)
        yield FittingStep(re.sub(r"<\w+>", lambda found: names[found[0]], step), *renamed.moves)


def through_legs(face: Face, origin: float, named: Mapping[str, Instance]) -> list[Leg]:
    """The way through what lies on a face, in a core at that height."""
    return [
        Leg(
            named[each.piece],
            origin + each.start,
            origin + each.end,
            limits=each.limits,
            feature=each.feature,
        )
        for each in face.through
    ]


def centres_chains(
    prefix: str,
    centres: Centres,
    named: Mapping[str, Instance],
    offsets: Sequence[Link] = (),
    shift: float = 0.0,
) -> Iterator[Chain]:
    """For each mesh, the radius of a pin.

    The axes may miss each other by `offsets`, and by the `shift` of spigots.
    """
    distance = centres.distance
    across = Stack(named[centres.pin].matrix @ moved(-distance) @ turned(90, "y"))
    radius = across.link(named[centres.holder], centres.feature, 0.0, distance, kind="centres")
    for name, play in centres.meshes.items():
        (rate,) = play.rates
        span = distance - play.closer + shift, distance + play.further - shift
        least, most = play.least - abs(rate) * shift, play.most + abs(rate) * (shift + centres.loose)
        chain = across.chain(
            f"{prefix}{name}.center_distance",
            [radius, *offsets],
            *span,
            Backlash(f"{prefix}{name}", least, most, rate, play.reserve),
        )
        yield replace(chain, direction=None) if offsets else chain
