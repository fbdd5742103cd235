"""The project file: versioned JSON that holds the network itself, so no other file is needed.

Every release opens every earlier version. To change the layout, raise VERSION, add a step to
`upgrading.py`, and add a saved file of the new version to the tests.
"""

SUFFIX = ".shapley"
FORMAT = "shapley-gui-project"
VERSION = 3
