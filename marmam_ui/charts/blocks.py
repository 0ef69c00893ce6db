"""Sentences, figures and tables as HTML, for the dashboard and the take-home file. All text is escaped here."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Figure, Table

STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
# Narrower tables fit a phone. Wider ones are matrices, which are better scrolled.
STACKED_COLUMN_COUNTS = (6, 7, 8)
LONG_NAME = 35


def answer_html(sentence: str, verdict: str = "", subject: str = "") -> str:
    """Return a page's answer as HTML: the sentence, after any `subject` and above any `verdict`."""
    lead = f'<span class="marmam-subject">{escape(_("{name}: {value}", name=subject, value=""))}</span>' * bool(subject)
    second = f'<p class="marmam-verdict" role="status">{escape(verdict)}</p>' if verdict else ""
    return (
        f'<p class="marmam-lead">{lead}<span class="marmam-answer" role="status">{escape(sentence)}</span></p>{second}'
    )


def lead_html(figure: Figure) -> str:
    """Return the one number, under whose it is and beside what it counts."""
    is_words = not re.search(r"[0-9]", figure.value)
    return (
        f'<div class="marmam-one"><p class="whose">{escape(figure.label)}</p>'
        f'<p><b class="value{" words" * is_words}">{escape(figure.value)}</b> {escape(figure.detail)}</p></div>'
    )


def cautions_html(lines: Iterable[str]) -> str:
    """Return cautions as an HTML list, or an empty text if there are none."""
    return _list("marmam-cautions", lines)


def bullets_html(items: Iterable[str]) -> str:
    """Return items as a bulleted HTML list, or an empty text if there are none."""
    return _list("marmam-list", items)


def figures_html(shown: Sequence[Figure]) -> str:
    """Return headline numbers as HTML, each with its label and its detail."""
    cells = "".join(
        f"<div><dt>{escape(figure.label)}</dt>"
        f'<dd class="value{"" if re.search(r"[0-9]", figure.value) else " words"}">{escape(figure.value)}</dd>'
        f'<dd class="detail">{escape(figure.detail)}</dd></div>'
        for figure in shown
    )
    return f'<dl class="marmam-figures">{cells}</dl>'


def table_html(content: Table, is_wide: bool = False) -> str:
    """Return a table as HTML.

    On a phone, a table that is too wide shows each row as a small block, so that no column hides off-screen.

    `is_wide` asks for that layout whatever the table holds.
    """
    has_long_names = len(content.header) > 4 and any(len(str(row[0])) > LONG_NAME for row in content.rows)
    stacks = is_wide or has_long_names or len(content.header) in STACKED_COLUMN_COUNTS

    def cells(row: Sequence[object], heads: str) -> str:
        html = ""
        for column, (cell, title) in enumerate(zip(row, content.header, strict=True)):
            tag = "th" if heads == "col" or column == 0 else "td"
            attributes = f' scope="{heads}"' if tag == "th" else f' data-label="{escape(title)}"' * stacks
            attributes += ' class="words"' * (column in content.text_columns)
            html += f"<{tag}{attributes}>{escape(str(cell))}</{tag}>"
        return f"<tr>{html}</tr>"

    body = "".join(cells(row, "row") for row in content.rows)
    return (
        f'<div class="marmam-table{" stacks" * stacks}" tabindex="0"><table><thead>{cells(content.header, "col")}</thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def _list(kind: str, items: Iterable[str]) -> str:
    listed = "".join(f"<li>{escape(item)}</li>" for item in items if item)
    return listed and f'<ul class="{kind}">{listed}</ul>'
