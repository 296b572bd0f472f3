"""Stouter shafts for gears that fail only because the lightest shafts bend."""

from contextlib import suppress
from functools import partial

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Sized
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import shaft_keys
from gearwright.sizing.kinds.gearbox.given import TEETH, Record, alignments_in, size_given_gearbox
from gearwright.sizing.search.side_by_side import first_found

_LONGER_LIVES = (4, 16, 64)  # Each asks about a size more of the bearings, and so of their shafts.
_MOST_LACK = 0.2  # of a safety, beyond which no shaft will make it up


def size_held_gears(design: GearboxDesign) -> Sized[Record]:
    """On the lightest shafts, or on stouter ones if the teeth pass only on those."""
    lightest = size_given_gearbox(design)
    return (is_near_miss(lightest) and on_stouter_shafts(design, lightest)) or lightest


def is_near_miss(sized: Sized[Record]) -> bool:
    """Whether only its teeth fail, and by so little that its shafts' bending may be the cause."""
    failing = [check for check in sized.findings.checks if not check.ok]
    narrowly = failing and all(check.code in TEETH and check.margin > -_MOST_LACK for check in failing)
    return bool(narrowly and alignments_in(sized.record))


def on_stouter_shafts(design: GearboxDesign, lightest: Sized[Record]) -> Sized[Record] | None:
    """The same gears on the bearings of a longer life, if they pass there."""
    assert isinstance(lightest.resolved, GearboxDesign)
    tables = [shaft_keys(design, number) for number, _ in enumerate(lightest.resolved.shafts or (), 1)]
    if all(keys.bearing for keys in tables):
        return None

    def for_life(factor: int) -> Sized[Record] | None:
        duty = design.duty.model_copy(update={"life": factor * design.duty.life})
        with suppress(DesignError):
            lasting = size_given_gearbox(design.model_copy(update={"duty": duty})).resolved
            assert isinstance(lasting, GearboxDesign)
            found = (shaft_keys(lasting, number) for number, _ in enumerate(tables, 1))
            shafts = tuple(
                keys.model_copy(update={"bearing": own.bearing, "second_bearing": own.second_bearing})
                for keys, own in zip(tables, found, strict=True)
            )
            if (stouter := size_given_gearbox(design.model_copy(update={"shafts": shafts}))).findings.ok:
                return stouter
        return None

    likeliest, *others = (partial(for_life, factor) for factor in _LONGER_LIVES)
    return likeliest() or first_found(others)
