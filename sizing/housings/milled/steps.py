"""What every milled housing shares: its joints as the fitter meets them, and its sealing and oil."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gearwright.sizing.housings.covers import Closure
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one


@dataclass(frozen=True)
class Joined:
    """A joint as it was drilled: its screws with their torque in N·m, and the part that each dowel is in."""

    torque: float
    screws: tuple[str, ...]
    dowels: Mapping[str, str]

    @property
    def pressing(self) -> list[Move]:
        """Each dowel into its part."""
        return [Move((dowel,), part) for dowel, part in self.dowels.items()]


def filling_words(down: str, litres: float, *, glass: bool = True) -> str:
    """For a housing with a sight `glass`, or else with a dipstick on its breather."""
    shafts = "upright" if down[1] == "y" else "level"
    mark = "the middle of the glass" if glass else "wet the last 3 mm of its dipstick"
    return (
        f"Stand the gearbox as it will run: parallel shafts {shafts}, the breather's hole high and the "
        f"drain's lowest. Fit the drain plug{' and the sight glass' * glass}. Pour oil through the "
        f"breather's hole to {mark}, about {litres:.2g} L, and fit the breather."
    )


def sealing_steps(
    closures: Sequence[Closure], plugs: Sequence[str], onto: str, down: str, litres: float
) -> tuple[str, ...]:
    """Once the shims are set."""
    return (
        FittingStep(
            "Take off each cover in turn, and refit it on anaerobic sealant. Tape the shafts' ends, oil each "
            "seal's lip, and press it in, lip inwards, flush with its bore's mouth.",
            *one_by_one((f"seal-{each.seat.name}" for each in closures if each.seal), onto),
            seals=(onto,),
        ),
        FittingStep(
            filling_words(down, litres),
            *one_by_one(plugs, onto),
        ),
    )
