"""From a study's settings to its fits. A fit is kept under its fingerprint and seed, so only what has changed is refitted."""

import io
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from marmam_core import saving
from marmam_core.advice.season import usual_season
from marmam_core.arrays import Floats
from marmam_core.files import DAMAGE, read_file, write_atomically
from marmam_core.inference.posterior import Posterior, Progress
from marmam_core.messages import InputError, Message
from marmam_core.production import own_data
from marmam_core.production.hunt_files import hunt_columns, read_hunts
from marmam_core.production.setup import set_up
from marmam_core.production.stock import DRAWS, ProductionStock
from marmam_core.results.opening import open_saved
from marmam_core.results.production.request import Request
from marmam_core.results.production.result import Result, advise
from marmam_core.stocks.hunted import laid_over, tallies
from marmam_core.studies.settings import RunSettings, StudySettings
from marmam_core.tables.catches import read_catches
from marmam_core.tables.surveys import read_surveys


@dataclass(frozen=True, eq=False)
class Run:
    """A named fit with its advice. One that could not be fitted, or failed its checks, has a `problem` and no result."""

    name: str
    result: Result | None
    problem: Message | None = None
    # Every draw's abundance, as [draw, fitted year].
    histories: Floats | None = None

    @classmethod
    def of(cls, name: str, result: Result, histories: Floats | None = None) -> "Run":
        """Return the run of a result, or one with only its problem if the fit failed its checks."""
        return cls(name, None, result.failure) if result.failure else cls(name, result, None, histories)


class Fits:
    """Fits stocks, and keeps each fit in a folder if it is given one."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._known: dict[str, tuple[Posterior, Floats]] = {}
        self.made = 0

    def of(self, stock: ProductionStock, seed: int, progress: Progress) -> tuple[Posterior, Floats]:
        """Return the stock's posterior, and every draw's history."""
        name = f"{stock.fingerprint()}-{seed}"
        if name not in self._known:
            self._known[name] = self._read(name, stock) or self._fit(name, stock, seed, progress)
        return self._known[name]

    def _read(self, name: str, stock: ProductionStock) -> tuple[Posterior, Floats] | None:
        if self._folder is None:
            return None
        try:
            posterior = saving.from_bytes(read_file(self._folder / f"{name}{saving.SUFFIX}"), name).posterior
            histories = np.load(self._folder / f"{name}.npy")
        except (InputError, *DAMAGE):  # it was never made, or is damaged
            return None
        is_whole = histories.shape == (DRAWS, stock.modelled_years)
        return (
            (posterior, histories) if posterior and posterior.fingerprint == stock.fingerprint() and is_whole else None
        )

    def _fit(self, name: str, stock: ProductionStock, seed: int, progress: Progress) -> tuple[Posterior, Floats]:
        from marmam_core.production.fitting import fit_with_histories  # it imports JAX

        posterior, histories = fit_with_histories(stock, seed, progress)
        self.made += 1
        if self._folder:
            np.save(content := io.BytesIO(), histories)
            write_atomically(self._folder / f"{name}.npy", content.getvalue())
            saving.save(stock.assess(posterior, "own"), self._folder / f"{name}{saving.SUFFIX}")
        return posterior, histories


def run_one(run: RunSettings, study: StudySettings, folder: Path, fits: Fits, progress: Progress) -> Run:
    """Return a run, with whatever stopped it as its problem. Its files are named from `folder`."""
    try:
        stock, request, seed = _inputs(run, folder)
        request = _request(run, study, stock, request)
        stock = stock.for_refit(request.other_deaths)
        posterior, histories = fits.of(stock, seed if run.seed is None else run.seed, progress)
        result = advise(stock.assess(posterior, "own"), request)
        result.outlook.abundance_in(study.options.baseline or stock.baseline_year)
    except InputError as problem:
        return Run(run.name, None, problem.message)
    return Run.of(run.name, result, histories)


def _inputs(run: RunSettings, folder: Path) -> tuple[ProductionStock, Request, int]:
    """Return the run's stock, and the request and the seed of the fit that it starts from."""
    if (run.stock is None) == (run.species is None):
        raise InputError("Give either a stock, or a species with catches and surveys.")
    start, request, seed = None, Request(), 0
    if run.stock:
        saved = open_saved(str(folder / run.stock) if run.stock.endswith(saving.SUFFIX) else run.stock, run.variant)
        if not (isinstance(start := saved.fit.stock, ProductionStock) and saved.fit.posterior):
            raise InputError("{stock} has no surplus-production model, which a study needs.", stock=start.info.name)
        request, seed = saved.request, saved.fit.posterior.seed
    assert start is None or isinstance(start, ProductionStock)
    stock = _with_tables(start, run, folder)
    if missing := set(run.without_surveys) - {survey.year for survey in stock.surveys}:
        raise InputError("There is no survey of {year} to leave out.", year=min(missing))
    stock = stock.replace(surveys=[each for each in stock.surveys if each.year not in run.without_surveys])
    names = ("start", "priors", "recent_year", "extra_error", "losses", "losses_included", "at_least")
    stock = set_up(stock, **{name: getattr(run, name) for name in names})
    stock.require_plausible()
    return stock, request, seed


