"""A part's process, its stock and its set-ups in order, all from its features. Lengths are mm."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Protocol

import numpy as np

from gearwright.sizing.core.design import Process
from gearwright.sizing.core.materials import Material
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.blanks import Involute, Straight, as_turned
from gearwright.sizing.parts.bodies import bodies_of
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.process.cuts import DOWN, UP, Cut, Fault, side, side_name, size_text
from gearwright.sizing.parts.process.drilled import hole_cuts, recess_cut
from gearwright.sizing.parts.process.metal import SKIN, Metal, spokes
from gearwright.sizing.parts.process.milled import broach_cut, dog_cut, outline_cuts, pocket_cut
from gearwright.sizing.parts.process.toothed import teeth_cut
from gearwright.sizing.parts.process.turned import groove_cuts, ground_cuts, thread_cuts
from gearwright.sizing.parts.regions import Floats, Region
from gearwright.sizing.parts.shapes import Vector
from gearwright.sizing.parts.stock import PLATES, Stock, flat_stock, round_stock, sawn_to_outline
from gearwright.sizing.parts.treatment import Treatment

Station = Literal[
    "saw",
    "lathe",
    "mill",
    "broach",
    "wire eroder",
    "gear cutter",
    "heat treater",
    "grinder",
    "laser",
    "printer",
    "press brake",
]

THICKEST_PROFILE = 100.0  # that a waterjet cuts
_THICKEST_LASER = 20.0
_HULL_SIDES = 48
_SLENDER = 6  # diameters, from which a quench bends a shaft by more than its grinding stock


class Made(Protocol):
    """What a route needs of a `Part`."""

    @property
    def shape(self) -> shapes.Shape: ...
    @property
    def material(self) -> Material: ...
    @property
    def process(self) -> Process | None: ...
    @property
    def sheet(self) -> float: ...
    @property
    def volume(self) -> float: ...
    @property
    def bounds(self) -> Floats: ...
    @property
    def treatment(self) -> Treatment | None: ...
    @property
    def mates(self) -> tuple[str, ...]: ...
    @property
    def welded(self) -> bool: ...
    @property
    def lapped(self) -> bool: ...
    @property
    def spacer(self) -> bool: ...
    @property
    def sizes(self) -> tuple[LinkedSize, ...]: ...


@dataclass(frozen=True)
class Setup:
    """One clamping on one machine: what is done first, in words, and its cuts. So many `parts` share it."""

    station: Station
    first: str
    cuts: tuple[Cut, ...] = ()
    parts: int = 1

    @property
    def text(self) -> str:
        """The set-up in one short line, which names the tools."""
        tools = ", ".join(dict.fromkeys(cut.tool for cut in self.cuts if cut.tool not in ("broach", "wheel")))
        return f"{self.station.capitalize()}: {self.first}" + (f" ({tools})" if tools else "")


@dataclass(frozen=True)
class Route:
    """How a part is made. Sides such as +Z are those of its own solid."""

    process: Process
    stock: Stock
    setups: tuple[Setup, ...]

    @property
    def cuts(self) -> list[Cut]:
        """Those of every set-up."""
        return [cut for setup in self.setups for cut in setup.cuts]

    @property
    def faults(self) -> list[Fault]:
        """Why the part cannot be made; empty if it can."""
        return list(dict.fromkeys(cut.fault for cut in self.cuts if cut.fault))


def is_printed(part: Made) -> bool:
    """Whether it asks to be, or asks nothing and is of a filament."""
    return part.process == "print" or (part.process is None and part.material.filament)


def route_of(part: Made) -> Route:
    """The part's route by the process that it asks for. What a laser cannot cut is machined."""
    if is_printed(part):
        stock = Stock(
            "print",
            f"{math.ceil(1e-6 * part.material.density * part.volume)} g solid",
            part.volume,
            part.material,
        )
        return Route("print", stock, (Setup("printer", "print solid, as it lies in its 3MF file"),))
    if part.sheet:
        return _folded(part)
    metal = Metal(part.shape)
    turned = _turned_diameter(part)
    cuts = list(_cuts(metal, float(part.bounds[0, 2]), turned=bool(turned)))
    sizes = np.ptp(part.bounds, axis=0).tolist()
    if part.process == "laser" and _is_flat(part, cuts):
        alone, joined = _with_mates(part, cuts)
        stock, setups = flat_stock(sizes, part.material, faced=False), [*_profiled(sizes[2], alone), *joined]
        return Route("laser", stock, (*setups, *_finishing(part, [cut for cut in cuts if not cut.profile])))
    if part.welded:
        welding = Setup("saw", "cut the plates, weld them, and relieve the stress")
        stock, setups = _plates(part), [welding, *_milled(cuts, _faces(part))]
    elif turned:
        length = sizes[2] + max((size.stock or 0.0 for size in part.sizes), default=0.0)
        stock, setups = round_stock(turned, length, _through_bore(metal), part.material), _turned(cuts)
    else:
        alone, joined = _with_mates(part, cuts)
        stock = sawn_to_outline(flat_stock(sizes, part.material), sizes, _hull(part.shape))
        sawing = [Setup("saw", "cut the blank 3 mm outside its outline along Z")] * bool(stock.offcut)
        setups = [*sawing, *_milled(alone, _faces(part)), *joined]
    return Route("machine", stock, (*setups, *_finishing(part, cuts)))


