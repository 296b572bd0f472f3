"""The backlash, the give and the drag of stages between walls, and of shafts. In mm, N and radians."""

import math

from gearwright.sizing.core.materials import Material
from gearwright.sizing.drivetrain.coaxial import Measures
from gearwright.sizing.drivetrain.stage import Stage
from gearwright.sizing.elements.shafts.profile import shaft_profile
from gearwright.sizing.parts.shapes import Shape, Teeth

_MESH_STIFFNESS = 20_000.0  # N/mm for each mm of face: ISO 6336-1's usual figure for steel
_STEEL = 206_000.0  # MPa, that it holds for


def wall_measures(stage: Stage, speed: float) -> Measures:
    """At its driven shaft, from the play and the give of its teeth, with its driver at so many rpm.

    Driven backwards, a mesh loses as much to friction for each N·m at its wheel: η′ = 2 − 1/η.
    """
    whole = Measures.of_shaft(0.0, 0.0)
    for mesh in stage.meshes:
        wheels, play = [stage.wheels[place] for place in mesh.places], mesh.play
        ratio, efficiency = 1 / abs(mesh.turns), mesh.efficiency_at(speed)
        force, pitch = mesh.loads((-1.0, ratio))[1], wheels[1].gear.pitch_diameter / 2
        modulus = 2 / sum(1 / each.material.elastic_modulus for each in wheels)
        stiffness = _MESH_STIFFNESS * modulus / _STEEL * min(each.gear.face_width for each in wheels)
        normal = math.hypot(force.tangential, force.radial, force.axial) / ratio  # for each N·m at the wheel
        own = Measures(
            (play.least / pitch, play.most / pitch), normal**2 / stiffness / 1000, 2 - 1 / efficiency
        )
        whole, speed = own.behind(whole, ratio), speed / ratio
    return whole


def twist(shape: Shape, steel: Material, low: float, high: float) -> float:
    """Of a turned shaft between two heights, for each N·m."""
    spans = shaft_profile(tuple(each for each in shape if not isinstance(each, Teeth)))
    slender = sum(
        max(min(s.end, high) - max(s.start, low), 0) / (s.end_diameter**4 - s.bore**4) for s in spans
    )
    return 64_000 / math.pi * slender * (1 + steel.poisson_ratio) / steel.elastic_modulus
