"""The candidates for an epicyclic stage, along three axes: sets of teeth, modules and face widths."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.elements.gears.cylindrical.epicyclic import planet_gap
from gearwright.sizing.elements.gears.play import OVERHANG
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.reducers.carrier import Planets
from gearwright.sizing.elements.reducers.trains import TeethSet, sharing_factor
from gearwright.sizing.search import space
from gearwright.sizing.search.cylindrical import geared_brief, given_gears
from gearwright.sizing.search.ranking import STANDARD_MODULES, Candidates
from gearwright.sizing.search.shifts import SHIFT_STEP, Layout, chosen_shifts
from gearwright.sizing.stages.coaxial_stage import casing_mass
from gearwright.sizing.stages.epicyclic.design import EpicyclicDesign, Setting
from gearwright.sizing.stages.epicyclic.loads import PlanetStep, planets_of, rated_mesh

MODULES = np.array(sorted({*STANDARD_MODULES, 0.7, 0.9}))  # with those of DIN 780 that ISO 54 lacks
_TEETH = {"sun": range(12, 37), "planet": range(12, 121), "planet_2": range(14, 61)}
_SETS = 7  # for each sun and count of planets
_STEP_SHIFT = 0.25  # of a second step, which meshes only with a ring
_SLIGHT_LOSS = 0.004  # in each mesh, of its planet's bearing and the drag


@dataclass(frozen=True)
class Space:
    """The candidates for a design with a duty and a ratio. It may have any of `counts` and of `floats`.

    `names` are its gears'. Sets of teeth lie along the first axis. `widths` are in modules, and up to
    `aspect` times the smaller gear's diameter. A second step is the narrowest with `enough` reserve.
    """

    design: EpicyclicDesign
    names: tuple[str, ...]
    counts: tuple[int, ...]
    floats: tuple[bool, ...]
    widths: tuple[float, ...] = tuple(np.geomspace(4, 26, 14))
    aspect: float = 1.25
    enough: float = 1.004
    least_step: int = 0
    """The fewest teeth that are tried on either step of a planet."""

    @cached_property
    def brief(self) -> space.Brief:
        return geared_brief(self.design, (self.design.sun, self.design.planet))

    @cached_property
    def gears(self) -> dict[str, space.GivenGear]:
        return dict(zip(self.names, given_gears(self.design, *self.names), strict=True))

    @property
    def held(self) -> bool:
        """Whether all the teeth are given."""
        return all(gear.teeth for gear in self.gears.values())

    @cached_property
    def sets(self) -> dict[str, Values]:
        """The teeth, `count` and `floating` of each set that assembles and comes near to the ratio."""
        gears, free = self.gears, [name for name in _TEETH if name in self.names]
        # A ring that has a tooth or two to spare spreads the sun's mesh, which makes its flanks stronger.
        plain = (
            self.design.stock_teeth
            or "ring_2" in gears
            or any(g.profile_shift is not None for g in gears.values())
        )
        tried = {
            name: range(max(own.start, self.least_step * (name != "sun")), own.stop)
            for name, own in _TEETH.items()
        }
        axes = [*(gears[name].counts(tried[name]) for name in free), np.arange(1 if plain else 3)]
        *own, spare = (each.ravel() for each in np.meshgrid(*axes, indexing="ij"))
        teeth = TeethSet(
            **(dict.fromkeys(self.names, spare) | dict(zip(free, own, strict=True))), fixed=self.fixed
        )
        teeth = teeth.closed()
        teeth = replace(teeth, ring=teeth.ring + spare)
        if self.held:
            teeth = TeethSet.of(
                {name: np.full(spare.shape, gear.teeth) for name, gear in gears.items()}, self.fixed
            )
        keep = np.abs(teeth.turns) > 1e-9
        for name in (name for name in self.names if name not in free and gears[name].teeth):
            keep &= teeth.counts[name] == gears[name].teeth
            if not keep.any():
                raise DesignError(
                    f"{name}.teeth", "no sun and planets fit in it", "Change it, or leave it out"
                )
        error = space.ratio_error(self.brief, 1 / np.maximum(np.abs(teeth.turns), 1e-9))
        fits = [keep & teeth.divides(count) & teeth.has_room(count) for count in self.counts]
        if self.held or not any(each.any() for each in fits):
            fits = [keep & (np.cumsum(keep) <= _SETS)]  # Their sizing says what is wrong.
        nearest = min(error[each].min() for each in fits if each.any())
        rows = [
            (index, count, floating)
            for count, fit in zip(self.counts, fits, strict=False)
            for index in self._few(
                teeth, np.flatnonzero(fit & (error <= max(self.brief.ratio_tolerance, nearest)))
            )
            for floating in self.floats
            if len(self.floats) == 1
            or not floating
            or sharing_factor(count, True) < sharing_factor(count, False)
        ]
        chosen, count, floating = (np.array(each)[:, None, None] for each in zip(*rows, strict=True))
        return {name: each[chosen] for name, each in teeth.counts.items()} | {
            "count": count,
            "floating": floating,
        }

    @property
    def fixed(self) -> Values:
        return self.design.fixed

    def _few(self, teeth: TeethSet, indices: Values) -> Iterator[int]:
        """For each sun, some of its sets, from the smallest planets to somewhat larger ones."""
        if self.brief.center_distance:
            sums = space.fitting_sums(self.brief, self.brief.center_distance)
            yield from indices[
                space.narrowed(indices >= 0, np.isin((teeth.sun + teeth.planet)[indices], sums))
            ][:600]
            return
        for sun in np.unique(teeth.sun[indices]):
            own = indices[teeth.sun[indices] == sun]
            own = own[np.argsort(teeth.planet[own], kind="stable")]
            if "planet_2" in self.names:
                own = own[teeth.planet[own] <= 1.6 * teeth.planet[own[0]] + 6]
            yield from own[np.unique(np.linspace(0, own.size - 1, _SETS).round().astype(int))]

    @cached_property
    def teeth(self) -> TeethSet:
        return TeethSet(**{name: self.sets[name] for name in self.names}, fixed=self.fixed)

    @cached_property
    def sharing(self) -> Values:
        given = self.design.rating.load_sharing_factor
        return given or np.vectorize(sharing_factor)(self.sets["count"], self.sets["floating"])

    @cached_property
    def spanning(self) -> Values:
        """The module that is given, or that comes nearest to a centre distance that is given."""
        exact = 2 * (self.brief.center_distance or 0.0) / (self.teeth.sun + self.teeth.planet)
        return self.brief.module or MODULES[np.abs(MODULES - exact[..., None]).argmin(axis=-1)]

    @cached_property
    def layouts(self) -> list[Layout]:
        """Each mesh's shifts and tips, in modules."""
        teeth, system, gears = self.teeth, self.brief.system, self.gears
        pair, held = (teeth.sun, teeth.planet), (gears["sun"].profile_shift, gears["planet"].profile_shift)
        spare = teeth.ring - teeth.closed().ring
        total = np.where(
            spare > 0, np.floor(system.shift_sum_at(sum(pair), (sum(pair) + spare) / 2) * 100) / 100, 0
        )
        if not self.held:
            least = sum(np.ceil(system.least_shift(each) / SHIFT_STEP) * SHIFT_STEP for each in pair)
            total = np.maximum(total, np.maximum(least, 0))
        if self.brief.center_distance:
            total = system.shift_sum_at(sum(pair), self.brief.center_distance / self.spanning)
        elif self.held and not spare.max() > 0:
            held = held[0] or 0.0, held[1] or 0.0
        first = Layout(system, pair, chosen_shifts(system, pair, held, total))
        layouts = [first]
        for step, ring in list(teeth.meshes.values())[1:]:
            own, mate, shift = teeth.counts[step], teeth.counts[ring], gears[step].profile_shift
            if step == "planet":
                shift = first.shifts[1]
            elif shift is None:
                shift = _STEP_SHIFT * (not self.held)
            shifts = shift, system.shift_sum_at(own - mate, first.centers) - shift
            layouts.append(Layout(system, (own, -mate), shifts, first.shortening * (step == "planet")))
        return layouts

    @cached_property
    def meshing(self) -> Values:
        """Whether each set runs well."""
        tip = reduce(
            np.maximum, (each.tip_diameters[0] for each in self.layouts[1:]), self.layouts[0].tip_diameters[1]
        )
        apart = planet_gap(self.layouts[0].centers, 0, 2) * np.sin(np.pi / np.maximum(self.sets["count"], 2))
        return self.held | reduce(np.logical_and, (each.sound for each in self.layouts), apart - tip >= 0.5)

    def modules(self, sun_diameter: float | None) -> Values:
        """The four that give each sun about that diameter; or every one."""
        if self.brief.center_distance or self.brief.module:
            return np.broadcast_to(self.spanning, self.teeth.sun.shape)
        if not sun_diameter:
            return np.broadcast_to(MODULES[:, None], (len(self.teeth.sun), MODULES.size, 1))
        nearest = np.searchsorted(MODULES, sun_diameter / self.teeth.sun) + np.arange(-2, 2)[:, None]
        return MODULES[np.clip(nearest, 0, MODULES.size - 1)]

    def thinned(self, most: int) -> "Space":
        """The same with only so many of its sets, for a first look."""
        sound = np.flatnonzero(
            space.narrowed(
                np.ones(len(self.teeth.sun), bool),
                np.broadcast_to(self.meshing, self.teeth.sun.shape).ravel(),
            )
        )
        some, few = sound[np.unique(np.linspace(0, sound.size - 1, most).astype(int))], replace(self)
        vars(few)["sets"] = {name: each[some] for name, each in self.sets.items()}
        return few

    @np.errstate(all="ignore")  # A candidate that cannot exist comes out as not-a-number, and never passes.
    def rated(self, module: Values, tilt: float, crowned: bool) -> Candidates:
        """With the planets tilted by so many mrad.

        The cost is a rough mass in kg, and `volume` the length.
        """
        design, brief, teeth, count = self.design, self.brief, self.teeth, self.sets["count"]
        rating = brief.rating.model_copy(
            update={"shaft_misalignment": max(brief.rating.shaft_misalignment, tilt)}
        )
        backlash, step = (
            brief.system.backlash_at(module, self.layouts[0].centers * module),
            np.where(module < 1, 0.5, 1),
        )
        every = np.ceil(np.array(self.widths) * module / step - 1e-9) * step
        widths: dict[str, Values] = {}
        reserve, sound, shares = np.inf, self.meshing, []
        for index, (names, layout) in enumerate(zip(teeth.meshes.values(), self.layouts, strict=True)):
            second = names[0] == "planet_2"
            given = getattr(design, names[1]).face_width or design.face_width if second else brief.face_width
            width = np.full(module.shape, given) if given else every
            gears = [self.gears[name] for name in names]
            gears = [
                replace(g, crowning=None) if crowned and g.name in _TEETH and g.name != "sun" else g
                for g in gears
            ]
            (mesh,) = space.meshes([layout], gears, module, width, backlash)
            rated = rated_mesh(teeth, index, mesh, (count, self.sharing), brief.load, rating)
            own, loss = np.nan_to_num(rated.reserve), rated.loss_share
            slender = bool(given) | (width <= self.aspect * mesh.small_diameter)
            if second:  # The narrowest that passes, whatever the first step's width.
                best = np.argmax(np.where(slender, np.minimum(own, self.enough), -1), axis=-1)[..., None]
                own, loss, width, slender = (
                    np.take_along_axis(np.broadcast_to(each, own.shape), best, -1)
                    for each in (own, loss, width, slender)
                )
            widths.setdefault("planet_2" if second else "planet", width)
            reserve, sound = np.minimum(reserve, own), sound & slender
            shares.append(1 - loss - _SLIGHT_LOSS)

        keys = {
            "module": module,
            "face_width": widths["planet"],
            "planet.count": count,
            "floating": self.sets["floating"],
        }
        keys |= {f"{name}.teeth": each for name, each in teeth.counts.items()}
        if "planet_2" in widths:
            keys[f"{self.names[-1]}.face_width"] = widths["planet_2"]
        if not self.held and all(
            self.gears[name].profile_shift is None for name in self.names if name not in _TEETH
        ):
            shifts = (*self.layouts[0].shifts, self.layouts[-1].shifts[0])
            keys |= {
                f"{name}.profile_shift": x
                for name, x in zip(_TEETH, shifts, strict=True)
                if name in self.names
            }
        ratio = 1 / np.abs(teeth.turns)
        error, diameter = space.ratio_error(brief, ratio), self.diameter(module)
        length = sum(width + 2 * OVERHANG + 2 for width in widths.values()) + 0.2 * diameter
        return Candidates(
            keys,
            (self._mass(module, widths) + casing_mass(diameter, length)) * (1 + 3 * error),
            {"strength": reserve},
            {"ratio": ratio, "diameter": diameter, "sun": module * teeth.sun},
            sound & (self.held | (error <= brief.ratio_tolerance)),
            space.fault(brief, self.meshing, error),
            length,
            self.layouts[0].centers * module,
            efficiency=teeth.efficiency(tuple(shares)),
        )

    def diameter(self, module: Values) -> Values:
        """What the casing must clear."""
        teeth = self.teeth
        cup = teeth.counts[teeth.output] + 11 if teeth.output != "carrier" else 0
        return module * np.maximum(np.maximum(teeth.sun + 2 * teeth.planet, teeth.ring) + 3, cup)

    def _mass(self, module: Values, widths: Mapping[str, Values]) -> Values:
        teeth, count, sun = self.teeth, self.sets["count"], module * self.teeth.sun
        smallest = module * reduce(np.minimum, (teeth.counts[name] for name in widths))
        volume = (module * teeth.ring) ** 2 * (0.25 * smallest + 4) + 2.5 * self.sets["floating"] * (
            sun + 4
        ) ** 2 * 8
        for step, ring in list(teeth.meshes.values())[1:]:
            outside = (
                self.diameter(module) + 12
                if ring == "ring" and step == "planet"
                else module * (teeth.counts[ring] + 10)
            )
            volume = volume + (outside**2 - (module * teeth.counts[ring]) ** 2) * widths[step]
        for name, width in widths.items():
            volume = volume + (0.8 * count * (module * teeth.counts[name]) ** 2 + 120 * count) * (
                width + 2 * OVERHANG
            )
        return material(self.design.planet.material).density * math.pi / 4 * volume / 1e9

    def planets(self, candidates: Candidates, index: int, setting: Setting, wider: Sequence[str]) -> Planets:
        """What the carrier of one candidate must hold. The steps that are `wider` overhang their mates."""
        design, first = self.design, self.layouts[0]
        arrays = {
            **candidates.keys,
            "sharing": self.sharing,
            "centres": first.centers,
            "tip": first.tip_diameters[0],
        }
        arrays["ring"] = reduce(np.minimum, (-each.tip_diameters[1] for each in self.layouts[1:]))
        rows = {
            "planet": (first, 1),
            **({"planet_2": (self.layouts[-1], 0)} if "planet_2" in self.names else {}),
        }
        for name, (layout, side) in rows.items():
            arrays |= {
                f"{name}.root": 2 * layout.root_radius(side),
                f"{name}.tip": layout.tip_diameters[side],
            }
        arrays |= {f"angle.{n}": each.working_angle for n, each in enumerate(self.layouts)}
        own = candidates.pick(arrays, index)
        module, steps = own["module"], {}
        for name in rows:
            width = own["face_width" if name == "planet" else f"{self.names[-1]}.face_width"]
            width = getattr(design, name).face_width or width + 2 * OVERHANG * (name in wider)
            root, tip = module * own[f"{name}.root"], module * own[f"{name}.tip"]
            steps[name] = PlanetStep(root, tip, width, 0.6 * (tip - root))
        return planets_of(
            TeethSet.of({name: own[f"{name}.teeth"] for name in self.names}, self.fixed),
            steps,
            (module, module * own["centres"], module * own["tip"], module * own["ring"]),
            [own[f"angle.{n}"] for n in range(len(self.layouts))],
            (int(own["planet.count"]), own["sharing"]),
            (self.brief.load, design.rating),
            material(design.planet.material),
            setting,
        )
