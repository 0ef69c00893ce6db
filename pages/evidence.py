"""Published against recomputed figures, from the same function as `marmam validate`."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_ui.dashboard import controls, elements, menu, open_record, widgets
from marmam_ui.i18n import _, say
from marmam_ui.production.wording import rules
from marmam_ui.wording import evidence as wording
from marmam_ui.wording.assessment import check_table


def page() -> None:
    """Draw how far every shipped fit agrees with its paper, and then one stock's checks in detail."""
    answer = st.container()
    elements.bullets(wording.verdict_meanings())
    elements.note(_("This page is about the shipped fits. Your own fits are not compared."))

    checks, unchecked = {}, {}
    with answer, elements.waiting(_("Recomputing the published figures…")):
        for stock_id in catalogue.stock_ids():
            try:
                every = wording.comparisons(catalogue.load_assessment(stock_id))
                checks[stock_id] = [each for each in every if each.is_checked]
                unchecked[stock_id] = [each for each in every if not each.is_checked]
            except InputError as problem:
                elements.error(say(problem.message))
    names = {stock_id: _(catalogue.stock_info(stock_id).name) for stock_id in checks if checks[stock_id]}
    if not names:
        return
    with answer:
        elements.answer(
            wording.evidence_sentence([check for own in checks.values() for check in own]),
            wording.unchecked_sentence([each for own in unchecked.values() for each in own]),
        )
        elements.table(wording.evidence_table({name: checks[stock_id] for stock_id, name in names.items()}))

    elements.heading(_("One stock in detail"))
    chosen = open_record.shown().record.stock_id
    if chosen in names:
        widgets.choice("stock", _("Stock"), chosen, open_record.change_stock, names, width=380)
    else:  # the viewer's own stock stays the chosen one for the other pages
        chosen = controls.choice("published", _("Stock"), names, width=380)
    info = catalogue.stock_info(chosen)
    elements.note(info.citation)
    if gaps := [check for check in checks[chosen] if check.known_gap or not check.passed]:
        elements.subheading(_("Gaps and misses"))
        elements.table(check_table(gaps))
    with widgets.expander(_("Read with care")):
        elements.bullets(_(caveat) for caveat in info.caveats)
    if box := widgets.folded(_("Every figure ({count})", count=len(checks[chosen])), expanded=not gaps):
        with box:
            elements.table(check_table(checks[chosen]))
    if unchecked[chosen] and (
        box := widgets.folded(_("Figures with no check ({count})", count=len(unchecked[chosen])), key="unchecked")
    ):
        with box:
            elements.table(check_table(unchecked[chosen]))
    if box := widgets.folded(_("Harvest rules: Wade's trials"), key="wade"):
        with box:
            elements.text(*rules.wade_explanation())
            elements.table(rules.wade_table())
    menu.link("glossary", _("Glossary, how the models work, and credits"))


navigation.show(page)
