"""The stage types `planetary`, `stepped-planetary` and `wolfrom`. Their teeth are straight."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar

import numpy as np

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.duty import Duty
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import shortfall
from gearwright.sizing.drivetrain.coaxial import CoaxialStage
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.estimates import Aim, Bulk
from gearwright.sizing.drivetrain.proportions import least_root_diameter
from gearwright.sizing.drivetrain.stage import Link, Mesh, Stage
from gearwright.sizing.drivetrain.stage_type import Choice, Demand, RatioRange
from gearwright.sizing.elements.gears.play import OVERHANG
from gearwright.sizing.elements.motors.hubs import rim_on, takes_gear
from gearwright.sizing.elements.reducers.bearings import PLAIN, inner_bearings
from gearwright.sizing.elements.reducers.carrier import Carrier, best_carrier, rolling_carriers
from gearwright.sizing.elements.reducers.trains import TeethSet
from gearwright.sizing.search.ranking import Candidates, filled
from gearwright.sizing.stages.coaxial_stage import carrier_metal, crowding, round_bulk, stays_cool
from gearwright.sizing.stages.epicyclic.core import epicyclic_core
from gearwright.sizing.stages.epicyclic.design import (
    EpicyclicDesign,
    PlanetaryKeys,
    Setting,
    StagePlanet,
    SteppedKeys,
    WolfromKeys,
)
from gearwright.sizing.stages.epicyclic.search import Space
from gearwright.sizing.stages.epicyclic.sizing import Epicyclic, size_epicyclic
from gearwright.sizing.stages.gear_stage import GearTeethType, StageGear

_PRINTED_OVERHANG = 0.3  # more, for a printer's errors in the lengths of the casing
_COUNTS = (3, 4, 5)
_TILTS = (0.25, 0.6, 1.5)  # mrad for which candidates are rated in turn, until their carriers keep within it
_SURE = 1.003  # the arrays' tips and backlash differ by a trace from those of the finished gears
_SLIGHT_LACK = 0.025  # of a candidate that its arrays pass, but for its bearings or its heat
_FIRST_LOOK = 24  # sets of teeth
_LEAST_PLASTIC_MODULE = 1.0  # mm, that a printer still draws
_BAND, _IN_BAND, _MOST_TRIED, _MOST_SIZED = 1.015, 4, 240, 5  # of costs, and of the candidates tried in full
_MISSES = 6  # candidates whose bearings fail, after which the stride through the others doubles


class Planetary(GearTeethType[PlanetaryKeys, EpicyclicDesign]):
    """The planets' forces cancel, which leaves the two shafts their torques alone."""

    keys_model: ClassVar[type[PlanetaryKeys]] = PlanetaryKeys
    design_model = EpicyclicDesign
    ratios = RatioRange(3, 5, 10)
    site = "coaxial"
    members: ClassVar[Mapping[str, type[Section]]] = {
        "sun": StageGear,
        "planet": StagePlanet,
        "ring": StageGear,
    }
    wider: ClassVar[Mapping[str, str]] = {"planet": "sun"}
    """Each gear that overhangs, with the mate whose width is that in contact."""

    @cached_property
    def teeth(self) -> TeethSet | None:
        """All its counts, if those that are given fix the others."""
        own = dict(zip(self.members, self.counts, strict=True))
        rings = list(TeethSet.of(dict.fromkeys(own, 1)).meshes.values())[1:]
        for step, ring in (
            2 * rings
        ):  # Each ring is as large as the sun, the planet and its own step together.
            parts = ["sun", "planet", step]
            if len(missing := {name for name in (*parts, ring) if not own[name]}) == 1:
                name, known = missing.pop(), sum(own[each] or 0 for each in parts)
                own[name] = max(((own[ring] or 0) - known) // parts.count(name), 1) if name != ring else known
        return TeethSet.of(own, self.keys.fixed or "ring") if all(own.values()) else None

    @property
    def held_ratio(self) -> float | None:
        return 1 / max(abs(float(self.teeth.turns)), 1e-9) if self.teeth else None

    @property
    def follows_alignment(self) -> bool:
        return False

    @property
    def setting(self) -> Setting:
        shared = self.shared
        return Setting(
            carrier_metal(shared), shared.lubrication, shared.min_safety, shared.motor, shared.last
        )

    def design_keys(self) -> dict[str, Any]:
        given = super().design_keys()
        for name, count in self.teeth.counts.items() if self.teeth else ():
            given[name]["teeth"] = count
        if "planet_2" in given:
            steel = given["planet"].get("material")
            if self.keys.model_dump()["planet_2"]["material"] not in (None, steel):
                raise DesignError(
                    "planet_2.material", "both steps are one part", "Give planet.material instead"
                )
            given["planet_2"] |= {"material": steel} if steel else {}
        return given

    def _overhanging(self, design: EpicyclicDesign) -> EpicyclicDesign:
        """The design with those gears widened whose widths are not held, unless they are stock gears."""
        overhang = OVERHANG + _PRINTED_OVERHANG * (self.shared.process == "print")
        for name, mate in () if design.stock_teeth else self.wider.items():
            table, width = getattr(design, name), getattr(design, mate).face_width or design.face_width
            if width and not table.face_width and (mate != "sun" or width <= (design.face_width or width)):
                wider = table.model_copy(update={"face_width": width + 2 * overhang})
                design = design.model_copy(update={name: wider})
        return design

    def size_alone(self, design: EpicyclicDesign) -> Sized[Epicyclic[Carrier]]:
        return size_epicyclic(design, self.setting)

    def stage(self, link: Link, record: Epicyclic[Carrier]) -> Stage:
        mesh = Mesh(turns=float(record.teeth.turns), efficiency=self.keys.efficiency or record.efficiency)
        return CoaxialStage(
            link, (mesh,), (), record, epicyclic_core(record, link.gear_number, self.shared.motor)
        )

    def rate(self, stage: Stage, duty: Duty) -> Findings:
        design = self._overhanging(type(self)(self.resolved(stage), self.shared).design)
        return self.size_alone(design.model_copy(update={"duty": duty})).findings

    def resolved(self, stage: Stage) -> PlanetaryKeys:
        assert isinstance(stage.record, Epicyclic)
        carrier, keys = stage.record.carrier, super().resolved(stage)
        assert keys.planet
        bearing = carrier.inner.bearing.designation if carrier.inner else PLAIN
        planet = keys.planet.model_copy(update={"count": carrier.planets.count, "bearing": bearing})
        return keys.model_copy(update={"planet": planet, "floating": stage.record.floating})

    def choose(self, demand: Demand, before: tuple[Choice, ...], aim: Aim) -> Choice:
        """The lightest candidate that passes with its carrier and its bearings; or else the nearest."""
        shared = self.shared
        key = repr((self.keys, shared.gear_material, shared.cooling_area, demand, aim.room, aim.sides))
        if key not in aim.rated:
            aim.rated[key] = found = self._chosen(demand, aim)
            if found.shortfall and shared.cooling_area:
                # Planets that are large enough to keep cool may whirl too hard. Then heat is what binds.
                hot = type(self)(self.keys, replace(shared, cooling_area=0.0))._chosen(demand, aim)
                aim.rated[key] = min(
                    found,
                    replace(hot, shortfall=hot.shortfall + _SLIGHT_LACK),
                    key=lambda each: each.shortfall,
                )
        choice: Choice = aim.rated[key]
        return choice

    def _chosen(self, demand: Demand, aim: Aim) -> Choice:
        keys, design, motor = self.keys, self.design, self.shared.motor
        assert keys.planet
        asked = {"ratio": demand.ratio, "ratio_tolerance": max(demand.tolerance, 1e-9)}
        design = design.model_copy(update=asked | {"duty": duty_at(self.shared.duty, *max(demand.loads))})
        steel = all(material(getattr(design, name).material).family == "steel" for name in self.members)
        counts = (keys.planet.count,) if keys.planet.count else _COUNTS[: 1 if self.teeth else None]
        floats = (False, True) if steel and not (motor and takes_gear(motor, math.inf, 0)) else (False,)
        space = Space(
            design, tuple(self.members), counts, floats if keys.floating is None else (keys.floating,)
        )

        few = space.thinned(_FIRST_LOOK)
        look, _ = self._judged(few, few.rated(few.modules(None), _TILTS[0] * steel, False), demand, aim)
        best = look.best
        modules = space.modules(1.05 * look.pick(look.shown, best)["sun"])
        tried: list[tuple[float, float, Choice]] = []
        for tilt in _TILTS if steel else (0.0,):
            crowned = (
                tilt > 0
                and keys.planet.crowning is None
                and not design.stock_teeth
                and design.rating.grade <= 8
            )
            candidates, bulk = self._judged(space, space.rated(modules, tilt, crowned), demand, aim)
            bar = min((cost for lack, cost, _ in tried if not lack), default=math.inf)
            settled = False
            for index, hopeless in islice(self._borne(space, candidates, tilt, bar), _MOST_SIZED):
                tried.append(self._tried(candidates, bulk, index, demand, crowned))
                settled = hopeless or (not tried[-1][0] and index in candidates.passing[: 3 * _IN_BAND])
                if not tried[-1][0]:
                    break
            if settled:
                break
        if not tried:
            tried.append(
                self._tried(candidates, bulk, int(candidates.nearest()[0]), demand, crowned, 2 * _SLIGHT_LACK)
            )
        return min(tried, key=lambda each: each[:2])[2]

    def _judged(
        self, space: Space, candidates: Candidates, demand: Demand, aim: Aim
    ) -> tuple[Candidates, Bulk]:
        """Priced for the machine, and held to its rules of room."""
        shared, shown, module = self.shared, candidates.shown, candidates.keys["module"]
        bulk = round_bulk(
            shown["diameter"], candidates.volume, shown["sun"], shown["ratio"], demand, shared.shaft_factor
        )
        root = 2 * module * space.layouts[0].root_radius(0)
        room = root >= aim.room * least_root_diameter(shared.shaft_factor * demand.shaft_torque)
        if shared.motor and takes_gear(shared.motor, math.inf, 0):
            room = rim_on(shared.motor, root) >= np.maximum(2.7 * module, 2.0)
        if material(space.design.planet.material).family == "plastic" and not space.brief.module:
            room = room & (module >= _LEAST_PLASTIC_MODULE)
        room = room & stays_cool(bulk, self.keys.efficiency or candidates.efficiency, demand, shared, aim)
        sound = candidates.sound
        if self.keys.ratio:
            sound = sound & (
                np.round(np.abs(shown["ratio"] / self.keys.ratio - 1), 12) <= shared.ratio_tolerance
            )
        reserves = {"strength": candidates.reserves["strength"] / (_SURE * math.sqrt(aim.room))}
        # These stages are chosen for their small diameter: a tenth less of it is worth a tenth more mass.
        cost = (
            candidates.cost
            * shown["diameter"]
            * crowding(bulk, aim)
            / np.clip(candidates.efficiency, 0.05, 1)
        )
        strong = replace(candidates, cost=cost, reserves=reserves, sound=sound)
        roomy = replace(strong, sound=sound & room)
        return roomy if roomy.passing.size else strong, bulk

    def _borne(
        self, space: Space, candidates: Candidates, tilt: float, bar: float
    ) -> Iterator[tuple[int, bool]]:
        """Those that pass with their planets' bearings, from the lightest up to the cost `bar`.

        With no bar, the one whose bearings come nearest follows, and whether so many missed that all will.
        """
        planet, setting, passing = space.design.planet, self.setting, candidates.passing
        made_of = material(planet.material)
        bearings = inner_bearings(planet.bearing, made_of, "planet.bearing")
        if planet.bearing == PLAIN or (made_of.family == "plastic" and not planet.bearing):
            yield from ((int(index), False) for index in passing)
            return
        costs = np.broadcast_to(candidates.cost, candidates.shape).ravel()[passing]
        bands = np.floor(np.log(costs / costs[:1]) / math.log(_BAND))
        tried = passing[(np.arange(bands.size) - np.searchsorted(bands, bands) < _IN_BAND) & (costs < bar)]
        place, misses = 0, list[tuple[float, int]]()
        while place < min(tried.size, _MOST_TRIED):
            planets = space.planets(candidates, index := int(tried[place]), setting, tuple(self.wider))
            options = list(rolling_carriers(planets, bearings, setting.carrier))
            place += 2 ** (len(misses) // _MISSES)
            if options and min(each.tilt for each in options[-3:]) <= (tilt or math.inf):
                best = best_carrier(options)
                if not best.findings.ok:
                    misses.append((shortfall(best.findings), index))
                elif best.tilt <= (tilt or math.inf):
                    yield index, False
        if misses and bar == math.inf:
            yield min(misses)[1], len(misses) >= 2 * _MISSES

    def _tried(
        self, candidates: Candidates, bulk: Bulk, index: int, demand: Demand, crowned: bool, lack: float = 0.0
    ) -> tuple[float, float, Choice]:
        """One candidate sized in full: how far it is from passing, its cost, and itself."""
        sizes: dict[str, Any] = candidates.pick(candidates.keys, index)
        module = sizes.pop("module") if self.keys.diametral_pitch else sizes["module"]
        sizes |= {
            f"{name}.crowning": "auto" for name in ("planet", "planet_2") if name in self.members and crowned
        }
        own = type(self)(filled(self.keys, sizes), self.shared)
        duty = duty_at(self.shared.duty, *max(demand.loads))
        sized = own.size_alone(own._overhanging(own.design).model_copy(update={"duty": duty}))
        assert sized.record
        figures = candidates.pick(
            {"cost": candidates.cost, "sound": candidates.sound, **candidates.shown}, index
        )
        length, ratio = candidates.pick({"length": bulk.width}, index)["length"], figures["ratio"]
        lack += shortfall(sized.findings) + (not figures["sound"])
        summary = f"{self.keys.type} {'/'.join(map(str, own.counts))} m {module:g} ×{sizes['planet.count']}"
        choice = Choice(
            own.keys,
            demand.link,
            ratio,
            self.keys.efficiency or sized.record.efficiency,
            round_bulk(figures["diameter"], length, figures["sun"], ratio, demand, self.shared.shaft_factor),
            shortfall=lack,
            rated=candidates.count,
            summary=summary,
        )
        return lack, figures["cost"], choice


class SteppedPlanetary(Planetary):
    """The sun drives the planets' large steps, and their small ones roll in the ring."""

    keys_model = SteppedKeys
    ratios = RatioRange(6, 12, 25)
    members: ClassVar[Mapping[str, type[Section]]] = {
        "sun": StageGear,
        "planet": StagePlanet,
        "planet_2": StageGear,
        "ring": StageGear,
    }
    wider: ClassVar[Mapping[str, str]] = {"sun": "planet", "planet_2": "ring"}


class Wolfrom(Planetary):
    """Each planet rolls in a fixed ring and, by its second step, in a ring of nearly as many teeth."""

    keys_model = WolfromKeys
    ratios = RatioRange(20, 60, 300)
    unused_keys = (*Planetary.unused_keys, "fixed")
    members: ClassVar[Mapping[str, type[Section]]] = {**SteppedPlanetary.members, "ring_2": StageGear}
    wider: ClassVar[Mapping[str, str]] = {"planet": "sun", "planet_2": "ring_2"}
