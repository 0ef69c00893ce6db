"""A study's tables, rounded and headed for readers. The engine's tables hold the same figures unrounded."""

import math
from collections.abc import Callable
from typing import Any

from marmam_core.advice.objective import Objective
from marmam_core.studies.settings import differences
from marmam_core.studies.study import Study
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording.objective import condition
from marmam_ui.production.wording.plans import catch_label
from marmam_ui.wording.blocks import Table

Row = dict[Any, Any]


def rows_of(study: Study, table: str, run: str | None = None) -> list[Row]:
    """Return a table's rows, or one run's, with None for what is missing."""
    frame = study.table(table)
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    return [row for row in rows if run in (None, row["run"])]


def runs_table(study: Study) -> Table:
    """Return each run's abundance, status, PBR and TALC. A run that failed has no figures."""

    def cells(row: Row) -> list[str]:
        if not row["reliable"]:
            return [_("Failed: no figures"), *[""] * 6]
        return [
            str(int(row["season"])),
            _interval(row, show=numbers.abundance),
            numbers.percent(row["depletion"]),
            numbers.probability(row["probability_above_precautionary"]),
            numbers.probability(row["probability_above_limit"]),
            numbers.animals(row["pbr"]),
            f"{numbers.limit(row['talc'])} (± {numbers.decimal(row['talc_monte_carlo_error'], 1)})",
        ]

    header = [
        _("Run"),
        _("Season"),
        _("Abundance (95% interval)"),
        _("Share of K"),
        _("Chance healthy"),
        _("Chance not critical"),
        _("PBR"),
        _("TALC (Monte Carlo error)"),
    ]
    return Table(header, [[row["run"], *cells(row)] for row in rows_of(study, "runs")])


def differences_table(study: Study) -> Table:
    """Return what sets each run apart, in the study file's own words."""
    rows = [[name, "; ".join(keys) or "–"] for name, keys in differences(study.settings).items()]
    return Table([_("Run"), _("What sets it apart")], rows, text_columns=(1,))


def hunts_table(study: Study, run: str) -> Table:
    """Return a mixed hunt's shares, with what each hunt has landed of late."""
    plan = study.results[run].plan
    rows = [[each.name, *map(numbers.exact, (each.share, each.se, plan.landed[each.name]))] for each in plan.hunts]
    return Table([_("Hunt"), _("Share"), _("Standard error"), _("Landed a year, of late")], rows)


def failures(study: Study) -> list[str]:
    """Return the name and the problem of each run that failed."""
    return [_("{name}: {value}", name=run.name, value=say(run.problem)) for run in study.runs if run.problem]


def parameters_table(study: Study, run: str) -> Table:
    """Return each parameter's prior and posterior in the named run, and how much the two overlap."""
    names = study.results[run].fit.stock.parameter_names
    rows = [
        [
            say(names[row["parameter"]]) if row["parameter"] in names else row["parameter"],
            _("On its precision: {prior}", prior=row["prior"])
            if row["parameter"] == "yearly_variation_percent"
            else row["prior"],
            _interval(row, "prior_") if row["prior"] else "",
            _interval(row),
            "" if row["overlap"] is None else numbers.percent(row["overlap"]),
        ]
        for row in rows_of(study, "parameters", run)
    ]
    header = [
        _("Parameter"),
        _("Prior"),
        _("Prior median (95% interval)"),
        _("Posterior median (95% interval)"),
        _("Overlap"),
    ]
    return Table(header, rows, text_columns=(1,))


def surveys_table(study: Study, run: str) -> Table:
    """Return each survey in the named run, with what the model expects and the gap in standard errors."""
    rows = [
        [
            f"{row['year']} ({row['series'] or _('Index')})" if row["is_index"] else str(row["year"]),
            numbers.exact(row["estimate"]),
            numbers.significant(row["cv"], 2) if row["cv"] else "–",
            numbers.significant(row["expected"]),
            numbers.decimal(row["residual"], 2),
        ]
        for row in rows_of(study, "surveys", run)
    ]
    return Table([_("Year"), _("Estimate"), _("CV"), _("The model expects"), _("Gap (standard errors)")], rows)


def catches_table(study: Study, run: str) -> Table:
    """Return the catches with a decade to a row. An asterisk marks one that is assumed."""
    written = {
        row["year"]: numbers.exact(round(row["from_stock" if study.results[run].fit.stock.hunts else "landed"], 1))
        + "*" * row["is_assumed"]
        for row in rows_of(study, "catches", run)
    }
    decades = range(min(written) // 10 * 10, max(written) + 1, 10)
    rows = [[str(first), *(written.get(year, "") for year in range(first, first + 10))] for first in decades]
    return Table([_("Year"), *(f"+{each}" for each in range(10))], rows)


def options_table(study: Study, run: str) -> Table:
    """Return the largest catch for each objective and horizon, with a column for each chance."""
    lines: dict[str, list[str]] = {}
    for row in rows_of(study, "options", run):
        years = {"baseline_year": row["baseline_year"] and int(row["baseline_year"]), "target_year": row["target_year"]}
        aim = Objective.named(row["objective"])
        name = condition(Objective(aim.aim, aim.amount, **years))
        cell = _("Not reachable")
        if row["catch"] is not None:
            cell = f"{numbers.decimal(math.floor(row['catch']))} ({numbers.probability(row['probability_below_limit_in_50_years'])})"
        lines.setdefault(_("That {condition}", condition=name), []).append(cell)
    chances = [_("Chance of {chance}", chance=numbers.percent(each)) for each in study.settings.options.chances]
    return Table([_("Objective"), *chances], [[name, *cells[: len(chances)]] for name, cells in lines.items()])


def options_note(study: Study, run: str) -> str:
    """Explain the cells of the `options_table`, and give the run's TALC."""
    outlook = study.results[run].outlook
    return _(
        "Each cell is the largest constant catch from {season} on that meets the objective. In brackets is the chance of being below the critical level at some time in 50 years of that catch. The TALC is {talc}.",
        season=outlook.season,
        talc=outlook.whole_talc,
    )


def projections_table(study: Study, run: str) -> Table:
    """Return, for each constant catch in the named run, the final abundance and the chances that go with it."""
    found = rows_of(study, "projections", run)
    header = [
        catch_label(study.results[run].fit.stock),
        _("Animals in {year} (95% interval)", year=found[0]["year"]),
        _("Chance of decline from {year}", year=found[0]["baseline_year"]),
        _("Above the precautionary level"),
        _("Above the critical level"),
    ]
    chances = ("probability_of_decline", "probability_above_precautionary", "probability_above_limit")
    rows = [
        [
            numbers.exact(row["catch"]),
            _interval(row, show=numbers.abundance),
            *(numbers.probability(row[each]) for each in chances),
        ]
        for row in found
    ]
    return Table(header, rows)


def _interval(row: Row, prefix: str = "", show: Callable[[float], str] = numbers.significant) -> str:
    median, low, high = (row[prefix + each] for each in ("q50", "q2.5", "q97.5"))
    return show(median) if low == high else numbers.with_interval(median, low, high, show)
