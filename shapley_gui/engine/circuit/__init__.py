"""Circuits, the flat lists of products that both compilers emit, and the code that runs them."""
