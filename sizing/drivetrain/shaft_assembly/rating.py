"""Rates a shaft with its bearings, joints and rings, each in the load case that is worst for it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from gearwright.sizing.core.quantities import Quantity, degrees, mm, newtons, radians, rpm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import worst_case
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.duty import AssemblyDuty, Station
from gearwright.sizing.drivetrain.shaft_assembly.given import with_given
from gearwright.sizing.drivetrain.shaft_assembly.holding import assembly_faults, retention
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.drivetrain.shaft_assembly.supports import bearing_ratings, support_loads, thrusts
from gearwright.sizing.elements.bearings.bushes import rate_bush
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.worm.gear import Worm
from gearwright.sizing.elements.joints.hexagons import HexDrive
from gearwright.sizing.elements.shafts.beam import Beam, Load, solve_beam
from gearwright.sizing.elements.shafts.critical import bending_critical_speed, torsional_critical_speed
from gearwright.sizing.elements.shafts.notches import Notch, find_notches
from gearwright.sizing.elements.shafts.profile import Span
from gearwright.sizing.elements.shafts.rating import RatedShaft, ShaftCase, rate_cases, torque_ratio
from gearwright.sizing.elements.splines.involute import Spline

_JOINTS: Mapping[type, str] = {Spline: "spline", HexDrive: "hexagon"}
_BEAM = "Euler–Bernoulli beam"
_FRETTING = "The torque reverses, but keys and splines are rated for its peak alone, not for fretting."
_STIFFER = "Use a thicker shaft or a bearing of larger bore, or bring the supports nearer the loads"
_whirling_speed = lru_cache(maxsize=128)(bending_critical_speed)  # A search meets the same shafts again.


@dataclass(frozen=True)
class RatedAssembly:
    """A shaft's `strengths` in each case, and its worst findings. Mappings are by the names of seats.

    `thrusts` has, for each case, the support that takes its thrust and that force in N.
    `stiffness` has slopes, deflections and any critical speeds. `faults` are of parts that cannot be fitted
    or are not held, and `rubbed` names the bearings whose outer ring a shoulder touches.
    """

    shaft: ShaftAssembly
    duty: AssemblyDuty
    strengths: tuple[RatedShaft, ...]
    thrusts: tuple[tuple[Seat, float], ...]
    stiffness: Findings
    supports: Mapping[str, Findings]
    rings: Mapping[str, Findings]
    faults: Findings
    rubbed: frozenset[str]

    @property
    def shaft_checks(self) -> list[Check]:
        """In every case, all but those of its bearings and bushes. A search needs no more of its findings."""
        joints = (seat.joint_rating for seat in self.shaft.seats)
        others = (self.stiffness, *joints, *self.rings.values(), self.faults)
        strength = [check for each in self.strengths for check in each.checks]
        return strength + [check for each in others for check in each.checks]

    @property
    def shaft_ok(self) -> bool:
        """Whether all of those pass."""
        return all(check.ok for check in self.shaft_checks)

    @property
    def ok(self) -> bool:
        """Whether every check passes."""
        return self.shaft_ok and all(each.ok for each in self.supports.values())

    @cached_property
    def findings(self) -> Findings:
        """Everything, for the report."""
        joints = {
            f"{seat.name}.{_JOINTS.get(type(seat.joint), 'key')}": seat.joint_rating.about(
                "shaft end" if seat.is_end else "seat", seat.name
            )
            for seat in self.shaft.seats
        }
        held = self._named(joints | {f"{name}.ring": ring for name, ring in self.rings.items()})
        strength = _worst([*map(self._with_forces, self.strengths, self.thrusts)])
        kinds = {seat.name: "bush" if seat.bush else "bearing" for seat in self.shaft.supports}
        supports = {f"{name}.{kinds[name]}": own.about("seat", name) for name, own in self.supports.items()}
        return strength + self.stiffness + held + self.faults + self._named(supports)

    def _with_forces(self, rated: RatedShaft, thrust: tuple[Seat, float]) -> Findings:
        """One case's findings. The beam numbers the radial supports alone, and the report all of them."""
        (taker, force), values = thrust, dict(rated.findings.values)
        radial = (seat.name for seat in self.shaft.supports if not seat.axial_only)
        forces = dict(zip(radial, rated.beam.radial_forces, strict=True))
        for seat in self.shaft.supports:
            values[f"{seat.name}.radial_force"] = newtons(forces.get(seat.name, 0.0))
            values[f"{seat.name}.axial_force"] = newtons(abs(force) if seat.name == taker.name else 0.0)
        return replace(rated.findings, values=values)

    def _named(self, sections: Mapping[str, Findings]) -> Findings:
        namesakes = defaultdict(list)
        for name, findings in sections.items():
            namesakes[self.duty.report_names.get(name, name)].append(findings)
        return sum((_worst(alike).under(name) for name, alike in namesakes.items()), Findings())


