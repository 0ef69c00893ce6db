"""What the next survey is worth, in words."""

from collections.abc import Sequence

from marmam_core.production.ahead.next_survey import Counted, NextSurvey
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import limits
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure, Table


def range_sentence(survey: NextSurvey) -> str:
    """Give the TALC now, and its 80% interval after the survey."""
    return _(
        "A survey in {season} with a CV of {cv} would move the total allowable landed catch (TALC) from {now} to between {low} and {high}, 8 times in 10.",
        season=survey.outlook.season,
        cv=float(survey.cv),
        now=numbers.limit(survey.talc_now),
        low=numbers.limit(survey.quantile(0.1)),
        high=numbers.limit(survey.quantile(0.9)),
    )


def rise_sentence(survey: NextSurvey) -> str:
    """Give the chances that the survey raises and lowers the TALC, and the mean change."""
    rise = round(survey.probability_of_rise, 2)
    return _(
        "The chance that it rises is {rise}. It can also fall: that chance is {fall}. The average change is {gain} a year.",
        rise=numbers.chance(rise),
        fall=numbers.chance(round(1 - rise, 2)),
        gain=_gain(survey),
    )


def explanation() -> str:
    """Explain why a survey can move the limit although it adds no animals."""
    return _(
        "A survey does not add animals. It narrows the uncertainty, so less has to be held back for it; and if the stock is smaller than we think, it finds that out."
    )


def precision_table(surveys: Sequence[NextSurvey]) -> Table:
    """Return, for each survey's CV, the TALC's 80% interval, its chance of rising and its mean change."""
    rows = [
        [
            numbers.exact(each.cv),
            numbers.span(*(numbers.limit(each.quantile(share)) for share in (0.1, 0.9))),
            numbers.probability(round(each.probability_of_rise, 2)),
            _gain(each),
        ]
        for each in surveys
    ]
    return Table([_("Survey CV"), _("TALC, 8 times in 10"), _("Chance that it rises"), _("Average change")], rows)


def counted_figures(survey: NextSurvey, counted: Counted) -> list[Figure]:
    """Return the TALC, the abundance and the status after the survey has counted a given number."""
    median, low, high = map(numbers.abundance, counted.abundance)
    return [
        Figure(
            limits.talc_label(),
            numbers.limit(counted.talc),
            _("Without the survey: {talc}.", talc=numbers.limit(survey.talc_now)),
        ),
        Figure(
            _("Abundance in {year}", year=survey.outlook.season),
            median,
            _("95% interval: {interval}", interval=numbers.span(low, high)),
        ),
        status_figure(counted.status, survey.outlook.stock.scope),
    ]


def _gain(survey: NextSurvey) -> str:
    gain = survey.mean - survey.talc_now
    return ("+" if gain > 0 else "−") + numbers.animals(abs(gain))
