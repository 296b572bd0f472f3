"""Weighs the rated teeth of one stage as layers of a sheet, and chooses among them. In mm."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gearwright.sizing.core.duty import Load
from gearwright.sizing.drivetrain.stage_type import StageKeys
from gearwright.sizing.elements.bearings.bare_pins import most_rubbing, rubbing
from gearwright.sizing.elements.gears.cylindrical.carrier import PIN_SAFETY
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.joints.dowels import DOWEL_STEEL
from gearwright.sizing.elements.motors.catalogue import Motor, motor_of
from gearwright.sizing.elements.motors.hubs import hub_findings
from gearwright.sizing.elements.reducers.trains import Fixed, TeethSet
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.laminated.bays import CLEAR
from gearwright.sizing.kinds.gearbox.laminated.frame import plate_for, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import DOWELS, MOST_LAYERS, Sheet
from gearwright.sizing.kinds.gearbox.laminated.planet_steps import likely_to_hold
from gearwright.sizing.kinds.gearbox.laminated.shafts import CORNERS, likely_flats
from gearwright.sizing.kinds.gearbox.stage_line import (
    LEAST_MODULE,
    load_factors,
)
from gearwright.sizing.search.ranking import Candidates, filled
from gearwright.sizing.stages.epicyclic.loads import mesh_torques, step_heights
from gearwright.sizing.stages.epicyclic.stage import Planetary
from gearwright.sizing.stages.gear_stage import GearTeethType

_THICKEST = 4.0  # modules, beyond which a beam's taper spoils the teeth
_WIDEST_PRINT = 30.0
_PIN_AND_WALL = 4.5
SURE = 1.01  # The arrays know no bores, and their tips differ by a trace.


class Choice(NamedTuple):
    """A stage with all its sizes. `shortfall` is 0 if it passes. The next shaft must clear its `tip`."""

    keys: StageKeys
    ratio: float
    width: float
    tip: float
    cost: float
    shortfall: float


class Judge:
    """The candidates of a stage behind those `before`, with their faces made up to whole layers."""

    def __init__(
        self,
        design: GearboxDesign,
        sheet: Sheet,
        stage: GearTeethType[Any, Any],
        space: Candidates,
        load: Load,
        before: Sequence[Choice],
        reserve: float,
    ) -> None:
        self.design, self.stage, self.space, self.load, self.before = design, stage, space, load, before
        self.sheet, self.reserve = sheet, reserve
        self.fixed: Fixed = stage.keys.fixed or "ring" if isinstance(stage, Planetary) else "ring"
        self.motor = motor_of(design.motor) if design.motor and not before else None
        self.sizes = {name: each for name, each in space.keys.items() if name != "floating"}
        self.widths = [name for name in self.sizes if name.endswith("face_width")]
        for name in () if stage.keys.face_width else self.widths:
            step = 1.0 if self.sheet.solid else self.sheet.thickness
            self.sizes[name] = (
                np.ceil(np.maximum(self.sizes[name], self.sheet.thickness) / step - 1e-6) * step
            )
        self.module, self.width = self.sizes["module"], self.sizes["face_width"]
        self.first, *_, self.last = (self.module * self.sizes[f"{name}.teeth"] for name in stage.members)
        self.torque = reserve**3 * load.torque * load_factors(design, load)[1]
        hub = np.minimum(self.width, before[-1].width) if before else self.width
        torques = self.torque, self.torque * float(np.median(space.shown["ratio"]))
        self.bores = [CORNERS * likely_flats(design, each, hub, self.sheet.material) for each in torques]

    def best(self, asked: float) -> Choice:
        """The one that takes the least sheet. An error of ratio costs about what it saves."""
        planetary, ratio = isinstance(self.stage, Planetary), self.space.shown["ratio"]
        cost, room, own = self._planetary() if planetary else self._spur()
        reserves = {name: each / (SURE * self.reserve) for name, each in self.space.reserves.items()}
        judged = replace(
            self.space,
            cost=cost * (1 + 3 * np.abs(ratio / asked - 1)),
            reserves=reserves | own | self._on_motor(),
            sound=self.space.sound & room & self._can_be_made(),
        )
        index = judged.best
        tip = (self.last + 3 * self.module) * (not planetary)
        figures = {
            "ratio": ratio,
            "width": self.width,
            "tip": tip,
            "cost": judged.cost,
            "sound": judged.sound,
        }
        found, picked = judged.pick(figures, index), judged.pick(self.sizes, index)
        if self.stage.keys.diametral_pitch:
            del picked["module"]
        lack = max(1 - float(judged.reserve[index]), 0) + (not found.pop("sound"))
        return Choice(filled(self.stage.keys, picked), **found, shortfall=lack)

    def _can_be_made(self) -> Values:
        """Whether there is a rim round each bore, and the teeth and layers suit the beam or the nozzle."""
        sheet, keys, module = self.sheet, self.stage.keys, self.module
        bores = _bore_of(self.motor) or self.bores[0], self.bores[1]
        rims = [bore + 2 * sheet.allowance + np.maximum(5.4 * module, 5) for bore in bores]
        shift = self.sizes.get(f"{next(iter(self.stage.members))}.profile_shift", 0.0)
        finest, widest = max(sheet.thickness / _THICKEST, 1), MOST_LAYERS * sheet.thickness
        if sheet.solid:
            finest, widest = LEAST_MODULE * self.design.printer.nozzle - 1e-9, _WIDEST_PRINT
        return (
            (self.first + (2 * shift - 2.5) * module >= rims[0])
            & (self.last - 2.5 * module >= rims[1])
            & (bool(keys.face_width) | (np.maximum(self.width, self.sizes[self.widths[-1]]) <= widest))
            & (bool(keys.module or keys.diametral_pitch) | (module >= finest))
        )

    def _on_motor(self) -> dict[str, Values]:
        """The reserves of a gear on a motor's shaft, which must reach through it."""
        if not (motor := self.motor):
            return {}
        joint = hub_findings(motor, self.torque, 1.0, self.sheet.material, self.design.rating.min_key_safety)
        thickness = self.sheet.thickness
        reach = motor.shaft_length - 2 * thickness - under_motor(motor) - 1
        reach -= thickness * (self.fixed == "carrier")
        if self.widths[
            1:
        ]:  # So wide a stage may need a thicker plate, and a Wolfrom's keeper lies under that.
            across = self.module * (self.sizes["sun.teeth"] + 2 * self.sizes["planet.teeth"]) + 30
            plate = plate_for(across, self.sheet.material)
            reach = reach - thickness * (np.ceil(plate / thickness) - 1)
            reach -= max(thickness - under_motor(motor), 0) * ("ring_2" in self.stage.members)
        return {
            "hub": min(each.value / each.limit for each in joint.checks) * self.width,
            "reach": np.minimum(motor.flat_length or math.inf, reach / self.reserve) / self.width,
        }

    def _planetary(self) -> tuple[Values, Values, dict[str, Values]]:
        """Its cost, whether it has room, and its own reserves."""
        if self.widths[1:]:
            return self._stepped()
        load, sun, ring, width = self.load, self.first, self.last, self.width
        planet, count = self.module * self.sizes["planet.teeth"], self.sizes["planet.count"]
        highest = load.torque * max(step.torque for step in load.steps)
        force = 4000 * highest * self.space.shown["sharing"] / (count * sun)
        spin = (
            load.speed
            * load.top_speed
            * sun
            / planet
            * (1.0 if self.fixed == "carrier" else ring / (sun + ring))
        )
        pins = most_rubbing(self.sheet.material) / rubbing(force, spin, width) / self.reserve
        # The carrier needs a wall between its pins and its bar.
        room = (sun + planet) / 2 >= self.bores[1] / 2 + _PIN_AND_WALL
        return (ring + 22) ** 2 * (width + 5 * self.sheet.thickness), room, {"pins": pins}

    def _stepped(self) -> tuple[Values, Values, dict[str, Values]]:
        """Likewise. Its pins, and the dowels round them, must have room in the smaller step."""
        load, sheet, module, count = self.load, self.sheet, self.module, self.sizes["planet.count"]
        teeth = TeethSet.of({name: self.sizes[f"{name}.teeth"] for name in self.stage.members}, self.fixed)
        widths = {"planet": self.width, "planet_2": self.sizes[self.widths[-1]]}
        heights, made_of = step_heights(widths, sheet.thickness), sheet.material
        span, highest = heights["planet"] + self.width, max(step.torque for step in load.steps)
        force = moment = own = 0.0
        for index, names in enumerate(teeth.meshes.values()):
            step, central = names if index else names[::-1]
            own = 2000 * np.sign(teeth.torques()[index]) * mesh_torques(teeth)[index] * highest * load.torque
            own = own * self.space.shown["sharing"] / count / (module * teeth.counts[central])
            across, height = own + 0.4j * np.abs(own) * (-1 if index else 1), heights[step] + widths[step] / 2
            force, moment = (
                force + across,
                moment + across * (span - height if self.fixed == "carrier" else height),
            )
        peak, pin = self.torque / load.torque / highest / self.reserve**2, np.array(np.inf)
        least = CREEP_SAFETY if made_of.family == "plastic" else PIN_SAFETY
        for size in reversed(DOWELS):  # Each is seated 2.2 diameters deep, and sold up to 10 long.
            pressure = peak * (4 * np.abs(force) + 6 * np.abs(moment) / (2.2 * size)) / (2.2 * size**2)
            long_enough = span + sheet.thickness + 2.2 * size + 1 <= min(10 * size, 100)
            stiff = least * peak * np.abs(moment) / (0.098 * size**3) <= DOWEL_STEEL.yield_strength
            pin = np.where((least * pressure <= made_of.yield_strength) & long_enough & stiff, size, pin)
        within = module * (np.minimum(teeth.planet, teeth.counts["planet_2"]) / 2 - 4)
        twist = peak * np.abs(own) * module * teeth.counts["planet_2"] / 2
        room = likely_to_hold(twist, within, pin + 0.1, (self.width, widths["planet_2"]), sheet)
        circle = module * (teeth.sun + teeth.planet)
        room = room & (circle - module * (teeth.counts["planet_2"] + 3) - 5 >= self.bores[0])
        room = room & ((teeth.output != "carrier") | (circle - pin >= self.bores[1] + 2 * _PIN_AND_WALL))
        on_pin = np.abs(force) + 3 * np.abs(moment / span - force / 2)
        spin = load.speed * load.top_speed * np.abs(teeth.spin)
        pins = most_rubbing(made_of) / rubbing(on_pin, spin, span) / self.reserve
        across = np.maximum(circle + module * teeth.planet, self.last + 14 * (teeth.output != "carrier"))
        plates = (5 + 4 * (teeth.ring_2 is not None)) * sheet.thickness
        cost = (across + 22) ** 2 * (span + plates) / np.clip(self.space.efficiency, 0.05, 1)
        return cost, room, {"pins": pins}

    def _spur(self) -> tuple[Values, Values, dict[str, Values]]:
        """Likewise."""
        pinion, wheel, motor = self.first, self.last, self.motor
        distance, seats = (pinion + wheel) / 2, [bore + 16 for bore in self.bores]
        room = distance >= ((motor.widest if motor else seats[0]) + seats[1]) / 2 + 2
        if self.before:
            room = room & (distance >= self.before[-1].tip / 2 + (self.bores[1] + 8) / 2 + CLEAR)
        plates = 3 * self.sheet.thickness * (distance + 30) * (wheel + 30)
        own = {"motor": motor.radial_force * pinion / (2150 * self.torque)} if motor else {}
        return (pinion**2 + wheel**2) * self.width + plates, room, own


def _bore_of(motor: Motor | None) -> float:
    """Round its shaft and any key."""
    return motor.shaft_diameter + (2 * motor.key.hub_depth if motor.key else 0.0) if motor else 0.0
