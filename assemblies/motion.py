"""Where each instance is after some revolutions of the input."""

from collections.abc import Iterable

import numpy as np

from gearwright.assemblies.machine import Instance
from gearwright.assemblies.placement import Matrix, moved, turned

# An instance, then the one it rides on, and so on down to one that rides on the frame.
Chain = tuple[Instance, ...]
Motion = Matrix  # a stack of matrices: the move from rest, at each of the moments `_PROBES`

# Revolutions of the input with no simple ratio between them, so that no motion returns at all three.
_PROBES = (0.0137, 0.7311, 11.313)
_SAME = 1e-6


def inverse(matrix: Matrix) -> Matrix:
    """The placement that undoes another."""
    return np.asarray(np.linalg.inv(matrix), dtype=np.float64)


def chains_of(instances: Iterable[Instance]) -> dict[str, Chain]:
    """By name, each instance followed by those that carry it, such as a planet and then its carrier."""
    by_name: dict[str, Instance] = {}
    for instance in instances:
        if by_name.setdefault(instance.name, instance) is not instance:
            raise ValueError(f"two instances are named {instance.name}")
    chains = {}
    for name, instance in by_name.items():
        chain = [instance]
        while (carrier := chain[-1].rides_on) is not None:
            if carrier not in by_name or by_name[carrier] in chain:
                raise ValueError(f"{chain[-1].name} cannot ride on {carrier}")
            chain.append(by_name[carrier])
        chains[name] = tuple(chain)
    return chains


def pose(chain: Chain, revolutions: float) -> Matrix:
    """The placement of a chain's first instance after so many revolutions of the input."""
    matrix = chain[0].matrix
    for link in chain:
        if link.turns or link.travel:
            own = moved(x=link.travel * revolutions) @ turned(360 * link.turns * revolutions)
            matrix = link.matrix @ own @ inverse(link.matrix) @ matrix
    return matrix


def relative_pose(first: Chain, second: Chain, revolutions: float) -> Matrix:
    """The placement of the second instance in the first one's frame."""
    return inverse(pose(first, revolutions)) @ pose(second, revolutions)


def probed_motion(chain: Chain) -> Motion:
    """How a chain's first instance has moved from rest at a few moments."""
    return np.array([pose(chain, revolutions) for revolutions in _PROBES]) @ inverse(chain[0].matrix)


def move_as_one(first: Motion, second: Motion) -> bool:
    """Whether two instances keep their places relative to each other."""
    return bool(np.abs(first - second).max() < _SAME)


def common_axis(first: Motion, second: Motion, links: Chain) -> Matrix | None:
    """The placement of a link about whose Z one instance only turns, seen from the other; None if none."""
    for link in links:
        # Both carry the link's origin and Z direction to the same places.
        if move_as_one(first @ link.matrix[:, 2:], second @ link.matrix[:, 2:]):
            return link.matrix
    return None
