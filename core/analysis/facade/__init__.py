"""From patches of wall to a facade: true areas, heat loss, thermal bridges, mould and outlines."""
