"""The web between a gear's hub and its rim: the thinnest that is strong and stiff enough. In mm and N."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm, mpa, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.elements.bodies.body import BodySpace, size_body
from gearwright.sizing.elements.bodies.keys import GearBody, LighteningHoles, Web
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.mounts import Mount
from gearwright.sizing.parts.shapes import Holes, Shape

# The least radial width of a relief that is worth turning, and of one that is worth drilling.
_WEB_ROOM, _HOLE_ROOM = 8.0, 18.0
_HOLES = 6
_ENDURANCE = {"steel": 0.3}  # of the tensile strength, machined and of this size (Shigley); else 0.2
_FACE_GAP = 0.005  # that a web's bending may open between the flanks, across the face
_AT_THE_FILLET = 1.5
_REMEDY = "Use a stronger gear, or a smaller helix_angle"


@dataclass(frozen=True)
class RatedWeb:
    """The features that make a web, and its findings. A solid gear has neither."""

    shape: Shape = ()
    findings: Findings = Findings()  # noqa: RUF009


class _Wheel(NamedTuple):
    """All that a web depends on: the gear round it, the most of each load in N and N·mm, and the duty."""

    root: float
    module: float
    face: float
    rim: float
    material: Material
    torque: float
    force: float
    moment: float
    running: float
    peak: float
    min_safety: float


def size_web(mount: Mount, hub: float, duty: ShaftDuty) -> RatedWeb:
    """The lighter of the thinnest plain web and the thinnest drilled one that pass; solid if none does."""
    gear, rim = mount.gear, mount.body.rim
    if (gear.root_diameter - hub) / 2 - rim < _WEB_ROOM or duty.process == "laser":
        return RatedWeb()
    loads = [load for run in duty.train.runs for load in mount.running(run).loads]
    wheel = _Wheel(
        *(gear.root_diameter, gear.module, gear.face_width, rim, mount.material),
        torque=1000 * max(abs(load.torque) for load in loads),
        force=max(math.hypot(load.tangential, load.radial) for load in loads),
        moment=max(abs(load.axial) * load.radius for load in loads),
        running=duty.running,
        peak=duty.peak,
        min_safety=duty.min_safety,
    )
    return _lightest(wheel, hub)


@lru_cache(maxsize=128)  # A gear is shaped anew whenever its shaft is.
def _lightest(wheel: _Wheel, hub: float) -> RatedWeb:
    root, module, face, rim, *_ = wheel
    room, steel = (root - hub) / 2 - rim, wheel.material.family == "steel"
    # A rim that overhangs its web by much more than its own thickness would let the ends of the teeth give.
    least = max((0.1 if steel else 0.4) * face, face - 5 * rim, module, root / 70, 2.5)
    found = []
    for holes in (None, LighteningHoles(count=_HOLES)) if steel and room >= _HOLE_ROOM else (None,):
        for thickness in np.arange(
            math.ceil(2 * least) / 2, face - 3.9, max(round(least / 4) / 2, 0.5)
        ).tolist():
            body = GearBody(web=Web(thickness=thickness, inner_diameter=hub + 1), lightening_holes=holes)
            shape = size_body(body, BodySpace(root, 0.0, face, rim), "gear").features
            drilled = next((each for each in shape if isinstance(each, Holes)), None)
            findings = _rated(wheel, ((hub + 1) / 2, root / 2 - rim), thickness, drilled)
            if findings.ok:
                area = 4 * room * (hub + room) - (_HOLES * drilled.diameter**2 if drilled else 0)
                found.append((area * thickness - 4 * room * (hub + room) * face, RatedWeb(shape, findings)))
                break
    return min(found, key=lambda each: each[0])[1] if found else RatedWeb()


def _rated(wheel: _Wheel, radii: tuple[float, float], thickness: float, holes: Holes | None) -> Findings:
    """Every part of a web is loaded once in each turn, so all of its stress is taken as alternating."""
    (inner, outer), made_of = radii, wheel.material
    torque, force, moment = wheel.torque, wheel.force, wheel.moment
    tilt, bending = clamped_hub(inner / outer, made_of)
    tilt, bending = tilt * moment / thickness**3, bending * moment / (outer * thickness**2)
    shear, direct = torque / (math.tau * inner**2 * thickness), force / (math.pi * inner * thickness)
    stress = _AT_THE_FILLET * math.hypot(bending + direct, math.sqrt(3) * shear)
    if holes:
        circle, count = math.hypot(*holes.mouths[0][:2]), len(holes.mouths)
        solid = 1 - count * holes.diameter / (math.tau * circle)
        across = (torque / circle + 2 * force) / count
        stress = max(
            stress,
            spoke_stress(across, holes.diameter, solid * math.tau * circle / count, thickness)
            + bending / solid,
        )
        tilt /= solid
    endurance = _ENDURANCE.get(made_of.family, 0.2) * made_of.tensile_strength
    safety = min(
        safety_factor(endurance, wheel.running * stress),
        safety_factor(made_of.yield_strength, wheel.peak * stress),
    )
    gap = tilt * math.sin(math.radians(20)) * wheel.face
    checks = (
        Check(
            "safety",
            pure(safety),
            wheel.min_safety,
            "min",
            "against fatigue and yield",
            _REMEDY,
            code="gear.web",
        ),
        Check(
            "face_gap",
            mm(gap),
            _FACE_GAP,
            "max",
            "that the thrust opens across the face",
            _REMEDY,
            code="gear.web",
        ),
    )
    return Findings({"thickness": mm(thickness), "stress": mpa(wheel.running * stress)}, checks).under("web")


def clamped_hub(ratio: float, made_of: Material) -> tuple[float, float]:
    """The tilt of a rigid rim on a web round a rigid hub, and the bending stress beside the hub.

        θ = 3*(1 - ν**2)/(π*E) * (-log(k) - (1 - k**2)/(1 + k**2)) * M/t**3
        σ = 3/π * (1 - k**2)/(k*(1 + k**2)) * M/(a*t**2)

    Units: the tilt is in M/t³, and the stress in M/(a·t²). k is the hub's radius over the rim's, a.
    Range: thin plates.
    Source: Kirchhoff's plate equation; Roark's table of trunnion loads gives 0.167 and 1.731 for k = 0.4.

    >>> from gearwright.sizing.core.materials import material
    >>> tilt, stress = clamped_hub(0.4, steel := material("AISI 4140"))
    >>> print(f"{tilt * steel.elastic_modulus:.2f} {stress:.2f}")
    0.17 1.73
    """
    share = (1 - ratio**2) / (1 + ratio**2)
    tilt = (
        3 * (1 - made_of.poisson_ratio**2) / (math.pi * made_of.elastic_modulus) * (-math.log(ratio) - share)
    )
    return tilt, 3 / math.pi * share / ratio


def spoke_stress(force: float, hole: float, waist: float, thickness: float) -> float:
    """The most in the metal between two holes, sheared by a force: a beam that widens from its waist.

    It is no less than the four times the mean shear that a lone hole raises in a wide plate (Kirsch).

    >>> print(f"{spoke_stress(1000, 1, 99, 1):.0f}")
    40
    """
    along = np.linspace(0, hole / 2, 24)
    width = waist + hole - 2 * np.sqrt(hole**2 / 4 - along**2)
    bent = np.hypot(6 * force * along / width**2, math.sqrt(3) * force / width).max() * _AT_THE_FILLET
    return float(max(bent, 4 * force / (waist + hole))) / thickness
