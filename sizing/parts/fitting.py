"""The fitter's steps: their words, and the movements by which a build proves that they can be followed.

Every piece starts alone. A move joins it, with all that has been joined to it, to another such group.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal, Self

from gearwright.sizing.parts.consumables import Consumable
from gearwright.sizing.parts.shapes import Vector

Manner = Literal[
    "pushed",  # rigid and without turning, but gears in mesh roll or screw into each other
    "sprung",  # a retaining ring or an O-ring, opened or closed to pass its seat
    "wrapped",  # a chain's link or a slack belt, which comes from outside its loop
]


@dataclass(frozen=True)
class Move:
    """The instances `pieces` travel as one, in a straight line from afar, to the group that holds `onto`.

    `direction` is the way that they travel, in the machine's frame or else in the own frame of the instance
    `frame`. With none, it is along the first piece's own Z, from whichever side is free; before an
    `approach` it may also be along its own X or Y.
    """

    pieces: tuple[str, ...]
    onto: str
    direction: Vector | None = None
    frame: str = ""
    manner: Manner = "pushed"
    approach: tuple[Vector, ...] = ()
    """For a path with corners: the straight legs that end it, in mm and in order, after `direction`."""

    def renamed(self, name: Callable[[str], str]) -> "Move":
        """The same, for instances that have been given other names."""
        pieces, frame = tuple(map(name, self.pieces)), self.frame and name(self.frame)
        return replace(self, pieces=pieces, onto=name(self.onto), frame=frame)


class FittingStep(str):
    """The words of one step, with its `moves` in order. A step that moves nothing may be plain text.

    It `sets` the shims or spacers of those names to size. Once it `seals` a piece, by sealant or by oil,
    nothing that is one with that piece may be set. The compounds that it `uses` are ordered, once each.
    """

    moves: tuple[Move, ...]
    sets: tuple[str, ...]
    seals: tuple[str, ...]
    uses: tuple[Consumable, ...]

    def __new__(
        cls,
        text: str,
        *moves: Move,
        sets: tuple[str, ...] = (),
        seals: tuple[str, ...] = (),
        uses: tuple[Consumable, ...] = (),
    ) -> Self:
        step = super().__new__(cls, text)
        step.moves, step.sets, step.seals, step.uses = moves, sets, seals, uses
        return step


def carried(
    step: str,
    name: Callable[[str], str] = str,
    turn: Callable[[Vector], Vector] | None = None,
    before: str = "",
) -> str:
    """A step of a machine that becomes part of another, which renames its pieces or turns its directions.

    `before` is put before its words.
    """
    if not isinstance(step, FittingStep):
        return before + step
    moves = [move.renamed(name) for move in step.moves]
    for index, move in enumerate(moves):
        if turn and not move.frame:
            direction = move.direction and turn(move.direction)
            moves[index] = replace(move, direction=direction, approach=tuple(map(turn, move.approach)))
    sets, seals = tuple(map(name, step.sets)), tuple(map(name, step.seals))
    return FittingStep(before + step, *moves, sets=sets, seals=seals, uses=step.uses)


def moves_of(step: str) -> tuple[Move, ...]:
    """Those of a step; plain text has none."""
    return step.moves if isinstance(step, FittingStep) else ()


def one_by_one(
    pieces: Iterable[str], onto: str, direction: Vector | None = None, manner: Manner = "pushed"
) -> list[Move]:
    """A move for each piece in turn, such as the screws of a joint."""
    return [Move((piece,), onto, direction, manner=manner) for piece in pieces]
