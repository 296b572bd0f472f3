"""What every search shares: the standard sizes, and the choice among rated candidates."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from gearwright.sizing.core.design import Design, Section
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import Quantity, pure
from gearwright.sizing.core.results import Findings, Search, Sized, Value
from gearwright.sizing.core.selection import shortfall
from gearwright.sizing.elements.gears.rating.mesh import Values

# ISO 54, series I, with the fine modules of DIN 780.
STANDARD_MODULES = (
    0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50,
)  # fmt: skip
RUNNERS_UP = 4
COMMON_FACTOR_PENALTY = 1.1
RATIO_ERROR_PENALTY = 3.0
_FAR_RATIO = 0.1  # a miss that no choice of teeth explains
_RESERVES = (1, 1.03, 1.1, 1.25, 1.5, 2, 3, 5, 10, 30)
_TRIES = 5  # candidates sized in full at each of those reserves

Model = TypeVar("Model", bound=Section)
Given = TypeVar("Given", bound=Design)
Record = TypeVar("Record")


@dataclass(frozen=True)
class Candidates:
    """A space of designs, as arrays that broadcast against each other.

    `keys` are written into the design, by dotted key. `reserves` are safeties over their limits, which pass
    from 1 up. `sound` is false where a rule of good proportion is broken. The least `cost` wins; if none is
    sound, the least `fault` comes nearest. `volume` is the gears', in mm³, and `center_distance` is in mm.
    The report lists the keys and what is `shown`, in their `units`; one that has none is a pure number.
    `efficiency` is that of the teeth.
    """

    keys: Mapping[str, Values]
    cost: Values
    reserves: Mapping[str, Values]
    shown: Mapping[str, Values] = field(default_factory=dict)
    sound: Values = True
    fault: Values = 0.0
    volume: Values = 0.0
    center_distance: Values = 0.0
    units: Mapping[str, type[Quantity]] = field(default_factory=dict)
    efficiency: Values = 1.0

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the whole space."""
        arrays = (self.cost, self.sound, *self.keys.values(), *self.reserves.values())
        return np.broadcast_shapes((1,), *(np.shape(array) for array in arrays))

    @cached_property
    def reserve(self) -> Values:
        """Each candidate's least reserve, flat; 0 for one that could not be rated."""
        least = np.full(self.shape, np.inf)
        for reserve in self.reserves.values():
            least = np.minimum(least, reserve)
        return np.nan_to_num(least, nan=0.0, posinf=np.inf).ravel()

    @cached_property
    def passing(self) -> NDArray[np.intp]:
        """The flat indices of those that pass, cheapest first."""
        found = np.flatnonzero((self.reserve >= 1) & self._flat(self.sound))
        return found[np.argsort(self._flat(self.cost)[found], kind="stable")]

    @property
    def count(self) -> int:
        """How many are sound."""
        return int(np.count_nonzero(self._flat(self.sound)))

    def nearest(self) -> NDArray[np.intp]:
        """All flat indices: the sound first, and among them the nearest to passing, then the cheapest."""
        cost, fault, sound = map(self._flat, (self.cost, self.fault, self.sound))
        return np.lexsort((cost, -np.minimum(self.reserve, 1), fault, ~sound))

    @property
    def best(self) -> int:
        """The flat index of the first that passes, or else of the nearest."""
        return int(self.passing[0] if self.passing.size else self.nearest()[0])

    def pick(self, arrays: Mapping[str, Values], index: int) -> dict[str, float]:
        """One candidate's entries of some arrays."""
        place = np.unravel_index(index, self.shape)
        return {name: np.broadcast_to(array, self.shape)[place].item() for name, array in arrays.items()}

    def _flat(self, array: Values) -> Values:
        return np.broadcast_to(array, self.shape).ravel()


def preference(teeth: Values, mate_teeth: Values, ratio_error: Values = 0.0) -> Values:
    """What multiplies a volume into a cost.

    Tooth counts without a common factor are worth a tenth more volume. An error of ratio costs more than the
    volume that it saves, so that the tolerance is used only where it buys something.
    """
    shared = np.where(np.gcd(teeth, mate_teeth) > 1, COMMON_FACTOR_PENALTY, 1.0)
    return shared * (1 + RATIO_ERROR_PENALTY * np.abs(ratio_error))


