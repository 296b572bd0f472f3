"""Chooses how a gear is held on its shaft, and how long its hub must be. In mm and N·m."""

import math
from dataclasses import replace

from gearwright.sizing.drivetrain.shaft_assembly.hubs import JointDuty, rate_joint, spline_over
from gearwright.sizing.drivetrain.shaft_assembly.seats import SPLINE_RECESS, next_diameter
from gearwright.sizing.drivetrain.stage import Stage
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.kinds.gearbox.duties import ShaftDuty
from gearwright.sizing.kinds.gearbox.mounts import (
    Hold,
    Mount,
    hub_length,
    is_small,
    mounted,
    rim_over_key,
    rim_over_spline,
)
from gearwright.sizing.parts.process.toothed import SHAPER_RUN_OUT, cutter_run_out, hob_diameter

SPLINE_NECK = SHAPER_RUN_OUT + 0.5  # between the teeth of a hub's spline and its shoulder


def gear_mount(stage: Stage, place: int, duty: ShaftDuty, bearing: Bearing, *, overhung: bool) -> Mount:
    """A stage's gear about its own height 0, on a shaft with that bearing.

    A small gear is cut on its shaft, unless its cutter would strike that. It is then keyed, or splined
    where a keyway would leave it no rim.
    """
    if duty.pinions:
        return mounted(stage, place, "keyed", 0.0)
    wheel, body = stage.wheels[place], stage.wheels[place].body
    seat = bearing.bore if overhung else next_diameter(bearing.bore)
    links = [other.link for other in duty.train.stages if duty.number in other.link.shafts]
    stacked = next_diameter(seat) if len(links) > 2 else seat
    splined = not overhung and (duty.keys.hubs or duty.keys.end) == "spline"
    hold: Hold = "splined" if splined and body.cut_on_shaft is None else "keyed"
    if stage.link.loose_shaft == duty.number:
        return mounted(stage, place, "loose", 0.0)
    apart = duty.process in ("print", "laser") and rim_over_key(body, stacked) >= body.rim / 2
    if not (apart or any(link.loose_shaft == duty.number for link in links)) and is_small(body, stacked):
        if overhung or body.cutter_clears(math.ceil(bearing.shaft_shoulder)):
            hold = "cut"
        elif rim_over_key(body, stacked) < body.rim:
            hold = "splined" if rim_over_spline(body, spline_over(bearing.bore)) >= body.rim else "cut"
    if hold == "cut":
        return _with_run_out(mounted(stage, place, hold, 0.0), bearing, stacked if links[1:] else 0.0)
    torque = duty.peak_torque(stage.link.number, place)
    if hold == "keyed":
        length = hub_length(seat, torque, (duty.material, wheel.material), duty.min_key_safety)
    else:
        length = _spline_length(
            bearing.bore, JointDuty(torque, duty.material, wheel.material, duty.min_key_safety)
        )
    mount = mounted(stage, place, hold, length)
    return _flat_on_one_side(mount) if duty.process == "print" else mount


def _flat_on_one_side(mount: Mount) -> Mount:
    """With all of a hub that stands out of both faces below them, so that the gear can lie on a bed."""
    proud = mount.end - mount.base - mount.gear.face_width
    if mount.form.has_own_hub or proud <= 0 or mount.start >= mount.base:
        return mount
    return replace(mount, start=round(mount.start - proud, 9), end=round(mount.end - proud, 9))


def _spline_length(bore: float, joint: JointDuty) -> float:
    """Of the hub. The gear is clamped by its faces, so its teeth need only be 0.3 diameters long."""
    spline = spline_over(bore)
    lengths = range(math.ceil(0.3 * spline.major_diameter), math.ceil(1.5 * spline.major_diameter))
    length = next((n for n in lengths if rate_joint(replace(spline, length=n), joint).ok), lengths[-1])
    return float(math.ceil(length + SPLINE_NECK + SPLINE_RECESS))


def _with_run_out(mount: Mount, bearing: Bearing, hub_seat: float) -> Mount:
    """The gear with necks in which its hob clears the bearing's shoulder, and the collar of any hub."""
    body = mount.body
    height = (max(math.ceil(bearing.shaft_shoulder), 1.15 * hub_seat + 3) - body.least_root) / 2
    if height <= 0 or not body.hobbed:
        return mount
    swivel = math.sin(getattr(mount.gear, "helix", 0.0)) * math.sqrt(height * (body.least_root + height))
    length = float(math.ceil(cutter_run_out(height, hob_diameter(mount.gear.module)) + abs(swivel) + 1))
    return replace(mount, run_out=max(mount.run_out, length), hob_room=length)
