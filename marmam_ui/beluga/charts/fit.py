"""The beluga's vital rates and make-up, and what was observed against what was fitted."""

from collections.abc import Sequence

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.beluga import crowding, stages
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_ui.beluga.charts.curves import Curve, Mark, curves_chart
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _

AGES, FEMALES = stages.CLASS_AGES.tolist(), slice(stages.AVAILABLE.stop)
YOUNG = stages.JUVENILES
YEARLINGS, PRIME_FEMALES = 1, 7  # stages


def survival_by_age_chart(assessment: BelugaAssessment) -> Chart:
    """Draw yearly survival against age in recent years, with pregnant females and adult males apart."""
    survival, adults = assessment.history.survival_by_stage, AGES[stages.ADULT_CLASSES]
    males, pregnant = (np.median(survival[block], axis=1).tolist() for block in (stages.MALES, stages.PREGNANT))
    curves = [
        Curve.fitted(_("Young, and other females"), AGES, survival[FEMALES], theme.BLUE),
        Curve(_("Pregnant females"), adults, pregnant, theme.RED, "diamond"),
        Curve(_("Adult males"), adults, males, theme.GREEN, "square"),
    ]
    return curves_chart(curves, _age_axis(), _survival_axis(), _("Survival by age, in recent years"))


def survival_over_time_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the survival of calves and of adult females, year by year."""
    past, years = assessment.history, assessment.stock.step_years
    curves = [
        Curve.fitted(_("Calves"), years, past.calf_survival, theme.BLUE),
        Curve.fitted(_("Adult females"), years, past.adult_survival, theme.RED, "dashed"),
    ]
    return curves_chart(curves, _year_axis(assessment), _survival_axis(), _("Survival over time"))


def survival_by_density_chart(assessment: BelugaAssessment) -> Chart:
    """Draw three stages' yearly survival in today's conditions, from no animals to about the historical capacity."""
    end = theme.round_up(float(np.median(assessment.posterior["historical_capacity"])))
    sizes = np.linspace(0, end, 21)
    survival = crowding.survival_today(assessment.stock, assessment.draws, sizes)
    curves = [
        Curve.fitted(_("Calves"), sizes.tolist(), survival[:, 0], theme.BLUE),
        Curve.fitted(_("Yearlings"), sizes.tolist(), survival[:, YEARLINGS], theme.GREEN),
        Curve.fitted(_("Females aged 16 to 23"), sizes.tolist(), survival[:, PRIME_FEMALES], theme.RED, "dashed"),
    ]
    x = Axis(_("Abundance (animals)"), domain=(0, end))
    return curves_chart(curves, x, _survival_axis(), _("Survival against abundance, in today's conditions"))


def survival_at_two_densities_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the survival of the young by age before the hunt, in a sparse population and in one at capacity."""
    sparse, crowded = crowding.survival_before_the_hunt(assessment.draws)
    curves = [
        Curve.fitted(_("Sparse population"), AGES[YOUNG], sparse[YOUNG], theme.BLUE),
        Curve.fitted(_("At capacity"), AGES[YOUNG], crowded[YOUNG], theme.RED, "dashed"),
    ]
    return curves_chart(curves, _age_axis(6), _survival_axis(), _("Survival of the young by crowding, before the hunt"))


def effect_chart(assessment: BelugaAssessment, effect: str) -> Chart:
    """Draw one yearly effect on the log hazard: "young", "all_ages" or "dystocia" (the paper's Figure 5)."""
    titles = {
        "young": _("Good and bad years for the young"),
        "all_ages": _("Good and bad years at all ages"),
        "dystocia": _("Good and bad years for giving birth"),
    }
    years = assessment.stock.step_years
    fitted = Curve.fitted(_("Fitted"), years, assessment.posterior[f"{effect}_effects"].T, theme.BLUE)
    end = float(np.ceil(np.abs(fitted.band or 0).max()))
    y = Axis(_("Extra log hazard (higher is worse)"), domain=(-end, end))
    return curves_chart([fitted], _year_axis(assessment), y, titles[effect])


