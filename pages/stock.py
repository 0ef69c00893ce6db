"""One stock in detail: its figures, its history, and all that they rest on."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui import models
from marmam_ui.dashboard import elements, selection, widgets
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import caveats, stock_title


def page() -> None:
    assessment = selection.choose()
    stock = assessment.stock
    overview = models.of(stock).overview
    elements.heading(stock_title(stock))
    overview.headline(assessment)
    elements.basis(assessment)
    overview.details(assessment)
    with widgets.expander(_("Read with care: method and sources")):
        elements.bullets(caveats(stock))
        elements.note(stock.info.citation)


navigation.show(page)