def _plates(part: Made) -> Stock:
    """Of a weldment."""
    pads = (each for each in part.shape if isinstance(each, shapes.Pad))
    boxes = ((*np.ptp([(c.x, c.y) for c in pad.corners], axis=0), pad.top - pad.bottom) for pad in pads)
    plates = [flat_stock(each, part.material) for each in boxes]
    sizes = " + ".join(f"{count} of {size}" for size, count in Counter(each.size for each in plates).items())
    return Stock("plate", sizes, sum(each.volume for each in plates), part.material)


def _cuts(metal: Metal, bottom: float, *, turned: bool) -> Iterator[Cut]:
    bored = False
    for number, feature in enumerate(metal.shape):
        match feature:
            case shapes.Bore((shapes.Step(role="centre hole"), *pilot), _, direction):
                tool = "centre drill" if pilot else "60° countersink"
                yield Cut("centre", tool, "round", (side(direction, -1),), coaxial=True)
            case shapes.Bore() | shapes.Holes():
                bored |= isinstance(feature, shapes.Bore)
                yield from hole_cuts(metal, feature)
            case shapes.FaceRecess():
                yield from recess_cut(metal, feature)
            case shapes.Pocket() | shapes.Keyseat():
                yield from pocket_cut(metal, feature)
            case shapes.Hexagon(flats, internal=True):
                for cut in broach_cut(metal, feature):
                    drilled = Cut(f"pilot Ø{size_text(flats)}", "drill", "round", cut.sides, coaxial=True)
                    yield from (replace(drilled, profile=cut.profile), cut)
            case shapes.Keyway() | shapes.Broached():
                yield from broach_cut(metal, feature)
            case shapes.Hexagon(flats):
                yield Cut(f"hexagon {size_text(flats)}", "end mill", "milled", ((1.0, 0.0, 0.0),))
            case shapes.DogTeeth():
                yield from dog_cut(metal, feature)
            case shapes.Teeth(gear):
                if isinstance(gear, Involute) and gear.internal:
                    yield Cut(
                        "bore to the tips", "boring bar", "round", (UP, DOWN), coaxial=True, profile=True
                    )
                cut, several = (
                    teeth_cut(metal, number),
                    sum(isinstance(f, shapes.Teeth) for f in metal.shape) > 1,
                )
                yield (
                    replace(cut, what=f"teeth {size_text(feature.start - bottom)} from the left end")
                    if several
                    else cut
                )
            case shapes.Pad(label=label) if turned and bored:  # It stands in the bore, as a D-flat does.
                yield Cut(label or "flat in the bore", "broach", "broached", (UP, DOWN), profile=True)
            case shapes.Pad() if not (turned and _is_round(feature)):
                yield from outline_cuts(metal, feature)
            case shapes.Turned(steps) if turned:
                yield from (*groove_cuts(steps), *thread_cuts(steps))
            case shapes.Turned(steps, start):
                for step in steps:
                    circle = (shapes.Corner(0, 0, step.diameter / 2),)
                    yield from outline_cuts(metal, shapes.Pad(circle, start, start + step.length, step.label))
                    start += step.length


def _is_round(feature: shapes.Feature) -> bool:
    """Whether a feature that adds material is turned about Z."""
    if isinstance(feature, shapes.Pad):
        return len(feature.corners) == 1 and feature.corners[0].x == feature.corners[0].y == 0
    return not (isinstance(feature, shapes.Teeth) and isinstance(feature.gear, Straight))


