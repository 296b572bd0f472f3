"""The steps that choose a gearbox's shims and prove its meshes, with no gauge inside a closed housing."""

from collections.abc import Iterator, Sequence
from string import ascii_lowercase

from gearwright.assemblies.gearbox.shafts import PlacedGearShaft
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.gears.play import MOUNTING_ERROR
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.fitting import FittingStep

_ARM = 100.0  # mm, at which the backlash is read


def placing_steps(shafts: Sequence[PlacedGearShaft], chains: Sequence[Chain]) -> Iterator[FittingStep]:
    """The pack that places a bevel or a worm wheel is found from its chain, measured on the loose parts."""
    for shaft in shafts:
        pack = shaft.shims.get(1 - shaft.end_float.setting)
        for chain in chains if pack else ():
            chosen = next((link for link in chain.links if link.selected), None)
            if not (pack and chosen and chosen.instance == pack.name):
                continue
            sizes = dict(zip(ascii_lowercase, (link for link in chain.links if link != chosen), strict=False))
            measures = "".join(
                f"\n{letter}) {link.instance or link.part}: {link.size.feature} ({link.size.nominal:.2f})."
                for letter, link in sizes.items()
            )
            terms = [(-chosen.sign * link.sign, letter) for letter, link in sizes.items()]
            if gap := round(chosen.sign * (chain.least + chain.most) / 2, 2):
                terms.append((1 if gap > 0 else -1, f"{abs(gap):g}"))
            total = " ".join(
                f"{'+' if sign > 0 else '−'} {term}" for sign, term in sorted(terms, key=_plus_first)
            )
            axes = " To a bore, a spigot or a dowel hole, measure to its axis, on a surface plate." * any(
                link.size.kind == "centres" for link in sizes.values()
            )
            gear = next(mount.name for mount in shaft.assembly.mounts if mount.body.placed_by)
            yield FittingStep(
                f"Measure these loose parts to 0.01 mm, and mark each bearing for its seat. "
                f'"From one part to another" is between the faces that those will lie on.{axes}'
                f"{measures}\nMake up {pack.name} to "
                f"{total.removeprefix('+ ')} mm ({chosen.size.nominal:g} as drawn), and label it. It sets "
                f"{gear} within ±{MOUNTING_ERROR:g} mm along {shaft.body.name}.",
                sets=(pack.name,),
            )


def _plus_first(term: tuple[int, str]) -> int:
    return -term[0]


def measured_float(shaft: PlacedGearShaft) -> FittingStep:
    """For a shaft between blind seats, whose depths have been measured."""
    floating, (lower, upper) = shaft.end_float, shaft.assembly.supports
    pack, other = shaft.shims[floating.setting].name, shaft.shims.get(1 - floating.setting)
    return FittingStep(
        f"Stand {shaft.body.name} on a tube under one outer ring, spin it with a weight on the other, and "
        f"measure over both outer rings ({upper.stop_face(1) - lower.stop_face(-1):.2f} as drawn). Make up "
        f"{pack} to the sum of its seats' depths, less that length, {f'less {other.name}, ' if other else ''}"
        f"less {floating.least:g} to {floating.most:g} mm of end float, and label it.",
        sets=(pack,),
    )


def gauged_float(shaft: PlacedGearShaft, *, covered: bool) -> FittingStep:
    """Once it is in its seats. A `covered` shaft that has no end outside is measured under its cover."""
    floating, body = shaft.end_float, shaft.body.name
    pack, play = (
        shaft.shims[floating.setting].name,
        f"{floating.least:g} to {floating.most:g} mm of end float",
    )
    if covered and not shaft.assembly.ends:
        words = (
            f"Take off the cover over {pack} of {body}. Push that outer ring in, turning the shaft, and "
            "measure how deep it lies under the cover's face. Make up the pack to that depth, less the "
            f"length of the cover's spigot, less {play}. Refit the cover."
        )
    else:
        words = (
            f"Push and pull {body} against a dial gauge, turning it. Take off the "
            f"{'cover' if covered else 'plate'} beside {pack}, add to that pack and try again, until {play} "
            "is left."
        )
    return FittingStep(words, sets=(pack,))


def marking_steps(shafts: Sequence[PlacedGearShaft]) -> Iterator[str]:
    """A trial of the crossed meshes, if there are any, before the housing is closed for good."""
    gears = [mount.name for shaft in shafts for mount in shaft.assembly.mounts if mount.body.placed_by]
    if gears:
        yield (
            f"Blue the teeth of {gears[0]}. Follow the next steps once without sealant, as far as the check "
            "of the backlash, turn the input both ways against a hand's drag, and open the housing again. "
            "The marks must lie near the middle of the flanks; if they do not, measure again. Then go on "
            "from the next step, this time with sealant."
        )


def backlash_step(train: Train) -> str:
    """What the meshes' backlash adds up to at each output, where a gauge can read it."""
    run, readings = train.runs[0], []
    for output in train.outputs:
        least, most, shaft = 0.0, 0.0, output
        for stage in reversed(train.stages):
            own = run.stages[stage.link.number]
            if stage.link.driven == shaft and own.engaged:
                for mesh in stage.meshes:
                    radius = stage.wheels[mesh.places[1]].gear.pitch_diameter / 2
                    gain = _ARM / radius * abs(run.shafts[output].speed / own.wheels[mesh.places[1]].speed)
                    least, most = least + gain * mesh.play.extremes[0], most + gain * mesh.play.extremes[1]
                shaft = stage.link.driver
        readings.append(f"{least:.2f} to {most:.2f} mm at shaft-{output}")
    return (
        f"Check the backlash: lock the input, and rock an arm of {_ARM:g} mm on the output against a dial "
        f"gauge. The teeth give {', and '.join(readings)}; any splines or dogs add to that."
    )
