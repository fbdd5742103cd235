"""The scoring rules that speak for and against each kind of table, one module a kind."""
