"""The study file: its keys, read and checked, and written. `docs/reference/study-file.md` describes each."""

import json
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import fields
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.advice.pbr import Species
from marmam_core.advice.reference import AdoptedLevels, Framework
from marmam_core.advice.risk import require_catch
from marmam_core.files import read_file
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError, about, first_problem
from marmam_core.production.parameters import Priors
from marmam_core.production.sensitivity import PEELS
from marmam_core.production.setup import parse_prior, written_prior
from marmam_core.stocks.definition import Definition
from marmam_core.tables.questions import AUTOMATIC, ReadOptions

MAX_RUNS, MAX_LISTED, MAX_PEELS = 40, 12, 20
WrittenPrior = Annotated[Prior, BeforeValidator(lambda value: parse_prior(value) if isinstance(value, str) else value)]


class RunSettings(Definition):
    """One run. At the top of the file, these keys hold for every run that does not set them itself."""

    model_config = ConfigDict(allow_inf_nan=False)

    name: str = Field(default="Base", min_length=1, max_length=80)
    # A shipped stock or a saved file; or else a new stock, from its species group and its tables.
    stock: str | None = None
    variant: str | None = None
    species: Species | None = None
    catches: str | None = None
    surveys: str | None = None
    shares: str | None = None
    catches_reading: ReadOptions = AUTOMATIC
    surveys_reading: ReadOptions = AUTOMATIC
    fill: Literal["zero", "mean"] | None = None
    without_surveys: tuple[int, ...] = ()
    # As the options of `marmam fit`.
    priors: dict[str, WrittenPrior] = {}
    start: str | float | None = None
    recent_year: int | None = None
    extra_error: bool | None = None
    losses: dict[str, WrittenPrior] = {}
    losses_included: bool = False
    at_least: float | None = None
    seed: int | None = Field(default=None, ge=0, lt=2**32)
    # As those of `marmam advise`. `landed` has the catches since the fit, in all or by hunt.
    landed: dict[int, float | dict[str, float]] = {}
    landed_so_far: dict[int, float] = {}
    other_deaths: dict[int, float] = {}
    recovery_factor: float | None = None
    rmax: float | None = None
    variation: float | None = None
    die_off: float | None = None
    die_off_every: float | None = None


class HarvestOptions(Definition):
    """The harvest options: every objective, at every chance and over every horizon."""

    objectives: tuple[str, ...] = Field(
        default=("no-decline", "lose-at-most:10", "above-precautionary"), min_length=1, max_length=MAX_LISTED
    )
    chances: tuple[float, ...] = Field(default=(0.5, 0.7, 0.8, 0.95), min_length=1, max_length=MAX_LISTED)
    horizons: tuple[int, ...] = Field(default=(DEFAULT_HORIZON, 25, 50), min_length=1, max_length=MAX_LISTED)
    baseline: int | None = None
    # These are projected over the first horizon. With none: no hunt, the recent catch and the TALC.
    catches: tuple[float, ...] = Field(default=(), max_length=2 * MAX_LISTED)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in self.objectives:
            for chance, years in ((chance, years) for chance in self.chances for years in self.horizons):
                Objective.named(name, chance, years)
        for catch in self.catches:
            require_catch(catch)
        return self


class StudySettings(Definition):
    """A whole study file: what holds for the study, its harvest options, and its runs."""

    title: str = Field(default="", max_length=200)
    season: int | None = None
    levels: Framework | AdoptedLevels = "productivity"
    # How many of the last years are peeled off the first run, one at a time.
    retrospective: int = Field(default=PEELS, ge=0, le=MAX_PEELS)
    options: HarvestOptions = HarvestOptions()
    runs: tuple[RunSettings, ...] = Field(min_length=1, max_length=MAX_RUNS)

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = [run.name for run in self.runs]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError("Two runs are named “{name}”. Give each its own name.", name=twice[0])
        return self


