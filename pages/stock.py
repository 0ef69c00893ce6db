"""One stock in detail: its figures, its history, and all that they rest on."""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements, interface, selection, widgets
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import caveats, stock_title


def page() -> None:
    """Draw the model's overview of the chosen stock, with its warnings, its basis and its caveats."""
    result = selection.choose()
    stock = result.fit.stock
    overview = interface.of(stock.info.model).overview
    elements.heading(stock_title(stock))
    overview.headline(result)
    elements.age_and_warnings(result)
    elements.basis(result.assessment)
    overview.details(result)
    with widgets.expander(_("Read with care: method and sources")):
        elements.bullets(caveats(result.assessment))
        elements.note(stock.info.citation)


navigation.show(page)
