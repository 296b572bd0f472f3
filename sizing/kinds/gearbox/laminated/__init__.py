"""A gearbox of flat parts on hexagon bar: stacked from one cut sheet, or each printed in one piece."""
