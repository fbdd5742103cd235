"""The pane that describes what is selected."""
