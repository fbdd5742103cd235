"""From a study to a ranking and its explanation, for the window, the command line and Python."""
