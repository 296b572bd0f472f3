"""The load across a mesh's face and its transmission error, from slices of teeth that give like springs."""

import numpy as np

from gearwright.sizing.core.plots import Plot, Series
from gearwright.sizing.core.quantities import micrometres
from gearwright.sizing.core.results import Findings
from gearwright.sizing.elements.gears.rating import deflection
from gearwright.sizing.elements.gears.rating.mesh import Mesh, Values
from gearwright.sizing.elements.gears.rating.results import PairRating

_ACROSS = (np.arange(21) + 0.5) / 10.5 - 1  # the middles of the slices, from one end of the face to the other
_TURN = np.linspace(0, 1, 41)  # through one pitch
_AT_TIP = 0.7  # a pair's stiffness at either end of the path, over that in its middle


def contact_findings(rated: PairRating) -> Findings:
    """Both plots at the highest running torque, with and without the modifications; the advised if none."""
    mesh, face = rated.designed or rated.mesh, rated.face
    load = float(face.line_load * max(step.torque for step in rated.load.steps))
    mismatch = float(face.tilt / deflection.tilt_of(mesh, 1.0, face.line_load))
    needed = deflection.advised_relief(mesh, load / face.dynamic)
    reliefs, crowning = (
        deflection.reliefs(mesh, needed),
        sum(member.crowning or 0.0 for member in mesh.members),
    )
    if not (modified := any(reliefs) or crowning):
        reliefs, crowning = [needed, needed], deflection.advised_crowning(mesh, face.tilt, face.line_load)
    cases = {
        "Without": loaded_contact(mesh, load / face.dynamic, mismatch, [0.0, 0.0], 0.0),
        "With" if modified else 'With both "auto"': loaded_contact(
            mesh, load / face.dynamic, mismatch, reliefs, crowning
        ),
    }
    names = f"the {mesh.pinion.name} and the {mesh.wheel.name}"
    note = f"With and without tip relief and crowning, at a mismatch of {mismatch:.2g} µm across the face."
    across = tuple(Series(name, _ACROSS * mesh.face_width / 2, loads) for name, (loads, _) in cases.items())
    errors = tuple(Series(name, _TURN, lag) for name, (_, lag) in cases.items())
    plots = {
        "face_load": Plot(
            f"Load across the face of {names}", "From mid-face, mm", "Load, N/mm", across, note
        ),
        "transmission_error": Plot(
            f"Transmission error of {names}", "Turn, pitches", "Lag, µm", errors, note
        ),
    }
    return Findings({"transmission_error": micrometres(np.ptp([*errors[bool(modified)].y]))}, plots=plots)


def loaded_contact(
    mesh: Mesh, line_load: float, mismatch: float, reliefs: list[float], crowning: float
) -> tuple[Values, Values]:
    """The mean load on each slice in N/mm, and through one pitch the wheel's lag in µm.

    `mismatch` is µm across the face; the pinion's and the wheel's `reliefs` and the `crowning` are mm.
    """
    length = float(mesh.contact_ratio)
    rolls = (_TURN[:, None] + _ACROSS * mesh.overlap_ratio / 2) % 1 + np.arange(np.ceil(length))[
        :, None, None
    ]
    ramp = deflection.relief_share(length, mesh.overlap_ratio)
    relieved = reliefs[0] * np.maximum(1 - (length - rolls) / ramp, 0) + reliefs[1] * np.maximum(
        1 - rolls / ramp, 0
    )
    gaps = 1000 * (relieved + crowning * _ACROSS**2) - mismatch * _ACROSS / 2
    stiffness = deflection.single_stiffness(mesh, line_load) * (
        1 - (1 - _AT_TIP) * (2 * rolls / length - 1) ** 2
    )
    springs = np.where(rolls <= max(length, 1), np.maximum(stiffness, 1e-6), 0) / len(_ACROSS)
    force, touching = line_load / np.cos(mesh.working_angle), springs
    for _ in range(20):  # Those that would pull are let go, until none does.
        lag = (force + (touching * gaps).sum((0, 2))) / touching.sum((0, 2))
        before, touching = touching, np.where(gaps < lag[:, None], springs, 0)
        if np.array_equal(before, touching):
            break
    loads = len(_ACROSS) * (touching * (lag[:, None] - gaps)).sum(0)[:-1].mean(0)
    return loads * np.cos(mesh.working_angle), lag