def choose(
    design: Given, spaces: Iterable[Candidates], size: Callable[[Given], Sized[Record]]
) -> Sized[Record]:
    """The cheapest candidate that passes every check of `size`, from the first space that has one.

    Failing that, the one that came nearest, whose checks say what it lacks. Rows `search.<n>` of the values
    show it and its runners-up. If no candidate can be built, the first one's DesignError is raised.
    """
    searched: list[Candidates] = []
    errors: list[DesignError] = []

    def attempts(space: Candidates, orders: Iterable[list[int]]) -> Iterator[Sized[Record]]:
        tried = set()
        for order in orders:
            for place, index in enumerate(order[:_TRIES]):
                if index in tried:
                    continue
                tried.add(index)
                try:
                    sized = size(filled(design, space.pick(space.keys, index)))
                except DesignError as error:
                    errors.append(error)
                else:
                    yield replace(sized, findings=sized.findings + _table(searched, space, order[place:]))

    misses = []
    for space in spaces:
        searched.append(space)
        # The arrays leave out some of what `size` knows, such as hubs and pins: then try stronger candidates.
        stronger = (space.passing[space.reserve[space.passing] >= least] for least in _RESERVES)
        for sized in attempts(space, (_shortlist(space, order) for order in stronger)):
            if sized.findings.ok:
                return sized
            misses.append(sized)
    for space in sorted(searched, key=_closeness, reverse=True):
        if not misses:
            misses += islice(attempts(space, [_shortlist(space, space.nearest())]), 1)
    missed = min(misses, key=lambda sized: shortfall(sized.findings), default=None)
    if missed is None:
        raise errors[0]
    if missed.findings.ok:
        warning = "No candidate keeps to the search's usual proportions. This one passes every check."
    else:
        worst = min(missed.findings.checks, key=lambda check: check.margin)
        relief = "a stronger material"
        if worst.code == "train.ratio":
            relief = "a wider ratio_tolerance" if worst.value < _FAR_RATIO else "a gearbox of several stages"
        warning = (
            f"No candidate meets the duty. This one came nearest: {worst.name} is {worst.value:.3g} "
            f"against {worst.limit:.3g}. Leave out more values, or use {relief}."
        )
    return replace(missed, findings=missed.findings + Findings(warnings=(warning,)))


def filled(section: Model, values: Mapping[str, float]) -> Model:
    """A copy with those dotted keys written in that were left out."""
    for key, value in values.items():
        name, _, rest = key.partition(".")
        present = getattr(section, name)
        if rest or present is None:
            section = section.model_copy(update={name: filled(present, {rest: value}) if rest else value})
    return section


def _closeness(space: Candidates) -> tuple[float, ...]:
    best = space.nearest()[0]
    entries = space.pick({"sound": space.sound, "fault": -space.fault}, best)
    return *entries.values(), min(float(space.reserve[best]), 1)


def _shortlist(space: Candidates, order: NDArray[np.intp]) -> list[int]:
    """The first of each set that shares its first two keys, and no more than three that share the first."""
    place = np.unravel_index(order, space.shape)
    first, second = [np.broadcast_to(key, space.shape)[place] for key in [*space.keys.values()] * 2][:2]
    leaders = np.sort(np.unique(first + 1j * second, return_index=True)[1])
    seen: Counter[float] = Counter()

    def fresh(leader: int) -> bool:
        seen[first[leader]] += 1
        return seen[first[leader]] <= 3

    return [int(order[leader]) for leader in islice(filter(fresh, leaders), _TRIES + RUNNERS_UP)]


def _table(searched: list[Candidates], space: Candidates, order: list[int]) -> Findings:
    rows = []
    for index in order[: 1 + RUNNERS_UP]:
        row: dict[str, Value] = {}
        for name, number in space.pick({**space.keys, **space.shown}, index).items():
            counted = isinstance(number, int) and name not in space.units
            row[name] = int(number) if counted else space.units.get(name, pure)(number)
        if reserves := space.pick(space.reserves, index):
            row |= {"binds": min(reserves, key=reserves.__getitem__), "reserve": pure(space.reserve[index])}
        rows.append(row)
    holds = [space.pick(space.keys, index) for index in order[: 1 + RUNNERS_UP]]
    return Search(sum(each.count for each in searched), space.passing.size, rows, holds=holds).findings
