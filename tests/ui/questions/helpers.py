"""Helpers that ask the further questions and read the report, as a user does."""

from pypdf import PdfReader

from tests.ui.user import choosing, press, retype


def shake(user, wait=True, **fields):
    user.menu("Analysis", "How sure")
    for name, text in {"runs": "40", **fields}.items():
        user.space.how_sure.fields[name].setFocus()
        retype(user.space.how_sure.fields[name], text)
    press(user.space.how_sure, "Shake and rank again")
    if wait:
        user.settle()


def break_up(user, size):
    user.menu("Analysis", "Break up")
    user.space.break_up.count.setFocus()
    retype(user.space.break_up.count, str(size))
    press(user.space.break_up, "Find the best group")
    user.settle()


def report_of(user, path):
    user.keys("Ctrl+P", choosing(path))
    text = " ".join(page.extract_text() for page in PdfReader(path).pages)
    return " ".join(text.split())
