"""The forces on a shaft's supports, and the ratings of its bearings and bushes. In mm, N and rpm."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from gearwright.sizing.core.duty import STEADY, turning_speed
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.duty import AssemblyDuty, LoadCase
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.elements.bearings.life import (
    BearingDuty,
    BearingRating,
    bearing_rating,
    paired_axial_forces,
)
from gearwright.sizing.elements.shafts.beam import Load, solve_beam
from gearwright.sizing.elements.shafts.profile import shaft_profile


@dataclass(frozen=True)
class SupportLoad:
    """What a shaft puts on one support: a radial force as x + iy, and the size of an axial one."""

    seat: Seat
    radial: complex
    axial: float


def support_loads(
    shaft: ShaftAssembly, loads: Sequence[Load], reversed_thrust: float = 0.0
) -> list[SupportLoad]:
    """For each support in its order. The axial forces include what an opposed pair induces."""
    radial, pair = _radial_forces(shaft, loads), [seat for seat in shaft.seats if seat.paired]
    axial = {seat.name: seat.thrust for seat in shaft.supports}
    for taker, thrust in thrusts(shaft, loads, reversed_thrust):
        shares = {taker.name: abs(thrust)}
        if pair:
            first, second = pair
            assert first.bearing and second.bearing
            loading = (abs(radial[first.name]), abs(radial[second.name])), thrust if taker.paired else 0.0
            shares[first.name], shares[second.name] = paired_axial_forces(
                first.bearing, second.bearing, *loading
            )
        axial |= {name: max(force, axial[name]) for name, force in shares.items()}
    return [SupportLoad(seat, radial.get(seat.name, 0j), axial[seat.name]) for seat in shaft.supports]


def thrusts(
    shaft: ShaftAssembly, loads: Sequence[Load], reversed_share: float = 0.0
) -> Iterator[tuple[Seat, float]]:
    """The support that takes the loads' net thrust, with that thrust; then those of its reverse, if any."""
    thrust = sum(load.force[2] for load in loads)
    yield _locating(shaft, thrust, is_reversed=False), thrust
    if reversed_share:
        yield _locating(shaft, -thrust, is_reversed=True), -reversed_share * thrust


def bearing_ratings(
    shaft: ShaftAssembly, duty: AssemblyDuty, case: LoadCase, only: Collection[str] = ()
) -> Iterator[tuple[str, BearingRating]]:
    """Life, static safety and speed in one case, by seat: of each rolling bearing, or `only` those named."""
    levels = duty.service.levels
    life = round(case.revolutions / (60 * case.speed * turning_speed(levels)), 9) if case.speed else 0.0
    limits = duty.min_static_safety, duty.service.peak_factor, duty.bearing_reliability
    highest = support_loads(shaft, case.times(duty.fatigue_factor), duty.reversed_thrust)
    idling = highest if levels == STEADY else support_loads(shaft, case.times(0.0), duty.reversed_thrust)
    for load, idle in zip(highest, idling, strict=True):
        if (bearing := load.seat.bearing) and (not only or load.seat.name in only):
            loading = BearingDuty(
                *(abs(load.radial), load.axial, case.speed, life, *limits, load.seat.bearing_factors),
                top_speed=duty.top_speed,
                levels=levels,
                idle_forces=(abs(idle.radial), idle.axial),
                lubrication=duty.lubrication,
            )
            yield load.seat.name, bearing_rating(bearing, loading)


def _radial_forces(shaft: ShaftAssembly, loads: Sequence[Load]) -> dict[str, complex]:
    """By statics on two supports. On more, the shaft's stiffness shares them out."""
    centers = {seat.name: seat.load_center for seat in shaft.supports if not seat.axial_only}
    if len(centers) > 2:
        beam = solve_beam(
            shaft_profile(shaft.shape), shaft.material.elastic_modulus, list(centers.values()), loads
        )
        return {name: -complex(*force[:2]) for name, force in zip(centers, beam.reactions, strict=True)}
    first, second = centers.values()
    moment = sum(
        complex(*load.force[:2]) * (load.at - first) - 1000j * complex(*load.couple) for load in loads
    )
    on_second = moment / (second - first)
    on_first = sum(complex(*load.force[:2]) for load in loads) - on_second
    return dict(zip(centers, (on_first, on_second), strict=True))


def _locating(shaft: ShaftAssembly, thrust: float, *, is_reversed: bool) -> Seat:
    """A thrust bearing, one of a pair or the one named; else a support whose part is held that way."""
    held = {stop.seat.name for stop in shaft.stops if stop.side * thrust < 0}
    washers = [seat for seat in shaft.supports if seat.axial_only]
    if facing := [seat for seat in washers if seat.name in held]:
        return facing[0]
    # On given steps the first takes the thrust and a second its reverse. On found ones, the first then fails.
    if washers and thrust and not is_reversed:
        return washers[0]
    if washers[1:] and not shaft.stops:
        return washers[1]
    if pair := [seat for seat in shaft.seats if seat.paired]:
        return pair[thrust > 0]
    return min(
        (seat for seat in shaft.supports if not seat.axial_only),
        key=lambda seat: (
            not seat.locating,
            bool(seat.bearing and seat.bearing.radial_only),
            seat.name not in held,
        ),
    )
