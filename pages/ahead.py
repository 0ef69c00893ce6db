"""Is a harvest rule safe for fifty years, and is the next survey worth flying?"""

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import controls
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import rule_results, scenario, survey_worth


def page() -> None:
    """Draw the choice between testing harvest rules and weighing a survey, and then the chosen one."""
    stock = scenario.choose_stock()
    questions = {"rule": _("Is our rule safe?"), "survey": _("Is a survey worth it?")}
    if (
        controls.choice("ask", _("Question"), questions, kind="radio", horizontal=True, label_visibility="collapsed")
        == "rule"
    ):
        rule_results.show(stock)
    else:
        survey_worth.show(stock)


navigation.show(page)
