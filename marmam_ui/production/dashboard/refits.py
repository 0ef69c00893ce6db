"""The trust page's refits without each survey. Their results are kept with the page's form."""

from marmam_core.inference.store import fingerprint
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.sensitivity import (
    REFITS_VERSION,
    reduced_stocks,
    refits_from_bytes,
    refits_to_bytes,
    sensitivity,
)
from marmam_core.records.record import Attachment, PageDraft
from marmam_ui.dashboard import elements, fits, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _
from marmam_ui.production.wording.trust import sensitivity_table


def show(assessment: ProductionAssessment) -> None:
    """Draw the table of this fit's refits with less data or, until they have been run, the button that starts them."""
    posterior = assessment.posterior
    name = fingerprint([REFITS_VERSION, posterior.fingerprint, posterior.seed, assessment.stock.advice.model_dump()])

    def take_in(form: PageDraft, file: str) -> PageDraft:
        return form.replace(attachments={name: Attachment(name="refits", id=file)})

    if kept := Draft().file(name):
        fits.show_progress_here()
        elements.table(sensitivity_table(assessment, refits_from_bytes(kept.content)))
        return
    count = len(reduced_stocks(assessment.stock))
    elements.text(
        _(
            "The model is fitted again without each survey, and without the last one to five years. Fits needed: {count}.",
            count=count,
        )
    )
    if widgets.pressed("refits"):
        fits.start_task(assessment.stock, refits_to_bytes, take_in, sensitivity, assessment)
    is_closed = not count or fits.running() is not None
    widgets.button(_("Run the refits"), "refits", disabled=is_closed, icon=":material/play_arrow:")
    fits.show_progress_here()