def pregnancy_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the share of the females free to conceive that do so, year by year."""
    curve = Curve.fitted(_("Fitted"), assessment.stock.step_years, assessment.history.pregnancy_rate, theme.BLUE)
    y = Axis(_("Share that conceive in a year"), ".0%", (0, 1))
    return curves_chart([curve], _year_axis(assessment), y, _("Pregnancy rate of females free to conceive"))


def mothers_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the shares of adult females that are pregnant and that have a calf, year by year."""
    past, years = assessment.history, assessment.abundance.years
    curves = [
        Curve.fitted(_("Pregnant"), years, past.pregnant_share, theme.BLUE),
        Curve.fitted(_("With a calf"), years, past.with_calf_share, theme.RED, "dashed"),
    ]
    return _share_chart(assessment, curves, _("Share of adult females"), _("Females that are pregnant or have a calf"))


def dystocia_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the share of adult females' deaths that are due to birth complications, fitted and observed.

    A share that was observed over a period stands at each of its years.
    """
    stock = assessment.stock
    observed = {
        year: row.dystocia_deaths / row.mature_females_examined
        for row in stock.necropsy_periods
        for year in range(row.first_year, row.last_year + 1)
    }
    name = _("Observed") if stock.necropsies else _("Observed, by period")
    curves = _against(stock.step_years, assessment.history.dystocia_share, name, observed)
    return _share_chart(assessment, curves, _("Share of deaths"), _("Adult females' deaths due to birth complications"))


def grey_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the share of grey animals in the population, fitted and observed."""
    observed = {row.year: row.proportion_grey for row in assessment.stock.grey}
    curves = _against(assessment.abundance.years, assessment.history.grey_share, _("Observed"), observed)
    return _share_chart(assessment, curves, _("Share of the population"), _("Share of grey animals"))


def young_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the fitted share of calves and yearlings, against the yearly counts or else the published ranges."""
    stock = assessment.stock
    if stock.young:
        name, observed = _("Observed"), {row.year: row.young / row.total for row in stock.young}
    else:
        name = _("Middle of the published range")
        observed = {year: row.share for row in stock.young_summaries for year in row.years}
    curves = _against(assessment.abundance.years, assessment.history.young_share, name, observed)
    return _share_chart(assessment, curves, _("Share of the population"), _("Share of calves and yearlings"))


def structure_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the posterior mean share of the population in each of four groups of age and sex, year by year."""
    groups: dict[str, tuple[str, str, Mark]] = {
        "adult_females": (_("Adult females"), theme.RED, "line"),
        "adult_males": (_("Adult males"), theme.GREEN, "dashed"),
        "juveniles": (_("Aged 2 to 7"), theme.PURPLE, "dashed"),
        "young": (_("Calves and yearlings"), theme.BLUE, "line"),
    }
    years, shares = assessment.abundance.years, assessment.history.structure
    curves = [
        Curve(name, years, shares[group].mean(axis=1).tolist(), colour, mark)
        for group, (name, colour, mark) in groups.items()
    ]
    return _share_chart(assessment, curves, _("Share of the population"), _("Make-up of the population"))


def _against(years: Sequence[int], fitted: Floats, name: str, observed: dict[int, float]) -> list[Curve]:
    return [
        Curve.fitted(_("Fitted"), years, fitted, theme.BLUE),
        Curve(name, list(observed), list(observed.values()), theme.RED, "circle"),
    ]


def _share_chart(assessment: BelugaAssessment, curves: list[Curve], title: str, description: str) -> Chart:
    highest = max(max(each.band[1] if each.band else each.y, default=0) for each in curves)
    y = Axis(title, ".0%", (0, min(float(np.ceil(11 * highest)) / 10, 1)))
    return curves_chart(curves, _year_axis(assessment), y, description)


def _year_axis(assessment: BelugaAssessment) -> Axis:
    return Axis(_("Year"), "d", (assessment.stock.first_year, assessment.stock.final_year))


def _age_axis(oldest: int = 60) -> Axis:
    return Axis(_("Age (years)"), domain=(0, oldest))


def _survival_axis() -> Axis:
    """Return the axis of survival, which runs past 100% to leave room for a label above the adults."""
    return Axis(_("Yearly survival"), ".0%", (0, 1.08))
