"""The network, the tree decomposition and the plots."""
