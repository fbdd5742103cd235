"""Shapley values of connectivity games: who holds a network together."""
