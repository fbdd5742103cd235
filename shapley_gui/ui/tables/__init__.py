"""The tables of vertices and of ties."""
