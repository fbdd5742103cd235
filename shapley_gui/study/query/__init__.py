"""Queries, which the find box and the scope share: their syntax, and what they match."""