def _with_tables(start: ProductionStock | None, run: RunSettings, folder: Path) -> ProductionStock:
    hunts = start.hunts if start else ()
    if run.shares:
        hunts = read_hunts(folder / run.shares)
    catches = surveys = None
    if run.catches:
        reading = replace(run.catches_reading, fill=run.fill or run.catches_reading.fill)
        catches = read_catches(folder / run.catches, hunt_columns(folder / run.catches, hunts, reading))
    if run.surveys:
        surveys = read_surveys(folder / run.surveys, run.surveys_reading)
    if start:
        return (
            own_data.with_tables(start, catches, surveys, run.fill, hunts)
            if catches or surveys or run.shares
            else start
        )
    if not (run.species and catches and surveys):
        raise InputError("Give either a stock, or a species with catches and surveys.")
    return own_data.new_stock(run.name, run.species, catches, surveys, fill=run.fill, hunts=hunts)


def _request(run: RunSettings, study: StudySettings, stock: ProductionStock, saved: Request) -> Request:
    if fitted := [year for year in run.landed if year < stock.final_year]:
        raise InputError(
            "The catch of {year} lies within the fit, so it belongs in the table of catches.", year=fitted[0]
        )
    totals = {year: own for year, own in run.landed.items() if not isinstance(own, dict)}
    by_hunt = [
        (name, year, each) for year, own in run.landed.items() if isinstance(own, dict) for name, each in own.items()
    ]
    for name, _year, _landed in by_hunt:
        stock.hunt_index(name)
    given = {name: value for name in saved.numbers if (value := getattr(run, name, None)) is not None}
    numbers: dict[str, Any] = saved.numbers | given
    return Request(
        **numbers,
        season=usual_season(stock.final_year) if study.season is None else study.season,
        levels=study.levels,
        catches=tuple(({y: each for y, each in saved.catches if y not in run.landed} | totals).items()),
        landed_by_hunt=tallies([*(each for each in saved.landed_by_hunt if each.year not in run.landed), *by_hunt]),
        other_deaths=laid_over(saved.other_deaths, tallies(run.other_deaths)),
        landed_so_far=laid_over(saved.landed_so_far, tallies(run.landed_so_far)),
        asks_for_catch=False,
    )


def settings_of(name: str, stock: str, result: Result) -> RunSettings:
    """Return the run that gives a result again. `stock` is a shipped stock's id, or the file of its fit."""
    request, fitted = result.request, result.fit.stock
    landed: dict[int, Any] = {year: catch for year, catch in request.catches if year >= fitted.final_year}
    landed |= {year: own for year, own in result.outlook.stock.hunt_catches.items() if year >= fitted.final_year}
    numbers: dict[str, Any] = {name: each for name, each in request.numbers.items() if name in RunSettings.model_fields}
    return RunSettings(
        name=name,
        stock=stock,
        variant=fitted.variant,
        landed=landed,
        other_deaths={each.year: each.animals for each in request.other_deaths if each.year >= fitted.final_year},
        landed_so_far={each.year: each.animals for each in request.landed_so_far},
        **numbers,
    )
