"""A cycloidal drive on the Z axis, without a housing. Its output's plate lies under z = 0."""

from gearwright.assemblies.cores import centres_chains, core_engagements, loose_instances, named_steps
from gearwright.assemblies.machine import Instance, Machine
from gearwright.assemblies.placement import moved
from gearwright.sizing.drivetrain.coaxial import DRIVEN
from gearwright.sizing.stages.cycloidal.alone import lone_parts
from gearwright.sizing.stages.cycloidal.core import cycloidal_core
from gearwright.sizing.stages.cycloidal.sizing import Cycloid, pins_stand


def assemble_cycloidal(drive: Cycloid) -> Machine:
    """The ring stands still, the eccentric is the input, and the output turns back."""
    core, names = cycloidal_core(drive), {DRIVEN: "output"}
    ring, eccentric, output = lone_parts(drive, core)
    instances = (
        Instance(ring.name, ring, moved(z=core.anchor.height)),
        Instance(eccentric.name, eccentric, moved(z=core.drive.height), 1.0),
        Instance(output.name, output, moved(z=-drive.plate), -1 / drive.disc.teeth),
        *loose_instances(core.pieces, 0.0, 1.0, names),
    )
    chains = centres_chains("", core.centres, {each.name: each for each in instances})
    steps = (
        *named_steps((*core.preparing, *core.steps), names),
        "Hold the output on bearings of your own, on the ring's axis within "
        f"{drive.disc.clearance / 2:.2g} mm."
        + " Cover the open ends of the ring's grooves."
        * (not pins_stand(drive.disc)),
    )
    return Machine(instances, tuple(core_engagements(core, 1.0, names)), steps, chains=tuple(chains))