def _turned_diameter(part: Made) -> float:
    """The diameter that the part swings in a lathe; 0 if it is too far from round to be turned."""
    radii = {True: 0.0, False: 0.0}
    for feature in filter(shapes.adds_material, as_turned(part.shape)):
        for region in map(Region, bodies_of(feature)):
            radius = (region.polygon.imag if region.height is None else abs(region.polygon)).max()
            radii[_is_round(feature)] = max(radii[_is_round(feature)], float(radius))
    low, high = part.bounds[:, :2]
    centred = abs(low + high).max() < 0.3 * (high - low).min()
    return 2 * max(radii.values()) if centred and radii[False] <= 2 * radii[True] else 0.0


def _through_bore(metal: Metal) -> float:
    """The widest cylinder on the axis that passes right through."""
    sizes = {step.diameter for each in metal.shape if isinstance(each, shapes.Bore) for step in each.steps}
    gears = (each.gear for each in metal.shape if isinstance(each, shapes.Teeth))
    sizes |= {gear.tip_diameter for gear in gears if isinstance(gear, Involute) and gear.internal}
    for diameter in sorted(sizes, reverse=True):
        radii = np.linspace(0, diameter / 2 - SKIN, 12)
        if not metal.rays(radii[:, None, None] * spokes(UP), UP).filled.any():
            return diameter
    return 0.0


def _is_flat(part: Made, cuts: Sequence[Cut]) -> bool:
    """Whether the part is of one thickness, with straight teeth if any."""
    low, high = part.bounds[:, 2]
    added = (body for each in filter(shapes.adds_material, part.shape) for body in bodies_of(each))
    even = all(np.allclose(Region(body).box[:, 2], (low, high)) for body in added)
    stepped = any(isinstance(each, shapes.Turned) and len(each.steps) > 1 for each in part.shape)
    spur = all(cut.profile for cut in cuts if cut.work == "toothed")
    thickest = min(THICKEST_PROFILE, *np.ptp(part.bounds[:, :2], axis=0))
    return bool(even and spur and not stepped and high - low <= thickest)


def _profiled(thickness: float, cuts: Sequence[Cut]) -> list[Setup]:
    beam = "laser" if thickness <= _THICKEST_LASER else "waterjet"
    profiles = tuple(replace(cut, tool=beam, fault=None) for cut in cuts if cut.profile)
    rest = _milled([cut for cut in cuts if not cut.profile], () if round(thickness, 3) in PLATES else (UP,))
    return [Setup("laser", "cut the outline and all that goes straight through", profiles), *rest]


def _turned(cuts: Sequence[Cut]) -> list[Setup]:
    """Each end in the lathe; then the mill, where cuts from round the axis share one set-up on an indexer."""
    # What goes right through is made in the first chucking, before the centres in its mouths.
    coaxial = (cut for cut in cuts if cut.work == "round" and cut.coaxial)
    ends = _by_side(
        [replace(cut, sides=tuple(sorted(cut.sides, reverse=True))) for cut in coaxial], (UP, DOWN)
    )
    setups = [Setup("lathe", f"face and turn the {side_name(end)} end", each) for end, each in ends.items()]
    rest = [cut for cut in cuts if cut.work == "milled" or (cut.work == "round" and not cut.coaxial)]
    radial = tuple(cut for cut in rest if abs(cut.sides[0][2]) < 1)
    setups += _milled([cut for cut in rest if cut not in radial], ())
    return setups + [Setup("mill", "on an indexer, from round the axis", radial)] * bool(radial)


def _milled(cuts: Sequence[Cut], faces: Sequence[Vector]) -> list[Setup]:
    sides = _by_side([cut for cut in cuts if cut.work in ("round", "milled")], faces)
    return [
        Setup("mill", f"{'face, and cut' if each in faces else 'cut'} from {side_name(each)}", its)
        for each, its in sides.items()
    ]


def _with_mates(part: Made, cuts: Sequence[Cut]) -> tuple[list[Cut], list[Setup]]:
    """The cuts that are made in it alone, and the set-ups in which it is joined to its mates.

    Those are for the seats in its joint, with all else from their sides; or else for the seats through it.
    """
    seats = [cut for cut in cuts if cut.seat and part.mates]
    across = {each for cut in seats for each in cut.sides if not each[2]}
    shared = [cut for cut in cuts if cut.work == "round" and across >= set(cut.sides)] if across else seats
    words = f"{'screwed and dowelled' if across else 'joined'} to {' and '.join(part.mates)}, bore"
    setups = [
        Setup("mill", f"{words} from {side_name(each)}", its, 1 + len(part.mates))
        for each, its in _by_side(shared, ()).items()
    ]
    return [cut for cut in cuts if cut not in shared], setups