def read_settings(path: Path) -> StudySettings:
    """Return a study file's settings, with what holds for every run laid under each run's own."""
    try:
        given = tomllib.loads(read_file(path).decode("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError("{file} is not a TOML file in UTF-8: {reason}.", file=path.name, reason=str(error)) from None
    try:
        return _settings(given)
    except ValidationError as error:
        name, reason = first_problem(error)
        raise InputError("{file}: {name} cannot be used: {reason}.", file=path.name, name=name, reason=reason) from None
    except InputError as problem:
        raise InputError.of(about(path.name, problem.message)) from None


def _settings(given: dict[str, Any]) -> StudySettings:
    _require_keys(given, {*StudySettings.model_fields, *RunSettings.model_fields} - {"name"})
    common = {name: value for name, value in given.items() if name not in StudySettings.model_fields}
    runs = given.get("runs") or [{}]
    if not (isinstance(runs, list) and all(isinstance(each, dict) for each in runs)):
        raise InputError("Begin each run with the line [[runs]].")
    _require_keys(given.get("options"), HarvestOptions.model_fields)
    _require_keys(given.get("levels"), [each.name for each in fields(AdoptedLevels)])
    for run in runs:
        _require_keys(run, RunSettings.model_fields)
    for run in (common, *runs):
        _require_keys(run.get("priors"), Priors.model_fields)
        for reading in ("catches_reading", "surveys_reading"):
            _require_keys(run.get(reading), [each.name for each in fields(ReadOptions)])
    own = {name: value for name, value in given.items() if name in StudySettings.model_fields}
    return StudySettings.model_validate(own | {"runs": [_laid_over(common, run) for run in runs]})


def _laid_over(common: Mapping[str, Any], run: Mapping[str, Any]) -> dict[str, Any]:
    """Return a run's keys laid over the common ones.

    A run's table, such as its priors, adds to the common one. Any other value takes the common one's place.
    """
    tables = [name for name, value in run.items() if isinstance(value, dict) and isinstance(common.get(name), dict)]
    return {**common, **run, **{name: common[name] | run[name] for name in tables}}


def _require_keys(table: object, known: Collection[str]) -> None:
    if not isinstance(table, dict):
        return
    for name in table:
        if name in known:
            continue
        if near := get_close_matches(name.lower(), list(known), 1, 0.5):
            raise InputError("There is no key “{name}” here. Did you mean “{near}”?", name=name, near=near[0])
        raise InputError(
            "There is no key “{name}” here. Choose from: {known}.", name=name, known=", ".join(sorted(known))
        )


def to_toml(settings: StudySettings) -> str:
    """Return a file that `read_settings` reads as these settings. What is at its default is left out."""
    top = settings.model_dump(exclude_defaults=True, exclude={"runs", "options"})
    tables = [("", top), ("[options]", settings.options.model_dump(exclude_none=True))]
    tables += [("[[runs]]", {"name": run.name} | run.model_dump(exclude_defaults=True)) for run in settings.runs]
    blocks = (
        "\n".join([header, *(f"{name} = {_written(value)}" for name, value in own.items())]) for header, own in tables
    )
    return "\n\n".join(blocks).strip() + "\n"


def _written(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_written(str(name))} = {_written(each)}" for name, each in value.items() if each is not None)
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_written, value))}]"
    # TOML writes strings, numbers and booleans as JSON does, but for one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def differences(settings: StudySettings) -> dict[str, list[str]]:
    """Return, for each run, the keys that are not the same in every run, as the file would write them."""
    runs = {run.name: run.model_dump(exclude={"name"}) for run in settings.runs}
    given = {run.name: run.model_dump(exclude={"name"}, exclude_defaults=True) for run in settings.runs}
    for run in (each for each in settings.runs if each.priors):
        given[run.name]["priors"] = {name: written_prior(prior) for name, prior in run.priors.items()}
    first = next(iter(runs.values()))
    varied = {key for own in runs.values() for key in own if own[key] != first[key]}
    return {
        name: [f"{key} = {_written(value)}" for key, value in own.items() if key in varied]
        for name, own in given.items()
    }
