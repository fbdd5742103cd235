"""Estimates with 95 % intervals, for networks that no exact method can take."""
