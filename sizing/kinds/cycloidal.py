"""Kind `cycloidal`: the discs, eccentric, ring of pins and output of one drive, for a housing of your own."""

from typing import Literal

from pydantic import Field

from gearwright.sizing.core.design import Design
from gearwright.sizing.core.duty import Duty, duty_load, with_output
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import MaterialChoice, material
from gearwright.sizing.core.results import Sized
from gearwright.sizing.core.selection import ratio_findings
from gearwright.sizing.core.units import Factor, Gap
from gearwright.sizing.elements.bearings.lubrication import Lubrication
from gearwright.sizing.elements.gears.cylindrical.keys import GEAR_STEEL
from gearwright.sizing.elements.gears.rating.settings import Service
from gearwright.sizing.elements.oil import Oil
from gearwright.sizing.stages.coaxial_stage import CARRIER_STEEL
from gearwright.sizing.stages.cycloidal.design import CycloidKeys
from gearwright.sizing.stages.cycloidal.sizing import Cycloid, Surroundings, size_cycloid

_GREASE = Lubrication(Oil(220, 50), "clean", grease=True)
_SAFETY = 1.5


class CycloidalDesign(Design, CycloidKeys):
    """One cycloidal drive without its housing."""

    kind: Literal["cycloidal"] = "cycloidal"
    ratio: Factor | None = None
    """Input speed over output speed, for finding the lobes."""
    ratio_tolerance: Factor = 0.02
    """The fraction by which the ratio found may differ from `ratio`."""
    material: MaterialChoice | None = None
    """Of the ring and the output, and of discs that name none. AISI 1045 and AISI 4140 when left out."""
    print_allowance: Gap = 0.0
    """Taken off the lobes and each wall of a bore, for 3D printing."""
    duty: Duty | None = None
    """At the input. Without it the drive is built but not rated."""
    rating: Service = Field(default_factory=Service)


def size(design: CycloidalDesign) -> Sized[Cycloid]:
    """The drive and, with a duty, its rating and what its output gives."""
    lobes = design.lobes or round(design.ratio or 0)
    if not 5 <= lobes <= 150:
        key, cause = ("ratio", "a disc has 5 to 150 lobes") if design.ratio else ("lobes", "missing")
        raise DesignError(key, cause, "Give lobes, or a ratio in that range")
    if not (design.duty or design.pin_circle):
        raise DesignError("pin_circle", "missing", "Give it, or a [duty] to find it from")
    disc = material((design.disc and design.disc.material) or design.material or GEAR_STEEL)
    frame = material(design.material or CARRIER_STEEL)
    around = Surroundings(disc, frame, design.rating, _GREASE, _SAFETY, design.print_allowance)
    drive = size_cycloid(
        design.own_keys.model_copy(update={"lobes": lobes}), design.duty and duty_load(design.duty), around
    )
    findings = drive.findings + ratio_findings(
        lobes, design.ratio, design.ratio_tolerance, "Use a whole ratio"
    )
    return with_output(
        Sized(design.model_copy(update=dict(drive.keys)), drive, findings),
        design.duty,
        lobes,
        drive.efficiency,
    )
