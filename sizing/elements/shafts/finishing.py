"""What a shaft needs to be ground: reliefs at its shoulders, and centre holes. In mm.

The sizes of DIN 509 and DIN 332 were recalled by a model, without the standards at hand.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_letters

from gearwright.sizing.parts.shapes import SEAT_ROLES, Bore, Step

# Form E: radius, depth and width. The radius may be 0.1 more.
_RELIEFS = (
    (0.2, 0.1, 1.0),
    (0.4, 0.2, 2.0),
    (0.6, 0.2, 2.0),
    (1.0, 0.2, 2.5),
    (1.6, 0.3, 4.0),
    (2.5, 0.4, 5.0),
    (4.0, 0.5, 7.0),
)
_MOST_OF_SEAT = 0.34  # that a relief may take
# Form A: up to this shaft's diameter, the pilot's and the cone's diameters, and the depth.
_CENTRES = (
    (9, 1.0, 2.12, 1.9),
    (14, 1.6, 3.35, 2.9),
    (25, 2.0, 4.25, 3.7),
    (40, 2.5, 5.3, 4.6),
    (63, 3.15, 6.7, 5.8),
    (100, 4.0, 8.5, 7.4),
    (math.inf, 6.3, 13.2, 11.4),
)


def is_ground(step: Step) -> bool:
    """Whether it is a seat of grade 6 or finer."""
    return step.role in SEAT_ROLES and int(step.fit.lstrip(ascii_letters) or 99) <= 6


def needs_relief(steps: Sequence[Step], index: int) -> bool:
    """Whether a grinding wheel would run into a shoulder beside that step."""
    step, beside = steps[index], (*steps[max(index - 1, 0) : index], *steps[index + 1 : index + 2])
    return is_ground(step) and any(each.diameter > step.diameter + 0.5 for each in beside)


def with_reliefs(steps: Sequence[Step]) -> tuple[Step, ...]:
    """Each ground seat has the largest relief that stands no higher on its shoulder than its fillet did."""
    return tuple(relieved(step) if needs_relief(steps, index) else step for index, step in enumerate(steps))


def relieved(step: Step) -> Step:
    """The step with that relief, if one has room."""
    for radius, depth, width in reversed(_RELIEFS):
        if radius + 0.1 - depth <= max(step.fillet, 0.2) + 1e-9 and width <= _MOST_OF_SEAT * step.length:
            return replace(step, fillet=radius, undercut=depth, undercut_width=width)
    return step


def centre_hole(shaft_diameter: float, height: float, side: int) -> Bore:
    """The 60° centre in the lower (−1) or the upper (1) end of a shaft, which lies at that height."""
    pilot, mouth, depth = next(row[1:] for row in _CENTRES if shaft_diameter <= row[0])
    label, cone = f"DIN 332-A{pilot:g}×{mouth:g}", round((mouth - pilot) / 2 * math.sqrt(3), 3)
    steps = (
        Step(mouth, cone, label, end_diameter=pilot, role="centre hole"),
        Step(pilot, round(depth - cone, 3), label, role="centre hole"),
    )
    return Bore(steps, (0.0, 0.0, height), (0.0, 0.0, -float(side)))


def centre_seat(bore: float, shaft_diameter: float, height: float, side: int) -> Bore:
    """The 60° cone in the mouth of a hole in that end. It takes a third of the wall, and 1.5 mm at most."""
    mouth = round(bore + min(3.0, max((shaft_diameter - bore) / 3, 0.2)), 1)
    depth = round((mouth - bore) / 2 * math.sqrt(3), 3)
    cone = Step(mouth, depth, f"60° centre, Ø{mouth:g}", end_diameter=bore, role="centre hole")
    return Bore((cone,), (0.0, 0.0, height), (0.0, 0.0, -float(side)))
