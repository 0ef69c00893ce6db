"""What pages are made of. All text is escaped here, so a user's own words never become markup."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from html import escape
from typing import Any
from urllib.parse import quote

import pyarrow as pa
import streamlit as st

from marmam_core.inference.posterior import Progress
from marmam_core.messages import Message
from marmam_core.results.cautions import Caution
from marmam_core.results.result import Result
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.model import Origin
from marmam_ui.charts import blocks
from marmam_ui.charts.theme import Chart
from marmam_ui.dashboard import plotly_host, widgets
from marmam_ui.dashboard.markup import plain
from marmam_ui.dashboard.tab import Notice
from marmam_ui.i18n import _, language, say
from marmam_ui.wording.assessment import modelled_title, provenance, survey_age, unreliability
from marmam_ui.wording.blocks import Figure, Table

REPORT_SECONDS = 0.25


def title(words: str) -> None:
    """Draw the page's title."""
    st.title(plain(words), anchor=False)


def masthead(icon: str) -> None:
    """Draw the home page's title: the name marmam, after an icon that is given as SVG."""
    st.html(f'<h1 class="marmam-masthead"><img alt="" src="data:image/svg+xml,{quote(icon)}">marmam</h1>')


def answer(sentence: str, verdict: str = "", subject: str = "") -> None:
    """Draw the sentence that answers the page's question, after any `subject` and above any `verdict`."""
    markup(blocks.answer_html(sentence, verdict, subject))


def answer_about(assessment: Assessment, sentence: str, verdict: str = "") -> None:
    """Draw the page's answer under the stock's name.

    A fit that failed says so here, before the picture does any harm.
    """
    answer(sentence, verdict, modelled_title(assessment.stock))
    error(unreliability(assessment))


def markup(html: str) -> None:
    """Draw HTML as it is. Give it only what `marmam_ui.charts` has drawn and escaped."""
    if html:
        st.html(html)


def cautions(lines: Sequence[str]) -> None:
    """Draw a list of cautions, or nothing if there are none."""
    markup(blocks.cautions_html(lines))


def heading(title: str) -> None:
    """Draw a section's heading."""
    st.header(plain(title), anchor=False)


def subheading(words: str) -> None:
    """Draw a heading within a section."""
    st.subheader(plain(words), anchor=False)


def label(words: str) -> None:
    """Draw a line that labels what follows, without making it a heading."""
    st.html(f'<p class="marmam-text marmam-label">{escape(words)}</p>')


def entry(words: str, detail: str) -> None:
    """Draw one item of a list: its words, and a smaller line of detail below."""
    st.html(f'<p class="marmam-text">{escape(words)}</p><p class="marmam-note">{escape(detail)}</p>')


def footer(words: str) -> None:
    """Draw the small print at the foot of the page."""
    st.html(f'<p class="marmam-note marmam-footer">{escape(words)}</p>')


def text(*paragraphs: str) -> None:
    """Draw each text that is not empty as a paragraph."""
    for paragraph in filter(None, paragraphs):
        st.html(f'<p class="marmam-text">{escape(paragraph)}</p>')


def note(*sentences: str) -> None:
    """Draw the sentences as one paragraph in small type, or nothing if all are empty."""
    if any(sentences):
        st.html(f'<p class="marmam-note">{escape(" ".join(filter(None, sentences)))}</p>')


def bullets(items: Iterable[str]) -> None:
    """Draw a bulleted list of the items that are not empty."""
    markup(blocks.bullets_html(items))


def info(message: str) -> None:
    """Draw a box of information, or nothing if the message is empty."""
    if message:
        st.info(plain(message), icon=":material/info:")


def success(message: str) -> None:
    """Draw a box that says that something has worked."""
    st.success(plain(message), icon=":material/check:")


def warning(message: str) -> None:
    """Draw a warning box, or nothing if the message is empty."""
    if message:
        st.warning(plain(message), icon=":material/warning:")


def question(message: str) -> None:
    """Draw a box with a question that the viewer must answer."""
    st.warning(plain(message), icon=":material/help:")


def error(message: str) -> None:
    """Draw an error box, or nothing if the message is empty."""
    if message:
        st.error(plain(message), icon=":material/error:")


