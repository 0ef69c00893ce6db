"""One stock in detail: its figures, its history, and all that they rest on."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements, models, selection, widgets
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import caveats, stock_title


def page() -> None:
    assessment = selection.choose()
    stock = assessment.stock
    model = models.of(stock)
    elements.heading(stock_title(stock))
    model.headline(assessment)
    elements.basis(assessment)
    model.details(assessment)
    with widgets.expander(_("Read with care: method and sources")):
        elements.bullets(caveats(stock))
        elements.note(stock.info.citation)


navigation.show(page)
