"""The circuit compiler for tree-like networks, which follows a tree decomposition."""
