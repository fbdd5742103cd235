"""Rich text with links to vertices. Every name that goes through these functions is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QTextOption
from PySide6.QtWidgets import QTextBrowser

from shapley_gui.notices import bidi_isolated
from shapley_gui.study.study import Study
from shapley_gui.ui.common.theme import Theme

_VERTEX_LINK = "vertex:"
_MAX_UNBROKEN_LENGTH = 24  # In characters: about what fits on a line of the narrowest pane.
_MAX_LINKS = 100


class RichText(QTextBrowser):
    """A read-only view of HTML, which signals clicks on its links and opens none itself."""

    vertex_clicked = Signal(int)
    link_clicked = Signal(str)
    """The target of a clicked link that is not a vertex's."""

    def __init__(self, name: str) -> None:
        """`name` is what a screen reader calls the view."""
        super().__init__()
        self._html = ""
        self.setAccessibleName(name)
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setTabChangesFocus(True)
        self.setOpenLinks(False)
        self.setWordWrapMode(QTextOption.WrapMode.WordWrap)
        self.document().setDocumentMargin(7)
        self.anchorClicked.connect(self._open_link)

    def show_html(self, body: str, *, keeps_place: bool = True) -> None:
        """Shows the HTML `body`, unless it is shown already.

        `keeps_place` keeps the scroll position; otherwise new content starts at the top.
        """
        accent = Theme.current().accent.name()
        style = f"a {{color: {accent}; text-decoration: none}} p {{margin: 5px 0}}"
        html = f"<html><head><style>{style}</style></head><body>{body}</body></html>"
        if html != self._html:
            place = self.verticalScrollBar().value() if keeps_place else 0
            self._html = html
            self.setHtml(html)
            self.verticalScrollBar().setValue(place)

    def _open_link(self, url: QUrl) -> None:
        """Emits `vertex_clicked` for a link to a vertex, and `link_clicked` for any other."""
        target = url.toString()
        if target.startswith(_VERTEX_LINK):
            self.vertex_clicked.emit(int(target.removeprefix(_VERTEX_LINK)))
        else:
            self.link_clicked.emit(target)


def heading(text: str) -> str:
    return f"<h3 style='margin:0'>{escape(text)}</h3>"


def muted(text: str) -> str:
    """Returns HTML for text in grey."""
    return f"<span style='color:{Theme.current().muted.name()}'>{escape(text)}</span>"


def remark(text: str) -> str:
    """Returns HTML for a paragraph in grey."""
    return f"<p>{muted(text)}</p>"


def link(study: Study, vertex: int) -> str:
    """Returns HTML for a name that selects its vertex when clicked.

    A name of ordinary length stays on one line, since half of it might read as another name.
    """
    name = study.network.labels[vertex]
    style = " style='white-space:nowrap'" if len(name) <= _MAX_UNBROKEN_LENGTH else ""
    return f"<a href='{_VERTEX_LINK}{vertex}'{style}>{escape(bidi_isolated(name))}</a>"


def links(study: Study, vertices: Sequence[int]) -> str:
    """Returns HTML for a list of linked names. A long one ends in a count of the rest."""
    rest = f" and {len(vertices) - _MAX_LINKS:,} more" if len(vertices) > _MAX_LINKS else ""
    return " · ".join(link(study, vertex) for vertex in vertices[:_MAX_LINKS]) + rest


def table(rows: Iterable[Sequence[str]]) -> str:
    """Returns an HTML table of `rows`, whose cells are HTML already and are not escaped.

    Only the first column wraps, since a broken number would read as two. The rest align right.
    """
    figure = "<td style='white-space:nowrap; padding-left:7px' align='right'>{}</td>"
    body = "".join(
        f"<tr><td>{first}</td>{''.join(map(figure.format, figures))}</tr>"
        for first, *figures in rows
    )
    return f"<table width='99%' cellspacing='0'>{body}</table>"
