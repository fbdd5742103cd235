"""Tree decompositions: find, bound, validate, reshape."""
