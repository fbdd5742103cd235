"""The smallest parts of a file: encodings, lines, names, numbers, dates and telephone numbers."""