def _hull(shape: shapes.Shape) -> tuple[float, float]:
    """The area and the perimeter of the least convex outline round a part, seen along Z."""
    ways = np.exp(1j * math.tau * np.arange(_HULL_SIDES) / _HULL_SIDES)
    directions = np.column_stack([ways.real, ways.imag, np.zeros(_HULL_SIDES)])
    added = (
        Region(body) for each in filter(shapes.adds_material, as_turned(shape)) for body in bodies_of(each)
    )
    reaches = np.max([region.extent(directions)[1] for region in added], axis=0)
    turn = math.tau / _HULL_SIDES
    edges = (np.roll(reaches, 1) + np.roll(reaches, -1) - 2 * math.cos(turn) * reaches) / math.sin(turn)
    return float(edges @ reaches / 2), float(edges.sum())


def _faces(part: Made) -> tuple[Vector, Vector]:
    """The side of its largest pocket comes first, while the stock is still solid to clamp."""
    pockets = [each for each in part.shape if isinstance(each, shapes.Pocket)]
    largest = max(pockets, key=lambda each: Region(bodies_of(each)[0]).volume, default=None)
    low, high = part.bounds[:, 2]
    return (DOWN, UP) if largest and largest.bottom - low < high - largest.top else (UP, DOWN)


def _by_side(cuts: Sequence[Cut], first: Sequence[Vector]) -> dict[Vector, tuple[Cut, ...]]:
    """The cuts, shared among as few sides as a greedy choice finds. The `first` sides are used anyway."""
    chosen = list(first)
    for cut in sorted(cuts, key=lambda cut: len(cut.sides)):
        if not set(cut.sides) & set(chosen):
            chosen.append(cut.sides[0])
    # Seats that can be reached from one side are bored from it, so that they lie in one line.
    home = {
        cut: next(
            each for each in (chosen if cut.seat else cut.sides) if each in chosen and each in cut.sides
        )
        for cut in cuts
    }
    return {each: tuple(cut for cut in cuts if home[cut] == each) for each in chosen}


def _finishing(part: Made, cuts: Sequence[Cut]) -> Iterator[Setup]:
    """Broaching, wire and teeth; then heat treatment, and grinding. Nitriding comes last."""
    if broached := tuple(cut for cut in cuts if cut.work == "broached"):
        others = ", or slot or wire-erode it" * all(cut.tool == "broach" for cut in broached)
        yield Setup("broach", ", ".join(dict.fromkeys(cut.what for cut in broached)) + others, broached)
    if eroded := tuple(cut for cut in cuts if cut.work == "wire"):
        yield Setup("wire eroder", ", ".join(dict.fromkeys(cut.what for cut in eroded)), eroded)
    for cut in cuts:
        if cut.work == "toothed":
            yield Setup("gear cutter", f"cut the {cut.what}", (cut,))
    grinding = [
        Setup("grinder", *each) for each in ground_cuts(part.shape, part.material, part.treatment).items()
    ]
    nitrided = bool(part.treatment and part.treatment.method == "nitrided")  # Its case is too thin to grind.
    yield from grinding * nitrided
    if part.treatment:
        # The case is deeper than the finished one, by what is ground off.
        depth, (width, _, length) = part.treatment.depth_before_grinding, np.ptp(part.bounds, axis=0)
        words = str(replace(part.treatment, depth=depth)) + " before grinding" * (
            depth != part.treatment.depth
        )
        yield Setup(
            "heat treater", words + "; straighten" * bool(part.treatment.ground and length > _SLENDER * width)
        )
    yield from grinding * (not nitrided)
    if part.spacer and part.process != "laser":
        yield Setup("grinder", "grind both faces parallel", (Cut("face", "wheel", "round", (UP, DOWN), 2),))
    if part.lapped:
        yield Setup("grinder", "lap both faces", (Cut("face", "lapping plate", "round", (UP, DOWN), 2),))


def _folded(part: Made) -> Route:
    side = math.ceil(math.sqrt(1.15 * part.volume / part.sheet))  # with what is lost between the panels
    thickness = next((each for each in PLATES if each >= part.sheet), part.sheet)
    stock = Stock("plate", f"{thickness:g} x {side} x {side}", thickness * side**2, part.material)
    return Route("machine", stock, (Setup("laser", "cut the panels"), Setup("press brake", "fold and weld")))
