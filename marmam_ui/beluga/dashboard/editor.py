"""The beluga on the page “Data and refit”."""

from functools import partial

from marmam_core.beluga.records import BelugaSurvey
from marmam_core.beluga.series import YEARS_AHEAD
from marmam_core.beluga.stand_ins import STAND_INS, Belief
from marmam_core.beluga.stock import BelugaStock
from marmam_core.messages import InputError, Message
from marmam_core.results.beluga import Result
from marmam_ui.beluga.charts.scenario import hunt_chart, refit_chart
from marmam_ui.beluga.dashboard import own_series
from marmam_ui.beluga.wording import fit as wording
from marmam_ui.beluga.wording.series import timing_names
from marmam_ui.dashboard import elements, form, inputs, survey_table, uploads, widgets
from marmam_ui.dashboard.fields import Field
from marmam_ui.dashboard.settings import SettingsForm
from marmam_ui.dashboard.survey_table import SurveyTable, allowed_years, require_spread
from marmam_ui.i18n import _, say

ON_LOG_SCALE = ("initial_abundance", "early_survey")


def edit() -> None:
    """Draw the forms of the surveys, the yearly series and the stand-ins, and what a fit would then rest on."""
    surveys_tab, series_tab, stand_ins_tab = widgets.tabs(
        _("Surveys"), _("Yearly series"), _("Stand-ins"), key="inputs"
    )
    with surveys_tab:
        form.show(lambda: _surveys().form())
        with widgets.expander(_("Bring surveys from a file or a spreadsheet")):
            if read := own_series.bring("surveys"):
                done = partial(uploads.forget, own_series.draft_of("surveys"))
                form.show(lambda: _surveys().file_form(list(map(_row, read)), done))
    with series_tab:
        own_series.show()
    with stand_ins_tab:
        form.show(lambda: inputs.settings_form(_("Stand-ins"), _set_up))
    try:
        with widgets.expander(_("What the fit would rest on")):
            elements.table(wording.inputs_table(edited()))
    except InputError as problem:
        elements.warning(say(problem.message))
    elements.info(_("This model takes a few minutes to fit. You can cancel it, or use the other pages meanwhile."))


def edited() -> BelugaStock:
    """Return the stock with the record's surveys, yearly series and stand-ins, ready to fit."""
    stock = _set_up(settings := SettingsForm(inputs.edits()))
    settings.raise_problems()
    return stock


def compare(earlier: Result, result: Result) -> None:
    """Draw the PBR and the abundance in the viewer's fit, `result`, against the fit that it replaced."""
    before, own = earlier.assessment, result.assessment
    elements.answer(wording.refit_sentence(before, own))
    elements.basis(own)
    elements.warnings(result.other_warnings)
    elements.table(wording.refit_table(before, own))
    elements.chart(refit_chart(before, own), "refit", own)
    if own.stock.catches:
        elements.chart(hunt_chart(own), "hunt", own)


def _row(survey: BelugaSurvey) -> survey_table.Survey:
    figures = {"estimate": float(round(survey.estimate)), "se": float(round(survey.se))}
    return {"year": survey.year, "method": survey.method, "used": True} | figures


def _surveys() -> SurveyTable[list[BelugaSurvey]]:
    stock: BelugaStock = inputs.start()
    # A row that is as it was shown keeps its unrounded values.
    given = {(each.method, round(each.estimate), round(each.se)): each for each in stock.surveys}

    def survey(row: survey_table.Survey) -> BelugaSurvey:
        if same := given.get((row["method"], row["estimate"], row["se"])):
            return same.model_copy(update={"year": row["year"]})
        method = "photo" if row["method"] == "photo" else "visual"
        return BelugaSurvey.model_validate(
            {"year": row["year"], "method": method, "estimate": row["estimate"], "se": require_spread(row, "se")}
        )

    def row_note(row: survey_table.Survey) -> str:
        same = given.get((row["method"], row["estimate"], row["se"]))
        return _("Approximate") if same and same.approximate else ""

    note = _(
        "Give estimates that are fully corrected for animals under water. The approximate ones were rescaled from older figures."
    )
    return SurveyTable(
        list(map(_row, stock.surveys)),
        allowed_years(stock.first_year, stock.final_year, YEARS_AHEAD),
        lambda rows: list(map(survey, rows)),
        [Field("method", _("Method"), "choice", "visual", {"visual": _("Visual"), "photo": _("Photographic")})],
        "se",
        [note],
        row_note,
    )


def _set_up(settings: SettingsForm) -> BelugaStock:
    start, surveys = inputs.start(), _surveys().built()
    is_full = settings.tick(
        "full-surveys", _("The table of surveys is the paper's full series"), start.has_full_surveys
    )
    stock = own_series.with_series(start, surveys=surveys, has_full_surveys=is_full)
    if stock.catches:
        timings = timing_names()
        timings.setdefault(stock.rise_timing, f"ξ = {stock.rise_timing}")
        label = _("When other mortality rose during the hunt")
        stock = stock.replace(rise_timing=settings.choice("timing", label, timings, stock.rise_timing))
    settings.note(_("These values take the place of data that the paper does not print."))
    beliefs = {name: _belief(settings, name, belief) for name, belief in stock.active_stand_ins.items()}
    inputs.seed(settings)
    return stock.replace(stand_ins=stock.stand_ins.replace(**beliefs))


def _belief(settings: SettingsForm, name: str, default: Belief) -> Belief:
    title = STAND_INS[name][0]
    labels = (
        (_("Median"), _("Standard deviation of the logarithm"))
        if name in ON_LOG_SCALE
        else (_("Mean"), _("Standard deviation"))
    )
    with settings.group(say(title)):
        centre = settings.number(f"{name}-centre", labels[0], default.centre)
        spread = settings.number(f"{name}-spread", labels[1], default.spread)
    if centre is None or spread is None:
        settings.problems.append(Message("Fill in both numbers of “{name}”.", name=title))
        return default
    return Belief(centre=centre, spread=spread)
