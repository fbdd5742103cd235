"""Makes a study from files, from an example or from a networkx graph, and adds files to it."""
