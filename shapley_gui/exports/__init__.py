"""The results as files for other programs: CSV, an Excel workbook, and a network with values."""
