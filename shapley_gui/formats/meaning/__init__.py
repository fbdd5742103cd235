"""Decides what a table means. `verdict.interpret` runs the steps."""
