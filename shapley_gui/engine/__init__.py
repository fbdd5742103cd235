"""Computes the values of the games on one network."""
