"""One pulley of any belt: its rim, and the body inside it."""

from dataclasses import dataclass, replace
from typing import TypeVar

from gearwright.sizing.core.design import Design
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.working import Working
from gearwright.sizing.elements.belts.choice import Belt
from gearwright.sizing.elements.belts.design import PulleyKeys
from gearwright.sizing.elements.belts.running import Rim
from gearwright.sizing.elements.belts.timing_belts import TimingBelt
from gearwright.sizing.elements.belts.timing_teeth import pitch_diameter
from gearwright.sizing.elements.bodies.body import BodySpace, size_body
from gearwright.sizing.elements.bodies.bores import keyway_warnings
from gearwright.sizing.parts.shapes import Shape

Keys = TypeVar("Keys", bound=PulleyKeys)


@dataclass(frozen=True)
class Pulley:
    """A pulley whose face runs from z = 0 to `face_width`, with any hub above it.

    `flanges` are the thicknesses below and above the face. A V or flat pulley has 0 `teeth`.
    `thin_rim` says that its bore or holes leave less under the rim than is usual.
    """

    shape: Shape
    material: Material
    face_width: float
    flanges: tuple[float, float]
    notes: tuple[str, ...]
    teeth: int
    pitch_diameter: float
    hub_length: float
    thin_rim: bool
    outside_diameter: float

    @property
    def widths(self) -> tuple[float, float, float]:
        """What stands below the face, the face, and what lies between it and the hub, in mm."""
        return self.flanges[0], self.face_width, self.flanges[1]


def size_pulley(
    keys: Keys, belt: Belt, diameter: float, size: float, member: str, design: Design, guides: bool = True
) -> tuple[Pulley, Keys, Findings]:
    """The pulley, its keys with every size written in, and its values.

    `size` is the number of V belts, or any other belt's width. A timing pulley that `guides` has flanges.
    """
    sized: dict[str, object]
    teeth, working, allowance = 0, Working(), design.print_allowance
    if isinstance(belt, TimingBelt):
        flanges = 2 * guides if keys.flanges is None else keys.flanges
        rim = belt.rim(diameter, size, flanges, allowance, design.process_of(member) == "print")
        teeth = belt.teeth(diameter)
        diameter = working.of(pitch_diameter)(teeth, belt.pitch)
        sized = {"teeth": teeth, "flanges": flanges, "material": keys.material or "6061-T6"}
    else:
        rim = belt.rim(diameter, size)
        sized = {"pitch_diameter": diameter, "material": keys.material or "grey iron"}
    body = size_body(keys.model_copy(update=sized), _space(rim), member, allowance)
    sizes = {
        "pitch_diameter": mm(diameter),
        "outside_diameter": mm(rim.outside_diameter),
        "root_diameter": mm(rim.root_diameter),
        "face_width": mm(rim.face_width),
    }
    name = member if member == "pulley" else f"{member} pulley"
    warnings = keyway_warnings(keys, name)
    if thin := body.rim_thickness is not None and body.rim_thickness < rim.wall - 1e-6:
        warnings += (
            f"Only {body.rim_thickness:.2f} mm is left under the rim of the {name}, where "
            f"{rim.wall:.2f} is usual. Use a smaller bore or holes, or a larger pulley.",
        )
    findings = Findings({**sizes, **rim.values}, steps=working.steps).under(member)
    assert body.resolved.material
    shape, made_of, hub = (*rim.shape, *body.features), material(body.resolved.material), body.resolved.hub
    hub_length = (hub.length or 0.0) if hub else 0.0
    figures = teeth, diameter, hub_length, thin, rim.outside_diameter
    pulley = Pulley(shape, made_of, rim.face_width, rim.flanges, rim.notes, *figures)
    return pulley, body.resolved, findings + replace(body.findings, warnings=warnings)


def _space(rim: Rim) -> BodySpace:
    below, above = rim.flanges
    hub_limit = rim.outside_diameter - 0.7 * (below or above) if above else None
    limit = "the rim, which begins at"
    return BodySpace(
        rim.root_diameter, 0 - below, rim.face_width + above, rim.wall, False, None, hub_limit, limit
    )
