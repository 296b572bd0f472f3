"""`python -m gearwright`."""

from gearwright.command_line import run

run()
