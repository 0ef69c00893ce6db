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
    st.title(plain(words), anchor=False)


def masthead(icon: str) -> None:
    st.html(f'<h1 class="marmam-masthead"><img alt="" src="data:image/svg+xml,{quote(icon)}">marmam</h1>')


def answer(sentence: str, verdict: str = "", subject: str = "") -> None:
    markup(blocks.answer_html(sentence, verdict, subject))


def answer_about(assessment: Assessment, sentence: str, verdict: str = "") -> None:
    """It names the stock, and a fit that failed says so before the picture does any harm."""
    answer(sentence, verdict, modelled_title(assessment.stock))
    error(unreliability(assessment))


def markup(html: str) -> None:
    """For what `marmam_ui.charts` draws as HTML, and has escaped."""
    if html:
        st.html(html)


def cautions(lines: Sequence[str]) -> None:
    markup(blocks.cautions_html(lines))


def heading(title: str) -> None:
    st.header(plain(title), anchor=False)


def subheading(words: str) -> None:
    st.subheader(plain(words), anchor=False)


def label(words: str) -> None:
    st.html(f'<p class="marmam-text marmam-label">{escape(words)}</p>')


def entry(words: str, detail: str) -> None:
    st.html(f'<p class="marmam-text">{escape(words)}</p><p class="marmam-note">{escape(detail)}</p>')


def footer(words: str) -> None:
    st.html(f'<p class="marmam-note marmam-footer">{escape(words)}</p>')


def text(*paragraphs: str) -> None:
    for paragraph in filter(None, paragraphs):
        st.html(f'<p class="marmam-text">{escape(paragraph)}</p>')


def note(*sentences: str) -> None:
    if any(sentences):
        st.html(f'<p class="marmam-note">{escape(" ".join(filter(None, sentences)))}</p>')


def bullets(items: Iterable[str]) -> None:
    markup(blocks.bullets_html(items))


def info(message: str) -> None:
    if message:
        st.info(plain(message), icon=":material/info:")


def success(message: str) -> None:
    st.success(plain(message), icon=":material/check:")


def warning(message: str) -> None:
    if message:
        st.warning(plain(message), icon=":material/warning:")


def question(message: str) -> None:
    st.warning(plain(message), icon=":material/help:")


def error(message: str) -> None:
    if message:
        st.error(plain(message), icon=":material/error:")


def notice(told: Notice) -> None:
    {"success": success, "info": info, "warning": warning, "error": error}[told.kind](told.text)
    if told.is_toasted:
        st.toast(plain(told.text), duration="long")


def progress(share: float, words: str) -> None:
    st.progress(float(share), plain(words))


@contextmanager
def working(name: str = "", cancel: Callable[[], object] | None = None) -> Iterator[Progress]:
    """A progress bar for work in the page's own run, once it proves slow. Any click ends the run at the next report."""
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
    return st.spinner(plain(words))


def basis(assessment: Assessment, *more: str, origin: Origin | None = None) -> None:
    """Goes wherever a fit's numbers do: whose they are, when the data end, and whether the fit failed."""
    error(unreliability(assessment))
    note(provenance(assessment, origin), *more)


def warnings(found: Sequence[Caution]) -> None:
    """Draw a result's warnings: the grave ones in red, and then a line for each of the others."""
    error(" ".join(say(each.message) for each in found if each.is_grave))
    cautions([say(each.message) for each in found if not each.is_grave])


def age_and_warnings(result: Result[Any, Any]) -> None:
    note(survey_age(result))
    warnings(result.other_warnings)


def figures(shown: Sequence[Figure]) -> None:
    markup(blocks.figures_html(shown))


def table(content: Table, is_wide: bool = False) -> None:
    markup(blocks.table_html(content, is_wide))


def picture(shown: Chart, name: str) -> None:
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
