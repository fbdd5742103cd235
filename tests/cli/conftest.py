import pytest

from shapley_gui.cli import main
from tests.samples import (
    csv_rows,
)


@pytest.fixture
def rank(capsys):
    """Runs the command, checks its status, and returns the rows by id. See `.out` and `.err`."""

    def run(*arguments, status=0):
        assert main([str(each) for each in arguments]) == status
        printed = capsys.readouterr()
        run.out, run.err = printed.out, printed.err
        return {row.get("id"): row for row in csv_rows(printed.out)}

    return run
