"""How a machine is shown to move, in the 3D view and in glTF alike: its speed, stroke and chains."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import trimesh

from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.motion import Chain, chains_of, inverse, pose
from gearwright.assemblies.placement import Matrix
from gearwright.sizing.parts.shapes import Teeth

_FASTEST, _USUAL, _SLOWEST = 0.5, 0.12, 0.03  # revolutions a second that the eye follows
_REACH = 0.35  # of a rack's length, each way from its middle
_FEWEST_LINKS = 6  # A belt is one piece, or a few side by side, and stays as it is.
_MOMENT = 1e-3  # revolutions of the input


def input_speed(turns: Iterable[float]) -> float:
    """Revolutions a second of the input, from each piece's turns for one of its own."""
    rates = [abs(each) for each in turns if each] or [1.0]
    return min(_FASTEST / max(rates), max(_USUAL / max(rates), _SLOWEST / min(rates)))


def stroke(instances: Iterable[Instance], meshes: Mapping[str, trimesh.Trimesh]) -> float | None:
    """The input's revolutions each way from rest that keep every rack in mesh; None if nothing slides."""
    reaches = (_REACH * meshes[one.part.name].extents[0] / abs(one.travel) for one in instances if one.travel)
    return min(map(float, reaches), default=None)


@dataclass(frozen=True, eq=False)
class Track:
    """The places of a chain's links at rest, in order, and how many a link passes in a turn of the input.

    `links` gives each instance's place, by name. Strands side by side share their places. Each link
    moves on to the place of the one ahead.
    """

    places: Matrix
    rate: float
    links: dict[str, int]


def tracks_of(machine: Machine) -> list[Track]:
    """One for each chain whose sprockets turn."""
    chains = chains_of(machine.instances)
    runs: dict[str, list[Instance]] = {}
    for instance in machine.instances:
        if instance.runs_on:
            runs.setdefault(" ".join(instance.runs_on), []).append(instance)
    return [track for links in runs.values() if (track := _track(links, chains[links[0].runs_on[0]]))]


def _track(links: Sequence[Instance], sprocket: Chain) -> Track | None:
    to_sprocket = inverse(sprocket[0].matrix)
    places: list[Matrix] = []
    pins: list[complex] = []
    indices = {}
    for link in links:
        pin = complex(*(to_sprocket @ link.matrix)[:2, 3])
        if not pins or abs(pin - pins[-1]) > 1e-6:
            places.append(link.matrix)
            pins.append(pin)
        indices[link.name] = len(pins) - 1
    turn = to_sprocket @ pose(sprocket, _MOMENT)
    turns = math.atan2(turn[1, 0], turn[0, 0]) / math.tau / _MOMENT
    teeth = tooth_count(sprocket[0])
    if len(pins) < _FEWEST_LINKS or abs(teeth * turns) < 1e-9:
        return None
    anticlockwise = np.sign((np.conj(pins) * np.roll(pins, -1)).imag.sum())
    return Track(np.array(places), round(float(anticlockwise * teeth * turns), 9), indices)


def tooth_count(wheel: Instance) -> int:
    """The teeth of a sprocket or a pulley; 0 if it has none."""
    return next((getattr(each.gear, "teeth", 0) for each in wheel.part.shape if isinstance(each, Teeth)), 0)
