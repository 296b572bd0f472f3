"""Which gearboxes are built as printed reducers or of flat plates, in place of machined parts."""

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Sized
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.laminated.search import is_laminated
from gearwright.sizing.kinds.gearbox.laminated.sizing import Laminated, size_laminated
from gearwright.sizing.kinds.gearbox.printed.sizing import PrintedReducer, size_printed_reducer
from gearwright.sizing.kinds.gearbox.printed.stages import has_offset, is_printed_reducer
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.stages.table import AnyStageKeys

Unmachined = PrintedReducer | Laminated


def size_unmachined(design: GearboxDesign) -> Sized[Unmachined] | None:
    """None if the design is to be laid out as a machined gearbox is, whatever its parts are made by."""
    laminated = is_laminated(design)
    for key in (key for key in ("sheet", "kerf") if getattr(design, key)):
        if not laminated or design.process != "laser":
            cause = (
                'only a line of spur, epicyclic or cycloidal stages with process = "laser" is all of sheet'
            )
            raise DesignError(key, cause, "Leave it out")
    # A shaft's table that names its bar or its flanged bearing keeps a spur stage between flat plates.
    on_bar = laminated and any(keys.material or keys.bearing for keys in design.shafts or ())
    if is_printed_reducer(design) and not (on_bar and has_offset(design)):
        return size_printed_reducer(design)
    if not laminated:
        return None
    flat = size_laminated(design)
    # Printed spur gears may still pass on turned shafts, which can be thicker, and fold into less room.
    stages, _ = stages_of(design, design.stages or [AnyStageKeys()])
    kept = flat.findings.ok or design.process == "laser" or any(each.site == "coaxial" for each in stages)
    return flat if kept else None
