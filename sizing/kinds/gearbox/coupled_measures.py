"""The backlash, the stiffness and the torque to back-drive of coupled units, at their output."""

from collections.abc import Iterator, Sequence

from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM
from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.coaxial import Measures
from gearwright.sizing.drivetrain.losses import seal_loss
from gearwright.sizing.drivetrain.measures import twist, wall_measures
from gearwright.sizing.elements.bearings.friction import viscous_torque
from gearwright.sizing.kinds.gearbox.coaxial_layout import CoaxialLayout
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.unit import Gearbox


def coupled_findings(units: Sequence[Gearbox]) -> Findings:
    """With the selected speed engaged. The sleeves and their keys count as rigid."""
    whole = Measures.of_shaft(0.0, 0.0)
    for own, ratio in (each for unit in units for each in _links(unit)):
        whole = own.behind(whole, ratio)
    return whole.of_train


def _links(unit: Gearbox) -> Iterator[tuple[Measures, float]]:
    """What the power passes through, in order, with the ratio of each."""
    train, shafts = unit.train, {shaft.number: shaft for shaft in unit.shafts}
    first = train.inputs[0]
    if isinstance(unit.layout, CoaxialLayout):
        yield unit.layout.measures, abs(train.turns(first) / train.turns(train.outputs[0]))
        return
    if first in shafts:
        yield _of_shaft(shafts[first]), 1.0
    for stage in train.stages:
        link, ratio = stage.link, 1 / abs(stage.turns)
        if abs(abs(train.turns(link.driver) / train.turns(link.driven)) / ratio - 1) < 1e-9:
            driver = train.runs[0].shafts[link.driver]
            yield wall_measures(stage, abs(driver.speed)).idling(abs(driver.torque), ratio), ratio
            yield _of_shaft(shafts[link.driven]), 1.0


def _of_shaft(shaft: GearShaft) -> Measures:
    """Between the furthest of its gears and ends, each of which has a seal."""
    places = [*(mount.at for mount in shaft.mounts), *(end.at for end in shaft.ends)]
    seals = len(shaft.ends) * seal_loss(shaft.bearing.bore, 1) / KILOWATTS_PER_NEWTON_METRE_RPM
    drag = seals + sum(viscous_torque(each, 0, 0) for each in shaft.bearings)
    return Measures.of_shaft(twist(shaft.shape, shaft.material, min(places), max(places)), drag)
