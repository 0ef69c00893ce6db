"""The paper's seven scenarios: ours beside the published results."""

from collections.abc import Sequence

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.projection import Comparison
from marmam_core.beluga.published import PublishedScenario
from marmam_ui.beluga.wording.fit import fit_name
from marmam_ui.beluga.wording.scenario import scenario_name
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table


def presets_sentence(ours: Sequence[Comparison]) -> str:
    """Name the scenarios that end with the highest and the lowest mean abundance."""
    best, worst = (pick(ours, key=lambda each: each.change).chosen for pick in (max, min))
    return _(
        "Of the paper's seven scenarios, “{best}” ends highest in {year}, at a mean of {high} belugas, and “{worst}” lowest, at {low}.",
        best=scenario_name(best.scenario),
        worst=scenario_name(worst.scenario),
        year=best.end_year,
        high=numbers.abundance(best.outcome.mean_final_abundance),
        low=numbers.abundance(worst.outcome.mean_final_abundance),
    )


def presets_table(ours: Sequence[Comparison], printed: Sequence[PublishedScenario]) -> Table:
    """Return a row of our results for each of the paper's scenarios, with the published row under it."""

    def cells(final: str, change: float, chances: Sequence[float], growth: float) -> list[str]:
        shown = [final, numbers.signed_percent(change) if change else ""]
        return [*shown, *map(numbers.probability, chances), numbers.signed_percent(growth, 2)]

    rows, by_number = [], {row.scenario: row for row in printed}
    for number, comparison in enumerate(ours):
        o, name = comparison.chosen.outcome, f"{number}. {scenario_name(comparison.chosen.scenario)}"
        chances = (
            o.probability_above_productive,
            o.probability_above_precautionary,
            o.probability_above_limit,
            o.probability_quasi_extinction,
        )
        rows.append(
            [
                name,
                _("This fit"),
                *cells(numbers.abundance(o.mean_final_abundance), comparison.change, chances, o.mean_growth_rate),
            ]
        )
        if p := by_number.get(number):
            chances = (p.p_above_mnpl, p.p_above_prl, p.p_above_lrl, p.p_quasi_extinction)
            rows.append(
                [
                    "",
                    _("Published"),
                    *cells(
                        numbers.decimal(p.mean_final_n), p.pct_change_vs_baseline / 100, chances, p.mean_r_pct / 100
                    ),
                ]
            )
    header = [
        _("Scenario"),
        _("Source"),
        _("Mean after 100 years"),
        _("Against no change"),
        _("Ends above the most productive level"),
        _("Ends above the precautionary level"),
        _("Ends above the critical level"),
        _("Quasi-extinct (all animals)"),
        _("Yearly growth, first generation"),
    ]
    return Table(header, rows, text_columns=(1,))


def calibration_caveat(assessment: BelugaAssessment) -> str:
    """Warn, beside the answer, that agreement with the paper's scenarios is no independent test."""
    return _(
        "{fit} (data to {year}). It was tuned to these results, so agreement is no independent test.",
        fit=fit_name(assessment),
        year=assessment.stock.data_end_year,
    )


def calibration_note() -> str:
    """Say what was calibrated on the paper's scenarios, and where the shipped fit still differs from them."""
    return _(
        "Agreement with the paper is partly calibration: the default for the years ahead was chosen because it matches these results. In the shipped fit, birth complications have about half their published effect, and warming a somewhat larger one."
    )
