"""Turns a network and options into a ranking, for the window and the command line alike."""
