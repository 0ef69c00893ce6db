"""Charts of what the priors imply, and of how a fit sits with its priors and surveys."""

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.advice.uncertainty import interval_from_cv
from marmam_core.production import trust
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.parameters import readable
from marmam_core.production.stock import ProductionStock
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.tables import SMALL, year_axis
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Trajectory
from marmam_ui.i18n import _, say


def prior_chart(stock: ProductionStock, histories: Fan) -> Chart:
    """Draw the `histories` that the priors and the catches alone allow, with the surveys that are not an index."""
    drawing = Trajectory()
    drawing.fan(histories, _("Priors and catches alone"), theme.GREY)
    counts = [(s.year, s.estimate, *interval_from_cv(s.estimate, s.cv)) for s in stock.surveys if not s.is_index]
    drawing.surveys(counts, _("Survey, 95% interval"))
    return drawing.chart(_("The histories that the priors allow, before the surveys are used"))


def prior_posterior_chart(assessment: ProductionAssessment, name: str) -> Chart:
    """Draw the prior and the posterior of the parameter `name`, as shares of draws in the same bins."""
    prior, posterior = (
        readable(name, draws)[1] for draws in (trust.prior_draws(assessment.stock)[name], assessment.posterior[name])
    )
    logarithmic = assessment.stock.active_priors[name].family == "log_uniform"
    ends = np.quantile(prior, [0.001, 0.995]), np.quantile(posterior, [0.001, 0.995])
    edges = (np.geomspace if logarithmic else np.linspace)(np.min(ends), np.max(ends), 41)

    def outline(draws: np.ndarray) -> list[tuple[float, float]]:
        return list(zip((edges[1:] + edges[:-1]) / 2, np.histogram(draws, edges)[0] / len(draws), strict=True))

    series = [
        Series(_("Prior: before the surveys"), outline(prior), theme.GREY, "dashed"),
        Series(_("Posterior: after the surveys"), outline(posterior), theme.BLUE),
    ]
    x = Axis(say(assessment.stock.parameter_names[name]), ",.3~r", (edges[0], edges[-1]), logarithmic)
    return series_chart(series, x, Axis(_("Share of draws"), ".0%"), _("The prior against the posterior"), SMALL)


def residual_chart(assessment: ProductionAssessment) -> Chart:
    """Draw each survey's gap from the model in standard errors, with the surprising ones marked."""
    fits = trust.survey_fits(assessment)
    x = year_axis([fit.survey.year for fit in fits])
    far = [fit.p_value < trust.SURPRISING for fit in fits]
    points = [(fit.survey.year, fit.residual) for fit in fits]
    series = [
        Series(_("Exactly as the model expects"), [(end, 0) for end in x.domain or ()], theme.GREY, "dashed"),
        Series(
            _("Survey"), [point for point, odd in zip(points, far, strict=True) if not odd], theme.BLUE, "circle", 110
        ),
        Series(
            _("Survey far from the model"),
            [point for point, odd in zip(points, far, strict=True) if odd],
            theme.RED,
            "diamond",
        ),
    ]
    return series_chart(series, x, Axis(_("Gap (standard errors)")), _("How far each survey lies from the model"), 400)


def kobe_chart(assessment: ProductionAssessment) -> Chart:
    """Draw the Kobe plot: abundance against removal rate, each as a multiple of its most productive value."""
    size, pressure = trust.kobe(assessment)
    path = list(zip(np.median(size, axis=0), np.median(pressure, axis=0), strict=True))
    cloud = list(zip(size[:200, -1], pressure[:200, -1], strict=True))
    right, top = (
        1.1 * max(1.5, *(point[axis] for point in path), *np.sort([p[axis] for p in cloud])[:-4]) for axis in (0, 1)
    )
    first = assessment.stock.first_year
    series = [
        Series(
            _("Plausible positions in {year}", year=first + len(path) - 1),
            [p for p in cloud if p[0] <= right and p[1] <= top],
            theme.GREY,
            "circle",
            14,
        ),
        Series(
            _("Most productive size and rate"), [(1, 0), (1, top), (1, 1), (0, 1), (right, 1)], theme.GREEN, "dashed"
        ),
        Series(_("Median, year by year"), path, theme.BLUE),
        Series(str(first), path[:1], theme.PURPLE, "square"),
        Series(str(first + len(path) - 1), path[-1:], theme.ORANGE, "diamond"),
    ]
    x = Axis(_("Abundance ÷ most productive size"), domain=(0, right))
    y = Axis(_("Removal rate ÷ most productive rate"), domain=(0, top))
    return series_chart(series, x, y, _("The stock's path through abundance and hunting pressure"), 540)
