"""The circuit compiler for dense networks, which decides the vertices one at a time."""
