"""What the tests of the command line share."""

TWO_GROUPS = "source,target\nAda,Bo\nBo,Cy\nDi,Ed\n"


def values(rows, column):
    """Returns the numbers in a column by id, for those who are ranked."""
    return {name: float(row[column]) for name, row in rows.items() if row["rank"]}
