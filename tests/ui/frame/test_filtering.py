"""The filter in the find box, and what can be done with its matches."""

from tests.samples import ties_by_name
from tests.ui.user import entering, press, total


def ties(user):
    return ties_by_name(user.document.study.scenario)


def test_a_filter_narrows_both_tables_and_what_matches_can_be_weighted(calls):
    calls.find("role: driver")
    assert sorted(calls.column("Name")) == ["Bo", "Di"]
    assert "shows 2 of 5 people" in calls.notices
    assert total(calls) == 5
    calls.keys("Return")
    assert "Role driver (2)" in calls.details
    calls.keys("Ctrl+Return", entering(value="3"))
    assert total(calls) == 9
    calls.keys("Ctrl+2")
    assert calls.column("Type", calls.space.ties) == []
    calls.find("Ed")
    assert calls.column("Type", calls.space.ties) == ["letter"]
    calls.find("colour: red")
    assert "No column is called “colour”" in calls.notices
    assert len(calls.column("Name")) == 5


def test_select_all_and_delete_touch_only_what_the_filter_shows(calls):
    calls.find("role: driver")
    calls.keys("Ctrl+1")
    calls.keys("Ctrl+A")
    calls.keys("Del")
    assert set(ties(calls)) == {"Ada-Cy"}


def test_one_neighbourhood_is_shown_until_the_filter_is_dismissed(calls):
    calls.click_row("Di")
    calls.menu("View", "Show only")
    assert sorted(calls.column("Name")) == ["Cy", "Di", "Ed"]
    press(calls.window.notices, "Dismiss")
    assert len(calls.column("Name")) == 5


def test_someone_whom_the_filter_hides_is_no_longer_selected(calls):
    calls.click_row("Cy")
    calls.find("Ed")
    assert calls.selected == set()
