"""The limits on the size of a file. Past them it is refused before the memory is spent."""

MAX_FILE_BYTES = 300_000_000
"""Also the most that a workbook or a gzip file may unpack to."""
MAX_VERTICES = 500_000
MAX_TIES = 2_500_000
"""Counts the ties as listed, before repeats are merged."""
MAX_CELLS = 30_000_000
"""Applies to a table, a matrix or the vertex attributes."""
MAX_LINES = 10_000_000
"""Applies to a text that is read line by line."""
MAX_NESTING = 100
"""Applies to XML elements, and to the brackets in DOT, GML and JSON."""
