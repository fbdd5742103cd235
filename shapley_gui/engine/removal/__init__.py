"""Which vertices to remove so that the fewest pairs stay connected: a proof, and a search."""