def rate_assembly(shaft: ShaftAssembly, duty: AssemblyDuty) -> RatedAssembly:
    """All but the critical speeds, which cost more than the rest together."""
    strengths, takers, beams = _rate_strength(shaft, duty)
    supports = defaultdict(list)
    for case in duty.cases:
        for name, rating in bearing_ratings(shaft, duty, case):
            supports[name].append(rating.findings)
        if any(seat.bush for seat in shaft.supports):
            for load in support_loads(shaft, case.times(duty.peak_factor), duty.reversed_thrust):
                if bush := load.seat.bush:
                    supports[load.seat.name].append(rate_bush(bush, abs(load.radial), load.axial, case.speed))
    (rings, unheld), (faults, rubbed) = retention(shaft, duty), assembly_faults(shaft)
    if torque_ratio(duty.service.torque_cycle) < 0 and any(seat.joint for seat in shaft.seats):
        faults += Findings(warnings=(_FRETTING,))
    worst, stiffness = {name: _worst(each) for name, each in supports.items()}, _stiffness(shaft, duty, beams)
    return RatedAssembly(
        shaft, duty, strengths, takers, stiffness, worst, rings, unheld + faults, frozenset(rubbed)
    )


def sparing_reliefs(rated: RatedAssembly, rate: Callable[[Any], RatedAssembly]) -> RatedAssembly:
    """For a shaft that can grow no more: if only its reliefs make it fail, the same with plain fillets."""
    shaft = rated.shaft
    if _is_strong(rated) or not shaft.filleted:
        return rated
    plain = rate(replace(shaft, turned=shaft.filleted, filleted=None))
    return plain if _is_strong(plain) else rated


def _is_strong(rated: RatedAssembly) -> bool:
    return all(check.ok for each in rated.strengths for check in each.checks)


def bent(shaft: ShaftAssembly, loads: Sequence[Load]) -> Beam:
    """The shaft as a beam on its bearings, under those loads."""
    return solve_beam(shaft.profile, shaft.material.elastic_modulus, _load_centers(shaft), loads)


def _rate_strength(
    shaft: ShaftAssembly, duty: AssemblyDuty
) -> tuple[tuple[RatedShaft, ...], tuple[tuple[Seat, float], ...], Sequence[Beam]]:
    """Fatigue, yield and thrust in each case, and the beam under the loads for which it must be stiff."""
    profile = shaft.profile
    found = [*find_notches(shaft.stressed_shape, profile), *_root_notches(shaft, profile)]
    radial = [seat.name for seat in shaft.supports if not seat.axial_only]
    cases, takers = [], []
    for case in duty.cases:
        loads, service = case.times(duty.fatigue_factor), replace(duty.service, revolutions=case.revolutions)
        taker, thrust = next(thrusts(shaft, loads))
        loads += [Load(taker.at, (0.0, 0.0, -thrust))] if taker.axial_only else []
        locating = 0 if taker.axial_only else radial.index(taker.name)
        cases.append(ShaftCase(tuple(loads), service, locating, case.unfactored))
        takers.append((taker, thrust))
    stiff = duty.cases if duty.stiffness_factor != duty.fatigue_factor else ()
    shafts, beams = rate_cases(
        profile,
        shaft.material.across_layers if duty.printed else shaft.material,
        _load_centers(shaft),
        tuple(with_given(found, duty.notches, profile)),
        tuple(cases),
        tuple(tuple(case.times(duty.stiffness_factor)) for case in stiff),
    )
    return shafts, tuple(takers), beams or [each.beam for each in shafts]


