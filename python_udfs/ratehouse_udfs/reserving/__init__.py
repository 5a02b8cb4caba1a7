"""Reserving on many triangles at once. Arrays are (triangle, origin, age), and NaN is an unknown cell."""
