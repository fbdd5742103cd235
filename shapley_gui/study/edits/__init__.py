"""Edits that need more than a method of `Scenario`: records, mergers and typed numbers."""