def with_critical_speeds(rated: RatedAssembly, *, torsional: bool = True) -> RatedAssembly:
    """The same, with the first natural frequencies held above the duty's least."""
    shaft, stations, least = rated.shaft, rated.duty.stations, rated.duty.min_critical_speed
    profile, warnings = shaft.profile, []
    masses = tuple((station.at, station.mass) for station in stations if station.mass)
    speeds = {"critical_speed": _whirling_speed(profile, shaft.material, _load_centers(shaft), masses)}
    if torsional:
        inertias = [(station.at, station.inertia) for station in stations if station.inertia]
        speeds["torsional_critical_speed"] = torsional_critical_speed(profile, shaft.material, inertias)
    if not all(station.mass and (station.inertia or not torsional) for station in stations):
        warnings.append(
            "The critical speeds are too high if a load has a mass or an inertia that is not given."
        )
    method = "lowest natural frequency of the lumped shaft, on rigid supports"
    checks = tuple(
        Check(name, rpm(speed), least, "min", method, _STIFFER, code="shaft.critical_speed")
        for name, speed in speeds.items()
        if least
    )
    return replace(rated, stiffness=rated.stiffness + Findings(rpm.each(speeds), checks, tuple(warnings)))


def _worst(cases: Sequence[Findings]) -> Findings:
    return worst_case(cases) if cases[1:] else cases[0]


def _load_centers(shaft: ShaftAssembly) -> tuple[float, ...]:
    return tuple(seat.load_center for seat in shaft.supports if not seat.axial_only)


def _root_notches(shaft: ShaftAssembly, profile: Sequence[Span]) -> Iterator[Notch]:
    """The roots of splines and teeth. Their Kt in bending, torsion and tension are estimates.

    The keyway of a hollow end is rated as a keyseat, in the thinnest tube that lies outside it.
    """
    if shaft.hollow and (key := shaft.hollow.key):
        outside = min(seat.diameter for seat in shaft.supports)
        slotted, ends = shaft.hollow.diameter + 2 * key.section.hub_depth, (profile[0].start, profile[-1].end)
        if (relief := shaft.hollow.relief) and (bored := [span for span in profile if span.bore]):
            slotted, ends = relief.diameter, (bored[0].start, bored[-1].end)
            near = (
                s for s in profile if ends[0] - relief.length < s.end and s.start < ends[1] + relief.length
            )
            outside = min(min(span.start_diameter, span.end_diameter) for span in near)
        factor = slotted / outside  # The stress falls towards the axis.
        factors = max(2.14 * factor, 1.0), max(3.0 * factor, 1.0), 2.14
        yield Notch("keyway", *ends, outside, slotted, 0.02 * shaft.hollow.diameter, factors)
    for seat in shaft.seats:
        bore = max(span.bore for span in profile if span.start <= seat.end and span.end >= seat.start)
        if isinstance(spline := seat.joint, Spline):
            place = seat.joint_start, seat.joint_start + spline.length
            yield Notch("spline", *place, spline.root_diameter, bore, 0.2 * spline.module, (2.0, 2.8, 2.0))
        elif seat.teeth and isinstance(gear := seat.teeth.gear, CylindricalGear | Worm):
            factors = (seat.root_factor,) * 3
            yield Notch("teeth", seat.start, seat.end, gear.root_diameter, bore, 0.3 * gear.module, factors)


def _stiffness(shaft: ShaftAssembly, duty: AssemblyDuty, beams: Sequence[Beam]) -> Findings:
    """The greatest slope at each support, and the greatest slope and deflection at each station."""
    rows: list[tuple[str, Quantity, float | None, str]] = []

    def add_slope(station: Station, *places: float) -> None:
        slope = max(beam.slope_at(at) for beam in beams for at in (station.at, *places))
        value = radians(slope) if isinstance(station.max_slope, radians) else degrees(math.degrees(slope))
        rows.append((f"{station.name}.slope", value, station.max_slope, "shaft.slope"))

    for seat in shaft.supports:
        add_slope(Station(seat.name, seat.at, max_slope=seat.max_slope), seat.load_center)
    for station in duty.stations:
        add_slope(station)
        deflection = mm(max(beam.deflection_at(station.at) for beam in beams))
        rows.append((f"{station.name}.deflection", deflection, station.max_deflection, "shaft.deflection"))
    if duty.max_deflection:
        deflection = mm(max(np.abs(beam.deflections).max() for beam in beams))
        rows.append(("max_deflection", deflection, duty.max_deflection, "shaft.deflection"))
    checks: dict[str, Check] = {}
    for section, value, limit, code in rows:
        name = duty.report_names.get(section, section)
        check = Check(name, value, limit or math.inf, "max", _BEAM, _STIFFER, code=code)
        if name not in checks or check.margin < checks[name].margin:
            checks[name] = check
    values = {name: check.value for name, check in checks.items()}
    return Findings(values, tuple(check for check in checks.values() if check.limit < math.inf))
