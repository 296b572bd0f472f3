"""The stage type `cycloidal`."""

from dataclasses import replace
from typing import Literal

from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import shortfall
from gearwright.sizing.drivetrain.coaxial import CoaxialStage
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.estimates import Aim, Bulk
from gearwright.sizing.drivetrain.stage import Mesh, Stage
from gearwright.sizing.drivetrain.stage_type import Choice, Demand, RatioRange, ShaftEnd, StageKeys, StageType
from gearwright.sizing.elements.gears.cylindrical.keys import GEAR_STEEL
from gearwright.sizing.elements.oil import Oil
from gearwright.sizing.stages.coaxial_stage import carrier_metal, likely_temperature, round_bulk, stays_cool
from gearwright.sizing.stages.cycloidal.core import cycloidal_core
from gearwright.sizing.stages.cycloidal.design import CycloidKeys
from gearwright.sizing.stages.cycloidal.sizing import Cycloid, Surroundings, size_cycloid

_LOBES = (5, 150)
_GROWTHS = (1.0, 1.3, 1.7, 2.2, 3.0)  # by which it is given more room, to shed its heat


class CycloidalKeys(StageKeys, CycloidKeys):
    """The keys of a cycloidal stage."""

    ring_pins: Literal["steel", "printed"] | None = None
    """In a printed reducer: dowels in grooves, or ribs of the ring itself. The lighter when left out."""


class Cycloidal(StageType[CycloidalKeys]):
    """Discs on an eccentric roll in a fixed ring of pins, and turn the output back by a lobe a turn."""

    keys_model = CycloidalKeys
    ratios = RatioRange(8, 25, 100)
    site = "coaxial"
    unused_keys = ("speed", "loose", "direction", "center_distance")

    @property
    def takes_gear_material(self) -> bool:
        return not (self.keys.disc and self.keys.disc.material)

    @property
    def held_ratio(self) -> float | None:
        return self.keys.lobes

    @property
    def is_given(self) -> bool:
        return bool(self.keys.lobes and self.keys.pin_circle)

    def _sized(self, keys: CycloidalKeys, duty: Duty, room: float = 1.0, oil: Oil | None = None) -> Cycloid:
        shared = self.shared
        if keys.ring_pins == "printed":
            raise DesignError("ring_pins", "only a printed reducer's ring has its own", "Leave it out")
        disc = material((keys.disc and keys.disc.material) or shared.gear_material or GEAR_STEEL)
        around = Surroundings(
            disc,
            carrier_metal(shared),
            shared.rating,
            replace(shared.lubrication, oil=oil) if oil else shared.lubrication,
            shared.min_safety,
            shared.print_allowance,
        )
        return size_cycloid(keys.own_keys, duty_load(duty), replace(around, motor=shared.motor, room=room))

    def choose(self, demand: Demand, before: tuple[Choice, ...], aim: Aim) -> Choice:
        lobes = self.keys.lobes or min(max(round(demand.ratio), _LOBES[0]), _LOBES[1])
        keys, duty = (
            self.keys.model_copy(update={"lobes": lobes}),
            duty_at(self.shared.duty, *max(demand.loads)),
        )

        def sized(room: float, oil: Oil | None = None) -> tuple[Cycloid, Bulk, float]:
            own = self._sized(keys, duty, room, oil)
            across = own.disc.pin_circle + 2 * own.disc.pin_diameter
            sizes = across, own.stack + own.plate + 5, own.bearings[0].bearing.bore
            bulk = round_bulk(*sizes, lobes, demand, self.shared.shaft_factor)
            return own, bulk, keys.efficiency or own.efficiency

        for room in (growth * aim.room for growth in _GROWTHS):
            drive, bulk, efficiency = sized(room)
            if keys.pin_circle or stays_cool(bulk, efficiency, demand, self.shared, aim):
                break
        # Its bearings are held from here on, so they must last in oil as thin as its own heat makes it.
        oil = self.shared.lubrication.oil
        if (warmth := likely_temperature(bulk, efficiency, demand, self.shared)) > oil.temperature:
            drive, bulk, efficiency = sized(room, replace(oil, temperature=warmth))
        missed = not self.keys.lobes and round(abs(lobes / demand.ratio - 1), 12) > demand.tolerance
        summary = f"cycloidal {lobes} lobes Ø{drive.disc.pin_circle:g}"
        lack = shortfall(drive.findings) + missed
        return Choice(
            keys.model_copy(update=dict(drive.keys)),
            demand.link,
            lobes,
            efficiency,
            bulk,
            0.0,
            lack,
            1,
            summary,
        )

    def size(self, demand: Demand, end: ShaftEnd) -> Stage:
        drive = self._sized(self.keys, duty_at(self.shared.duty, *max(demand.loads)))
        mesh = Mesh(turns=-1 / drive.disc.teeth, efficiency=self.keys.efficiency or drive.efficiency)
        return CoaxialStage(
            demand.link, (mesh,), (), drive, cycloidal_core(drive, f"-{demand.link.gear_number}")
        )

    def rate(self, stage: Stage, duty: Duty) -> Findings:
        return self._sized(self.resolved(stage), duty).findings

    def resolved(self, stage: Stage) -> CycloidalKeys:
        assert isinstance(stage.record, Cycloid)
        return self.keys.model_copy(update=dict(stage.record.keys))
