"""The analyses beyond one ranking: How sure, Break up, Over time, subgroups, who links two."""
