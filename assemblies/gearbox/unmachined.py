"""A gearbox that is printed, or stacked from flat plates."""

from gearwright.assemblies.cores import loose_instances
from gearwright.assemblies.gearbox.printed import assemble_printed
from gearwright.assemblies.machine import Engagement, Machine
from gearwright.sizing.kinds.gearbox.printed.sizing import PrintedReducer
from gearwright.sizing.kinds.gearbox.unmachined import Unmachined


def assemble_unmachined(record: Unmachined) -> Machine:
    """Every part in its place. A laminated gearbox has placed its own."""
    if isinstance(record, PrintedReducer):
        return assemble_printed(record)
    engagements = tuple(Engagement(*each) for each in record.contacts)
    instances = tuple(loose_instances(record.pieces, 0.0, 1.0, {}))
    return Machine(instances, engagements, record.steps, chains=record.chains)
