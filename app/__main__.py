"""The entry point of the `gearwright` command, and of `python -m gearwright`."""

from gearwright.tuning import on_roomy_stack, tune_process


@on_roomy_stack
def run() -> None:
    """Tunes the process, and only then loads the commands."""
    tune_process()
    from gearwright import command_line

    command_line.run()


if __name__ == "__main__":
    run()
