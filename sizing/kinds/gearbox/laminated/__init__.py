"""Gearboxes for a laser: flat parts from one sheet, stacked on hexagon bar and bolts."""
