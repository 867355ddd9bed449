"""A survey's facade results: areas, elements, bridges, inner surfaces and photos."""
