"""The second compiler, for dense networks: it decides the vertices one at a time."""
