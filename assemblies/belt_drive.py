"""The driver on the Z axis, the driven pulley towards +X, and the belts round both."""

from gearwright.assemblies.chains.take_up import take_up_chain
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.placement import moved, turned
from gearwright.sizing.core.materials import Material
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.stages.belt.sizing import BeltDrive

_BELTING = Material("belting", "plastic", 1250, 100, 0.45, 10, 10)


def assemble_belt_drive(record: BeltDrive) -> Machine:
    """Both pulleys with their hubs up. The belts are bought, and stand still."""
    loop = record.loop
    driver, driven = (
        Part(name, pulley.shape, pulley.material, notes=pulley.notes, kerf=record.kerf)
        for name, pulley in (("driver", record.driver), ("driven", record.driven))
    )
    belt = belt_part(record)
    wheels, ratio = ("driver", "driven"), loop.driven_diameter / loop.driver_diameter
    belts = [
        Instance(f"belt-{number}" if len(record.levels) > 1 else "belt", belt, moved(z=level), runs_on=wheels)
        for number, level in enumerate(record.levels, 1)
    ]
    return Machine(
        (
            Instance("driver", driver, turned(record.angles[0]), turns=1.0),
            Instance("driven", driven, moved(loop.center_distance) @ turned(record.angles[1]), 1 / ratio),
            *belts,
        ),
        assembly_steps=_steps(record, [each.name for each in belts]),
        chains=(take_up_chain("center_distance", record.take_up, belts[0]),),
    )


def belt_part(record: BeltDrive) -> Part:
    """One belt, round both pulleys."""
    dark = 0.13, 0.13, 0.14
    return Part("belt", (record.band,), _BELTING, record.designation, record.belt_mass, color=dark)


def tensioning(record: BeltDrive) -> str:
    """How the fitter sets the belts."""
    if not record.tensions:
        return "Set the tension as the belt's maker advises."
    return (
        f"Move the pulleys apart until each belt has {record.tensions.static / len(record.levels):.1f} N "
        f"in a span, which then rings at {record.span_frequency:.1f} Hz when plucked. "
        "Check it again after a day's running."
    )


def _steps(record: BeltDrive, names: list[str]) -> tuple[str, ...]:
    distance, (closing, opening) = record.loop.center_distance, record.take_up.travel
    belts = "the belts, as a matched set," if len(record.levels) > 1 else "the belt"
    return (
        FittingStep(
            f"Mount the pulleys in line on parallel shafts {distance:.2f} mm apart. One shaft must "
            f"slide from {distance - closing:.1f} to {distance + opening:.1f} mm.",
            Move(("driven",), "driver"),
        ),
        FittingStep(
            f"Close the centres and lay on {belts} by hand, without levering.",
            *one_by_one(names, "driver", manner="wrapped"),
        ),
        tensioning(record),
        "Fit a guard before running the drive.",
    )
