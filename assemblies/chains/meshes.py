"""The chains of gears in mesh that any machine may have: faces that overhang, and planets. In mm."""

from collections.abc import Iterator, Sequence

from gearwright.assemblies.chains.routes import Leg, backwards, links_of
from gearwright.assemblies.chains.stack import Stack
from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placement import moved, turned
from gearwright.sizing.elements.gears.play import OVERHANG, cylindrical_play
from gearwright.sizing.elements.joints.fits import clearance
from gearwright.sizing.parts.chains import Backlash, Chain
from gearwright.sizing.stages.planetary.sizing import Planetary

_LEAST_PLANET_PLAY = 0.05
_MORE_PLANET_PLAY = 0.2


def overhang_chains(
    name: str, stack: Stack, route: Sequence[Leg], faces: tuple[Leg, Leg], floats: tuple[float, float]
) -> Iterator[Chain]:
    """How far the wider gear stands beyond its mate, below (a) and above (b), with both pushed down.

    `route` leads from the wider gear's lower face to its mate's. `faces` cross each upwards, the wider
    first, and `floats` are how far each can rise, which the overhang must cover. Gears that are held to
    widths with less than the usual overhang may lose what they lack of it.
    """
    wide, narrow = faces
    spare = (wide.end - wide.start) - (narrow.end - narrow.start)
    lacking, most = max(OVERHANG - spare / 2, 0.0), spare + 2 * OVERHANG
    routes = route, [narrow.reversed(), *backwards(route), wide]
    for side, legs, least in zip("ab", routes, floats, strict=True):
        yield stack.chain(f"{name}.overhang.{side}", links_of(stack, legs), least - lacking, most)


def planet_play(stage: Planetary) -> float:
    """The most by which a planet may slide along its pin."""
    return round(stage.carrier.reach - stage.planet.gear.face_width + _MORE_PLANET_PLAY, 6)


def planet_chains(stage: Planetary, pieces: tuple[Instance, Instance, Instance]) -> Iterator[Chain]:
    """A planet's play on its pin, and its centres to sun and ring. `pieces` are carrier, pin and planet.

    The pin is the one on the carrier's X.
    """
    carrier, pin, planet = pieces
    along, low, width = Stack(pin.matrix), stage.carrier.thickness, stage.planet.gear.face_width
    face = along.height(planet.matrix[:3, 3])
    route = [
        Leg(planet, face + width, face, feature="face width"),
        Leg(pin, low, low + stage.carrier.reach, feature="journal, length"),
    ]
    yield along.chain("planet.play", links_of(along, route), _LEAST_PLANET_PLAY, planet_play(stage))

    distance, journal = stage.sun_mesh.center_distance, stage.carrier.journal
    loose = clearance(journal.diameter, "H7", journal.fit)[1] / 2 if journal.fit else 0.0
    across = Stack(pin.matrix @ moved(-distance, 0.0, low) @ turned(90, "y"))
    radius = across.link(carrier, "from its axis to each pin's seat", 0.0, distance, kind="centres")
    for name, mesh in (("sun_mesh", stage.sun_mesh), ("ring_mesh", stage.ring_mesh)):
        # Both meshes of a planet share its centres, so all of the backlash may be taken up.
        play = cylindrical_play(mesh, share=1.0)
        (rate,) = play.rates
        span = distance - play.closer, distance + play.further
        backlash = Backlash(name, play.least, play.most + abs(rate) * loose, rate, play.reserve)
        yield across.chain(f"{name}.center_distance", [radius], *span, backlash)
