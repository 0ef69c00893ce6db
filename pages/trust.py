"""Can this fit be trusted? The checklist first, then what lies behind it."""

import marmam_ui.dashboard.navigation as navigation
from marmam_core.production.trust import prior_overlaps
from marmam_ui.dashboard import controls, elements, saved_files
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.charts import trust as charts
from marmam_ui.production.dashboard import refits, scenario
from marmam_ui.wording import checklist as wording
from marmam_ui.wording.assessment import sampling


def page() -> None:
    """Draw the fit's checklist, its refits without some of the data, and a chart of priors, residuals or status."""
    result = scenario.choose_stock()
    assessment, findings = result.outlook, result.findings
    elements.answer(wording.verdict(findings))
    elements.basis(assessment, sampling(assessment))
    elements.table(wording.checklist_table(findings))

    elements.heading(_("Does the advice hang on one survey, or on the last years?"))
    refits.show(assessment.with_choices())

    elements.heading(_("Behind the checklist"))
    views = {"priors": _("Prior and posterior"), "residuals": _("Survey residuals"), "kobe": _("Kobe plot")}
    shown = controls.choice("show", _("Chart"), views, kind="segments", label_visibility="collapsed")
    if shown == "residuals":
        elements.text(
            _(
                "Each point is a survey, above the line if it found more than the model expects. Most should lie within 2 of the line, with no trend."
            )
        )
        elements.chart(charts.residual_chart(assessment), "residuals", assessment)
    elif shown == "kobe":
        elements.text(
            _(
                "Lower right is the safe corner: a large stock, lightly hunted. Upper left is a small stock, heavily hunted."
            )
        )
        elements.chart(charts.kobe_chart(assessment), "kobe", assessment)
    elif overlaps := prior_overlaps(assessment):
        names = assessment.stock.parameter_names
        name = controls.choice("parameter", _("Parameter"), {name: say(names[name]) for name in overlaps}, width=420)
        elements.text(
            _(
                "The two curves overlap by {share}. The more they overlap, the less the surveys have taught us.",
                share=numbers.percent(overlaps[name]),
            )
        )
        elements.chart(charts.prior_posterior_chart(assessment, name), "prior-posterior", assessment)
    saved_files.export_buttons(assessment)


navigation.show(page, has_own_progress=True)
