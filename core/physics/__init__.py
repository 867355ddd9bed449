"""Published equations, for scalars and arrays alike."""