def notice(told: Notice) -> None:
    """Draw a notice in the box of its kind, and as a toast too if it asks for one."""
    {"success": success, "info": info, "warning": warning, "error": error}[told.kind](told.text)
    if told.is_toasted:
        st.toast(plain(told.text), duration="long")


def progress(share: float, words: str) -> None:
    """Draw a progress bar with its words. `share` is how much is done, from 0 to 1."""
    st.progress(float(share), plain(words))


@contextmanager
def working(name: str = "", cancel: Callable[[], object] | None = None) -> Iterator[Progress]:
    """Yield a reporter for work in the page's own run, which draws a progress bar once the work proves slow.

    Any click ends the run at the next report.

    Args:
        name: Tells the page's Cancel buttons apart.
        cancel: What the Cancel button does. With None, there is no button.
    """
    place, bar, due = st.empty(), None, time.monotonic() + REPORT_SECONDS

    def report(share: float, step: Message) -> None:
        nonlocal bar, due
        if time.monotonic() < due:
            return
        if bar is None:
            with place.container():
                bar = st.empty()
                if cancel:
                    widgets.button(_("Cancel"), f"cancel-{name}", cancel, icon=":material/cancel:")
        bar.progress(min(share, 1.0), plain(f"{say(step)}…"))
        due = time.monotonic() + REPORT_SECONDS

    yield report
    place.empty()


def waiting(words: str) -> AbstractContextManager[object]:
    """Return a context that shows a spinner with these words while its block runs."""
    return st.spinner(plain(words))


def basis(assessment: Assessment, *more: str, origin: Origin | None = None) -> None:
    """Draw whose a fit's numbers are, when the data end, and whether the fit failed.

    This goes wherever a fit's numbers do. `more` are further sentences, and `origin` stands in for the fit's own.
    """
    error(unreliability(assessment))
    note(provenance(assessment, origin), *more)


def warnings(found: Sequence[Caution]) -> None:
    """Draw a result's warnings: the grave ones in red, and then a line for each of the others."""
    error(" ".join(say(each.message) for each in found if each.is_grave))
    cautions([say(each.message) for each in found if not each.is_grave])


def age_and_warnings(result: Result[Any, Any]) -> None:
    """Draw a note on the surveys' age, and then the result's warnings other than those that lead the page."""
    note(survey_age(result))
    warnings(result.other_warnings)


def figures(shown: Sequence[Figure]) -> None:
    """Draw headline numbers, each with its label and its detail."""
    markup(blocks.figures_html(shown))


def table(content: Table, is_wide: bool = False) -> None:
    """Draw a table. With `is_wide`, a phone always shows each row as a small block."""
    markup(blocks.table_html(content, is_wide))


def picture(shown: Chart, name: str) -> None:
    """Draw a chart without offering its data. `name` tells the page's charts apart."""
    if shown.is_plotly:
        plotly_host.show(shown.drawing, shown.description, f"chart-{name}")
    else:
        # Streamlit would take rows through pandas, which is several times slower.
        datasets = {key: pa.Table.from_pylist(rows) for key, rows in shown.drawing["datasets"].items()}
        st.vega_lite_chart(spec=shown.drawing | {"datasets": datasets}, width="stretch", alt=shown.description)


def chart(shown: Chart, name: str, assessment: Assessment | None = None, origin: Origin | None = None) -> None:
    """Draw a chart and offer its data as `name`.csv, each row with the basis of the fit behind it."""
    picture(shown, name)
    download(shown.data, name, assessment, _("Download the chart's data (CSV)"), origin)


def download(data: Table, name: str, assessment: Assessment | None, label: str, origin: Origin | None = None) -> None:
    """Draw a button that gives a table as a CSV file, in the viewer's language.

    Args:
        data: The table.
        name: The file's name, without ".csv". It must be unique on the page.
        assessment: The fit behind the table, whose basis is added to each row. None adds nothing.
        label: The words on the button.
        origin: Whose figures they are, where that is not the fit's own origin.
    """
    header, extra = list(data.header), []
    if assessment:
        header.append(_("Basis"))
        extra.append(f"{provenance(assessment, origin)} {unreliability(assessment)}".strip())
    widgets.download(
        label,
        lambda: Table(header, [[*row, *extra] for row in data.rows]).to_csv(language()),
        f"{name}.csv",
        "text/csv",
        name,
        type="tertiary",
        icon=":material/download:",
    )
