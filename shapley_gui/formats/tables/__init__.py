"""Reads tables, whether they come as text or in a workbook."""
