"""What the user opened and decided: people, records, edits, options and the project file."""
