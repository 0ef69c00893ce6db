"""A study: its runs, and the tables that a research document holds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from marmam_core import catalogue
from marmam_core.advice.objective import Objective
from marmam_core.inference.posterior import QUANTILES, Progress, no_progress, summarise
from marmam_core.messages import InputError, Message, about
from marmam_core.production import trust
from marmam_core.production.ahead.futures import part_of
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import Option
from marmam_core.production.parameters import readable
from marmam_core.production.sensitivity import Refit, compared, mohns_rho, peeled_stocks
from marmam_core.production.setup import written_prior
from marmam_core.results.production.result import Result
from marmam_core.studies.runs import Fits, Run, run_one
from marmam_core.studies.settings import StudySettings, read_settings

if TYPE_CHECKING:
    from pandas import DataFrame

Row = dict[str, Any]
ENDS = ("q2.5", "q50", "q97.5")


@dataclass(frozen=True, eq=False)
class Study:
    """The runs of a study, and their tables.

    Every table has a column `run`. A run that failed appears only in the table of runs.
    """

    settings: StudySettings
    runs: Sequence[Run]
    # The leading run with its last years peeled off: each peel's figures, and its fit.
    peels: Sequence[tuple[Refit, ProductionAssessment]] = ()
    # How many fits had to be made, and were not found in the folder.
    fits_made: int = 0

    @property
    def results(self) -> dict[str, Result]:
        """The results of the runs that did not fail, by name. The first leads the document."""
        return {run.name: run.result for run in self.runs if run.result}

    def only(self, name: str) -> "Study":
        """Return the study of one of its runs."""
        return Study(self.settings, [run for run in self.runs if run.name == name])

    @property
    def mohns_rho(self) -> float | None:
        """The retrospective bias in abundance (Mohn 1999). None if there is no peel, or if one failed its checks."""
        return mohns_rho([refit for refit, _fit in self.peels])

    @cached_property
    def tables(self) -> dict[str, "DataFrame"]:
        """Every table that has a row, by name."""
        found = {name: self.table(name) for name in self._makers}
        return {name: table for name, table in found.items() if len(table)}

    def table(self, name: str) -> "DataFrame":
        """Return one table, which is worked out when it is first asked for.

        Args:
            name: "runs", "catches", "surveys", "parameters", "abundance", "retrospective", "options", "projections" or
                "published".
        """
        import pandas as pd  # slow to import, and look-ups do not need it

        if name not in self._made:
            self._made[name] = pd.DataFrame(self._makers[name]())
        return self._made[name]

    @cached_property
    def _made(self) -> dict[str, "DataFrame"]:
        return {}

    @property
    def _makers(self) -> dict[str, Callable[[], list[Row]]]:
        def of_each(rows: Callable[[Result], Iterable[Row]]) -> Callable[[], list[Row]]:
            return lambda: [{"run": name} | row for name, result in self.results.items() for row in rows(result)]

        return {
            "runs": lambda: list(map(_summary, self.runs)),
            "catches": of_each(_catches),
            "hunts": of_each(_hunts),
            "surveys": of_each(_surveys),
            "parameters": of_each(_parameters),
            "abundance": of_each(_abundance),
            "retrospective": self._retrospective,
            "options": of_each(self._options),
            "projections": of_each(self._projections),
            "published": of_each(_published),
        }

    def asked(self, result: Result, aim: str = "no-decline", years: int | None = None) -> Result:
        """Return a run's result for one of the study's objectives, by default over its first horizon."""
        options = self.settings.options
        objective = Objective.named(aim, years=years or options.horizons[0])
        return result.given(objective=replace(objective, baseline_year=options.baseline))

    def catches_of(self, result: Result) -> list[float]:
        """Return the catches under which a run is projected."""
        return sorted({*self.settings.options.catches} or {0.0, *result.landmarks.values()})

    def _options(self, result: Result) -> Iterable[Row]:
        options = self.settings.options
        for aim, years in product(options.objectives, options.horizons):
            asked = self.asked(result, aim, years)
            dated = asked.objective
            for chance, solved in zip(
                options.chances, asked.solved([round(1 - each, 12) for each in options.chances]), strict=True
            ):
                yield {
                    "objective": aim,
                    "years": years,
                    "baseline_year": dated.baseline_year if dated.uses_baseline else None,
                    "target_year": dated.target_year,
                    "chance": chance,
                    "catch": solved.catch,
                    "probability_below_limit_in_50_years": solved.long_run and solved.long_run.ever_below_limit,
                }

    def _projections(self, result: Result) -> Iterable[Row]:
        for catch in self.catches_of(result):
            asked = self.asked(result).given(options=(Option("", (catch,)),))
            projection, status = asked.outcomes[0].projection, asked.outcomes[0].status
            yield {
                "catch": catch,
                "baseline_year": projection.baseline_year,
                "year": projection.end_year,
                **_ends(projection.final_abundance),
                "probability_of_decline": projection.probability_of_decline,
                "probability_above_precautionary": status.above_precautionary,
                "probability_above_limit": status.above_limit,
            }

    def _retrospective(self) -> list[Row]:
        names = ("final_year", "abundance", "full_abundance", "abundance_change", "talc", "full_talc", "reliable")
        return [
            {"run": next(iter(self.results)), "data_up_to": refit.label.values["year"]}
            | {name: getattr(refit, name) for name in names}
            | {"mohns_rho": self.mohns_rho}
            for refit, _fit in self.peels
        ]


def run_study(path: Path | str, fits: Path | str | None = None, progress: Progress = no_progress) -> Study:
    """Fit every run of a study file, and return the study.

    Args:
        path: The study file. The files that it names are found from its folder.
        fits: A folder in which fits are kept, so that a second call refits only what has changed.
        progress: Called with the share of the work that is done, and what is under way.

    Raises:
        InputError: If the file cannot be used, or if every run fails. One failed run is only marked.
    """
    settings, kept = read_settings(Path(path)), Fits(_made(Path(fits)) if fits else None)
    steps = len(settings.runs) + settings.retrospective
    runs = []
    for at, run in enumerate(settings.runs):
        progress(at / steps, Message("{value}", value=run.name))
        runs.append(run_one(run, settings, Path(path).parent, kept, part_of(progress, at, steps)))
    if (leading := next((run.result for run in runs if run.result), None)) is None:
        raise InputError.of(next(about(run.name, run.problem) for run in runs if run.problem))
    peels, full = [], leading.told_fit
    for at, (label, stock) in enumerate(peeled_stocks(full.stock, settings.retrospective), len(runs)):
        fitted = stock.assess(kept.of(stock, full.posterior.seed, part_of(progress, at, steps))[0], "own")
        peels.append((compared("peeled", label, fitted, full), fitted))
    return Study(settings, runs, peels, kept.made)


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError("{file} cannot be written: {reason}.", file=str(folder), reason=error.strerror) from None
    return folder


def _ends(draws: Any, prefix: str = "") -> Row:
    found = summarise(draws)
    return {prefix + name: found[name] for name in ENDS}


def _summary(run: Run) -> Row:
    if (result := run.result) is None:
        return {"run": run.name, "reliable": False, "problem": str(run.problem)}
    outlook, found = result.outlook, result.fit.posterior.diagnostics
    precautionary, critical = result.levels.medians
    return {
        "run": run.name,
        "reliable": True,
        "season": outlook.season,
        **_ends(outlook.abundance),
        "depletion": float(np.median(outlook.depletion)),
        "precautionary_level": precautionary,
        "critical_level": critical,
        "probability_above_precautionary": result.status.above_precautionary,
        "probability_above_limit": result.status.above_limit,
        "zone": result.status.settled_zone,
        "recovery_factor": result.limit.recovery_factor,
        "pbr": result.limit.pbr,
        "talc": result.limit.talc,
        "modelled_talc": outlook.modelled_talc,
        "talc_monte_carlo_error": result.talc_error,
        "sampler": found.sampler,
        "seed": result.fit.posterior.seed,
        "effective_draws": found.min_ess,
        "problem": "",
    }


def _catches(result: Result) -> Iterable[Row]:
    outlook = result.outlook
    assumed = set(outlook.assumed_years)
    for year, catch in outlook.landed_by_year.items():
        deaths = outlook.stock.deaths_in([year])[0]
        name = "from_stock" if outlook.stock.hunts else "landed"
        yield {"year": year, name: catch, "is_assumed": year in assumed, "other_deaths": deaths}


def _hunts(result: Result) -> Iterable[Row]:
    stock = result.outlook.stock
    for name, year, landed in stock.landed_by_hunt:
        hunt = stock.hunts[stock.hunt_index(name)]
        yield {"hunt": name, "year": year, "landed": landed, "share": hunt.share, "se": hunt.se}


def _surveys(result: Result) -> Iterable[Row]:
    for fit in trust.survey_fits(result.fit):
        own = {name: getattr(fit.survey, name) for name in ("year", "estimate", "cv", "is_index", "series")}
        yield own | {"expected": fit.expected, "residual": fit.residual, "p_value": fit.p_value}


def _parameters(result: Result) -> Iterable[Row]:
    priors, overlaps = result.fit.stock.active_priors, trust.prior_overlaps(result.fit)
    for name, draws in result.fit.parameters().items():
        shown, values = readable(name, draws)
        row: Row = {"parameter": shown, "prior": ""}
        if prior := priors.get(name):
            ends = np.sort(readable(name, prior.quantile([QUANTILES[each] for each in ENDS]))[1])
            row |= {"prior": written_prior(prior)} | {
                f"prior_{end}": each for end, each in zip(ENDS, ends, strict=True)
            }
        yield row | _ends(values) | {"overlap": overlaps.get(name)}


def _abundance(result: Result) -> Iterable[Row]:
    fan = result.fit.history.joined(result.unhunted.fan).between(result.fit.stock.first_year, result.outlook.season)
    for year, quantiles in zip(fan.years, fan.quantiles.T.tolist(), strict=True):
        yield {"year": year} | dict(zip(QUANTILES, quantiles, strict=True))


def _published(result: Result) -> Iterable[Row]:
    """Only a run with the paper's own data and priors is held against the paper."""
    shipped, fit = result.shipped_fit(result.fit.stock.variant), result.fit
    if (
        shipped
        and catalogue.has_papers_figures(fit.stock.info.id)
        and shipped.stock.fingerprint() == fit.stock.fingerprint()
    ):
        for check in fit.checks(catalogue.stock_folder(fit.stock.info.id)):
            accepted = check.tolerance if check.is_checked else None
            yield {
                "quantity": str(check.quantity),
                "published": check.published,
                "computed": check.computed,
                "accepted_gap": accepted,
            }
