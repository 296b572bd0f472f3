"""Lays out the trains that a search ranks first, and searches again with what their misses show.

Every objective is followed, whichever the design asks for. So none decides whether there is a train at all.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from typing import get_args

from gearwright.sizing.core.duty import duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Sized
from gearwright.sizing.core.selection import shortfall
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.estimates import Aim, Objective
from gearwright.sizing.kinds.gearbox import corrections, lubrication
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.given import ENVELOPE, TEETH, Record, size_given_gearbox, units_in
from gearwright.sizing.kinds.gearbox.measures import measure
from gearwright.sizing.kinds.gearbox.search import Plan, first_aim, first_plan, shortlist
from gearwright.sizing.kinds.gearbox.stages import stages_of
from gearwright.sizing.kinds.gearbox.stiffening import is_near_miss, on_stouter_shafts
from gearwright.sizing.search.side_by_side import side_by_side
from gearwright.sizing.stages.table import AnyStageKeys

_MOST_SEARCHES = 8  # for one objective
FEW_SEARCHES = 3  # once the lightest has failed
_MOST_PROBES, _MOST_CONFINED, _MOST_WIDENINGS = 3, 3, 3
_MOST_LUGGED, _MOST_STIFFENED = 6, 2
_SIZED_IN_FULL = 2  # trains of each search
_WORTH_TRYING = 0.96  # times the estimate of the lightest train
_WORTH_KEEPING = 0.98  # times the mass of another train
_NEAR_TYPE = 1.5  # times the estimate of the lightest train
_HEAVIER = (1.4, 2.0, 4.0)  # times the duty, for gears that leave more room than their own would
_HARDLY_RUNNING = 1e-3  # a running share at which heat sizes nothing


@dataclass(frozen=True)
class Trial:
    """A plan that was laid out, and those that its search ranked below it."""

    sized: Sized[Record]
    plans: Sequence[Plan]
    _measures: dict[Objective, float] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def is_sound(self) -> bool:
        """Whether it passes, but perhaps for its envelope."""
        return all(check.ok or check.code == ENVELOPE for check in self.sized.findings.checks)

    def is_lighter_than(self, other: "Trial") -> bool:
        return bool(other.sized.record) and self.measured("mass") < _WORTH_KEEPING * other.measured("mass")

    def measured(self, objective: Objective) -> float:
        assert self.sized.record
        if objective not in self._measures:
            self._measures[objective] = measure(objective, self.sized.resolved, self.sized.record)
        return self._measures[objective]


_Step = Callable[["TrainSearch"], Trial | None]


def _other_aims(base: Aim) -> dict[Objective, Aim]:
    """For each objective but mass, an aim with what the `base` has learnt, and the usual room."""
    return {each: replace(base, minimize=each, room=1.0) for each in get_args(Objective) if each != "mass"}


class TrainSearch:
    """The trains that were laid out for one design, and the refusals that others met."""

    def __init__(self, design: GearboxDesign) -> None:
        self.design, self.trials, self.errors = design, dict[str, Trial](), list[DesignError]()
        self.aim = first_aim(design)
        self.heat: float | None = None  # the rise of the oil in K, times the rough area of its housing
        self.first: Trial | None = None
        self.near = False  # whether the first train failed in nothing but its teeth
        # The nearest that was found with no regard for the envelope.
        self.unconfined: Sized[Record] | None = None
        # Steps that are taken side by side do not see each other's trials, and often come to the same train.
        self._sized: dict[tuple[str, float | None, bool], Sized[Record]] = {}

    def lightest(self, most: int) -> Trial | None:
        """The train of least mass that so many searches lead to."""
        search, _ = self._begun(most)
        return search(self)

    def _begun(self, most: int = _MOST_SEARCHES) -> tuple[_Step, Plan]:
        """Probes. Gives the search for least mass that follows, and the plan that it starts with."""
        self.first = self._probe()
        plans = shortlist(self.design, self.aim)
        search = partial(TrainSearch._followed, searched=self.design, aim=self.aim, most=most)
        return partial(search, in_hand=self.first, plans=plans), plans[0]

    def attempts(self) -> Iterator[None]:
        """Lays out more trains at each step, with ever less regard for anything but passing."""
        # The lightest is sought whatever is asked. The others start from what its misses show, unless the
        # first train came so near that they can start beside it.
        own, plan = self._begun()
        beside = [*self._for_other_objectives(plan)] if self.near and not plan.shortfall else []
        lightest, *_ = self._side_by_side([own, *beside])
        design, base = self.design, lightest.plans[0].aim if lightest else self.aim
        if lightest and corrections.far_too_large(lightest.sized):
            smallest = self._followed(design, replace(base, minimize="size", room=1.0), most=1)
            self.unconfined = (smallest or lightest).sized
            return
        if self._is_hopeless():
            yield
            return
        aims = _other_aims(base)
        if lightest and lightest.sized.findings.ok:
            others = () if beside else self._for_other_objectives(lightest.plans[0])
            self._side_by_side([*others, *self._rivals(lightest)])
        else:
            for aim in aims.values():
                self._followed(design, aim, most=FEW_SEARCHES)
        yield
        if sound := [each for each in self.trials.values() if each.is_sound]:
            yield from self._confined(sound, aims["size"])
            return
        if corrections.beyond_mending(each.sized for each in self.trials.values()):
            return
        if not any(each.sized.record for each in self.trials.values()):
            # Gears that were enlarged to shed their heat may outgrow every bearing. Smaller ones show it.
            cool = design.housing.model_copy(update={"running_share": _HARDLY_RUNNING})
            if any(
                stage.site == "coaxial" for stage in stages_of(design, design.stages or [AnyStageKeys()])[0]
            ):
                self._followed(design.model_copy(update={"housing": cool}), self.aim)
                yield
        for factor in _HEAVIER:
            self._heavier(factor, most=2)
            yield

    def _for_other_objectives(self, rival: Plan) -> Iterator[_Step]:
        """The searches that may better the plan for least mass at each of them."""
        design = self.design
        # Mending another objective's miss seldom gives a lighter train, so for mass each has one try.
        most = 1 if design.minimize == "mass" else FEW_SEARCHES
        for aim in _other_aims(rival.aim).values():
            # Only cost is searched with another count of stages than the lightest has.
            searched = design.model_copy(
                update={} if aim.minimize == "cost" else {"stages": rival.design.stages}
            )
            bar = _WORTH_TRYING * rival.cost_for(aim)
            yield partial(TrainSearch._followed, searched=searched, aim=aim, bar=bar, most=most)

    def _rivals(self, lightest: Trial) -> Iterator[_Step]:
        """The searches that may find a lighter train than one which passes."""
        design, rival = self.design, lightest.plans[0]
        if gentler := corrections.with_less_thrust(design, lightest.sized):
            yield partial(TrainSearch._followed, searched=gentler, aim=rival.aim, most=2)
        # The estimate is rough between types of stage, so the best of each that comes near is laid out.
        types = {tuple(keys.type for keys in plan.stages): plan for plan in reversed(lightest.plans)}
        for plan in (plan for plan in types.values() if len(plan.stages) == len(rival.stages)):
            if plan is not rival and not plan.shortfall and plan.cost <= _NEAR_TYPE * rival.cost:
                yield partial(TrainSearch._laid_out, plans=[plan], screened=True)
        # The search expects more bending than the first train met, so that one may still be the lighter.
        if self.first and self.first.is_lighter_than(lightest):
            yield partial(TrainSearch._laid_out, plans=[*self.first.plans, *lightest.plans])

    def _side_by_side(self, steps: Sequence[_Step]) -> list[Trial | None]:
        """Takes each step from where the search now stands, and keeps the trains that all of them find."""

        def taken(step: _Step) -> tuple[Trial | None, dict[str, Trial], list[DesignError]]:
            own = copy(self)
            own.trials, own.errors = dict(self.trials), []
            result = step(own)
            found = {key: each for key, each in own.trials.items() if each is not self.trials.get(key)}
            # A train is measured only against a rival. Where one is likely, the cores share that work too.
            if step is not steps[0]:
                for each in (each for each in found.values() if each.sized.findings.ok):
                    each.measured(self.design.minimize)
            return result, found, own.errors

        outcomes = side_by_side([partial(taken, step) for step in steps])
        for _, found, errors in outcomes:
            for key, each in found.items():
                self._keep(key, each)
            self.errors += errors
        return [result for result, _, _ in outcomes]

    def _keep(self, key: str, trial: Trial) -> Trial:
        """Of two trials of one train, the one with more runners-up stays."""
        if key not in self.trials or len(trial.plans) > len(self.trials[key].plans):
            self.trials[key] = trial
        return self.trials[key]

    def _heavier(self, factor: float, most: int) -> None:
        """Lays out gears that suit so many times the duty."""
        load = duty_load(self.design.duty)
        duty = duty_at(self.design.duty, factor * load.torque, load.speed)
        self._followed(self.design.model_copy(update={"duty": duty}), replace(self.aim, rated={}), most=most)

    def _has_no_teeth(self) -> bool:
        found = [corrections.has_no_teeth(each.plans[0], each.sized) for each in self.trials.values()]
        return bool(found) and all(found)

    def _is_stuck(self) -> bool:
        """Whether more trains like those so far would fail as they do."""
        return self._has_no_teeth() or corrections.stuck_on([each.sized for each in self.trials.values()])

    def _is_hopeless(self) -> bool:
        """Whether it is stuck even with far larger gears, and the room that they bring."""
        if self._has_no_teeth() or not self._is_stuck():
            return self._has_no_teeth()
        before = dict(self.trials)
        self._heavier(_HEAVIER[-1], most=1)
        if not (stuck := self._is_stuck()):
            self.trials = before  # Lighter ones are to be tried first.
        return stuck

    def _confined(self, sound: Sequence[Trial], aim: Aim) -> Iterator[None]:
        """Tries to bring a train within the envelope: stiffer, flush, with other gears, and on lugs."""
        nearest = min(sound, key=lambda each: shortfall(each.sized.findings))
        self.unconfined = nearest.sized
        yield from self._stiffened()
        if (asked := self.design).housing.flush is None:
            self.design = asked.model_copy(
                update={"housing": asked.housing.model_copy(update={"flush": True})}
            )
            flush = [each for trial in sound if (each := self._laid_out(trial.plans)) and each.is_sound]
            yield
            # It is lower, but it does not fold.
            nearest = min([nearest, *flush], key=lambda each: shortfall(each.sized.findings))
            self.design = asked if nearest.sized is self.unconfined else self.design
        aim = corrections.confined(aim, nearest.plans[0], nearest.sized)
        self._followed(self.design, aim, most=_MOST_CONFINED)
        yield
        # Crowned teeth stand their shafts' bending better, and so can be smaller.
        stages, _ = stages_of(self.design, nearest.plans[0].design.stages or ())
        self._followed(
            self.design.model_copy(update={"stages": tuple(each.crowned for each in stages)}),
            aim,
            most=_MOST_CONFINED,
        )
        yield
        if asked.housing.mount is None and any(
            unit.housing.footing for unit in units_in(nearest.sized.record)
        ):
            # Feet stand out beyond the floors.
            lugged = self.design.housing.model_copy(update={"mount": "lugs"})
            self.design = asked.model_copy(update={"housing": lugged})
            sound = [each for each in self.trials.values() if each.is_sound]
            for trial in sorted(sound, key=lambda each: shortfall(each.sized.findings))[:_MOST_LUGGED]:
                self._laid_out(trial.plans)
                yield
            yield from self._stiffened()

    def _stiffened(self) -> Iterator[None]:
        """Puts the trains in which only teeth fail, and those narrowly, on stouter shafts."""
        near = [(key, each) for key, each in self.trials.items() if is_near_miss(each.sized)]
        for key, trial in sorted(near, key=lambda each: shortfall(each[1].sized.findings))[:_MOST_STIFFENED]:
            if stouter := on_stouter_shafts(self.design.model_copy(update=trial.plans[0].sizes), trial.sized):
                self.trials[key] = replace(trial, sized=stouter)
                yield

    def _probe(self) -> Trial | None:
        """Lays out a first train, to learn how far shafts of these sizes bend and how warm the oil runs.

        Gives it if it is sound, as rated at the temperature that was first guessed.
        """
        design = self.design
        if design.rating.temperature is None:
            design = lubrication.at_temperature(design, lubrication.first_temperature(design))
        for _ in range(_MOST_PROBES):
            plan = first_plan(self.design, self.aim)
            try:
                sized = size_given_gearbox(design.model_copy(update=plan.sizes))
            except DesignError as error:
                self.errors.append(error)
                return None
            if sized.record or not (wider := corrections.corrected(self.aim, plan, sized)):
                break
            self.aim = wider
        self.aim = corrections.learnt(self.aim, plan, sized)
        if warmest := [unit.housing.temperature for unit in units_in(sized.record)]:
            self.heat = (max(warmest) - design.housing.ambient_temperature) * plan.area
        self.design = corrections.without_shells(self.design, sized)
        self.near = bool(sized.record) and all(
            each.ok or each.code in TEETH for each in sized.findings.checks
        )
        return first if (first := Trial(sized, [plan])).is_sound else None

    def _followed(
        self,
        searched: GearboxDesign,
        aim: Aim,
        bar: float = math.inf,
        most: int = _MOST_SEARCHES,
        in_hand: Trial | None = None,
        plans: Sequence[Plan] = (),
    ) -> Trial | None:
        """The first train that an aim leads to, as each miss mends it. Its gears are for `searched`.

        There are at `most` so many searches, and none that is estimated above the `bar` is followed.
        A miss that is already heavier than a sound train `in_hand` is not widened.
        `plans` are those of the first search, if that has been made.
        """
        for _ in range(most):
            plans, lesson = plans or shortlist(searched, aim), None
            if plans[0].cost >= bar:
                break
            for place in range(min(len(plans), _SIZED_IN_FULL, most)):
                trial = self._laid_out(plans[place:], screened=most == 1)
                if trial and most > 1 and not (in_hand and in_hand.is_lighter_than(trial)):
                    trial = self._widened(plans[place:], trial)
                if trial:
                    if trial.sized.findings.ok or (trial.is_sound and not aim.sides):
                        return trial
                    if lesson := corrections.corrected(aim, plans[place], trial.sized):
                        break
            misses = (each.sized for each in self.trials.values())
            if corrections.beyond_mending(misses) or self._is_stuck():
                break
            if not (following := lesson or corrections.roomier(aim)):
                break
            aim, plans = following, ()
        return None

    def _widened(self, plans: Sequence[Plan], missed: Trial) -> Trial:
        """The first of them on wider faces if that mends it, and else as it `missed`."""
        plan, trial = plans[0], missed
        for _ in range(_MOST_WIDENINGS):
            wider = corrections.widened(plan, trial.sized)
            if not (wider and (mended := self._laid_out([wider, *plans[1:]]))):
                break
            if mended.is_sound:
                return mended
            plan, trial = wider, mended
        return missed

    def _laid_out(self, plans: Sequence[Plan], *, screened: bool = False) -> Trial | None:
        """The first of them, under the design's own duty. If `screened`, only one that may pass."""
        found = plans[0].sizes
        if (key := repr((found, self.design.housing.flush, self.design.housing.mount))) in self.trials:
            return self._keep(key, replace(self.trials[key], plans=plans))
        warmth = self.heat and lubrication.likely_temperature(self.design, self.heat / plans[0].area)
        if (asked := (key, warmth, screened)) not in self._sized:
            design = self.design.model_copy(update=found)
            try:
                self._sized[asked] = size_given_gearbox(design, warmth, screened=screened)
            except DesignError as error:
                self.errors.append(error)
                return None
        sized = self._sized[asked]
        return None if screened and not sized.record else self._keep(key, Trial(sized, plans))
