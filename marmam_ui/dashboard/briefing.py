"""The button that gives a page's current choices as a PDF briefing."""

from contextvars import Context

from marmam_core.stocks.assessment import Assessment
from marmam_ui.briefing import document
from marmam_ui.dashboard import record_bar, widgets, work
from marmam_ui.dashboard.saved_files import file_stem
from marmam_ui.i18n import _, language, use_language


def button(assessment: Assessment, choices: object = None) -> None:
    """`choices` are those that the model's module of `marmam_ui.briefing` takes. Nothing is made before a click."""
    code, warnings = language(), record_bar.warnings(work.shown())

    def make() -> bytes:
        use_language(code)  # Streamlit calls this in another thread, which knows nothing of the viewer
        return document.write(assessment, choices, warnings=warnings).pdf.content

    widgets.download(
        _("Download a briefing (PDF)"),
        lambda: Context().run(make),
        f"{file_stem(assessment)}-briefing-{code}.pdf",
        "application/pdf",
        "briefing",
        icon=":material/picture_as_pdf:",
    )
