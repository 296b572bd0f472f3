"""What the types of stage in a round casing share: how their candidates are weighed. In mm and kg."""

import math
from dataclasses import replace

import numpy as np

from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM, duty_load
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.drivetrain.estimates import Aim, Bulk, Disc, cost_of
from gearwright.sizing.drivetrain.stage_type import Demand, SharedKeys
from gearwright.sizing.elements.gears.rating.mesh import Values

CARRIER_STEEL = "AISI 1045"
_RIM = 14.0  # that screws and walls add to a diameter
_OTHER_LOSSES = 1.3  # times a stage's own, with those of bearings and seals
_ENDS = 60.0  # that bearings add to a length


def carrier_metal(shared: SharedKeys) -> Material:
    """Of carriers and the like, which are as the shafts are."""
    return material(shared.shaft_material or CARRIER_STEEL)


def round_bulk(
    diameter: Values, length: Values, driver: Values, ratio: Values, demand: Demand, factor: float
) -> Bulk:
    """Of a stage whose inside is so large, with a sun or an eccentric of the diameter `driver`."""
    torque = factor * demand.shaft_torque
    first = Disc(driver, driver, driver, torque, 0)
    return Bulk(
        first, Disc(diameter, diameter, diameter, torque * ratio, 0), ratio, 0, length, length, demand.turns
    )


def casing_mass(diameter: Values, length: Values) -> Values:
    """Roughly that of the aluminium round such an inside."""
    outside = diameter + _RIM
    return 2.7e-6 * math.pi * outside * (outside / 4 * 8 + _RIM / 2 * (length + 10))


def crowding(bulk: Bulk, aim: Aim) -> Values:
    """What multiplies the cost of a candidate that outgrows the aim's sides."""
    return cost_of([bulk], aim) / cost_of([bulk], replace(aim, sides=None)) if aim.sides else 1.0


def stays_cool(bulk: Bulk, efficiency: Values, demand: Demand, shared: SharedKeys, aim: Aim) -> Values:
    """Whether its share of the casing is large enough to shed its loss."""
    return aim.room * shared.cooling_area * _loss_per_area(bulk, efficiency, demand, shared) <= 1


def likely_temperature(bulk: Bulk, efficiency: float, demand: Demand, shared: SharedKeys) -> float:
    """Of its oil, in °C: that which is held, or else roughly what its loss leads to."""
    if not (own := shared.warming):
        return shared.lubrication.oil.temperature
    share = _OTHER_LOSSES * own.area * max(float(_loss_per_area(bulk, efficiency, demand, shared)), 1e-9)
    return own.ambient + (own.hottest - own.ambient) * min(share, 1.0)


def _loss_per_area(bulk: Bulk, efficiency: Values, demand: Demand, shared: SharedKeys) -> Values:
    """Its mean loss over its share of the casing, in kW/m²."""
    power = max(torque * speed for torque, speed in demand.loads) * KILOWATTS_PER_NEWTON_METRE_RPM
    load = duty_load(shared.duty)
    diameter = bulk.driven.tip + _RIM
    area = np.pi * diameter * (diameter / 2 + bulk.width + _ENDS / 2) / 1e6
    return power * load.mean_power / load.power * (1 - efficiency) / area
