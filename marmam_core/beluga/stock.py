"""A beluga stock's definition: its observations, the stand-ins for those it lacks, and the published results."""

from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from marmam_core.advice.pbr import require_recovery_factor, require_rmax
from marmam_core.arrays import Floats
from marmam_core.beluga import records
from marmam_core.beluga.coverage import require_whole_hunt, require_years
from marmam_core.beluga.hunt import USUAL_TIMING
from marmam_core.beluga.stand_ins import STAND_INS, Belief, StandIns
from marmam_core.inference.posterior import QUANTILES
from marmam_core.inference.store import PosteriorLayout, fingerprint
from marmam_core.messages import InputError, Message, require_between
from marmam_core.stocks.definition import Definition, Stock, unless_unset

MODEL = "beluga-stages"
MODEL_VERSION = 1
MAX_SPAN = 100
DRAWS = 2000
EFFECTS = ("young", "all_ages", "dystocia")
# The quantities of which a fit keeps one value for each draw.
SIZES = ("initial_abundance", "final_abundance", "historical_capacity", "carrying_capacity")
RATES = (
    *("base_hazard", "early_hazard", "late_hazard", "male_hazard", "dystocia_hazard", "pregnancy_hazard"),
    *("early_shape", "late_shape", "added_hazard", "added_hazard_ratio", "temperature_effect"),
    *("crowding", "crowding_on_mothers", "crowding_rise", "max_growth"),
    *("calf_detection", "grey_detection", "grey_precision", "whitening_age"),
    *(f"{name}_sd" for name in EFFECTS),
)
SURVEY_FILE, YOUNG_FILE = "yearly_surveys.csv", "yearly_young.csv"
TEMPERATURE_FILE, NECROPSY_FILE = "yearly_temperature.csv", "yearly_necropsies.csv"
CATCH_FILE = "yearly_catches.csv"


class Headlines(Definition):
    """Published figures. They are shown as such and set the thresholds; the fit never sees them."""

    year: int
    abundance: tuple[float, float, float]  # with its 95% interval
    abundance_sd: float
    nmin: float
    rmax: float
    recovery_factor: float
    capacity: tuple[float, float, float]
    productive_level: float
    precautionary_level: float
    limit_level: float
    quasi_extinction: float
    generation: int = Field(gt=0, le=MAX_SPAN)


class BelugaStock(Stock):
    """A beluga population's observations, the stand-ins for those that it lacks, and its published figures."""

    first_year: int
    # The first of the recent years, which set today's temperature and which projections resample.
    recent_from: int
    recovery_factor_source: str = ""
    # The user's choices. The published figures keep their own.
    recovery_factor: float | None = Field(None, exclude_if=lambda factor: factor is None)
    rmax: float | None = Field(None, exclude_if=lambda rmax: rmax is None)
    published: Headlines
    stand_ins: StandIns
    carcasses: tuple[records.Carcasses, ...] = Field(min_length=1)
    grey: tuple[records.GreyShare, ...]
    surveys: tuple[records.BelugaSurvey, ...]
    young_summaries: tuple[records.YoungSummary, ...]
    necropsy_summaries: tuple[records.NecropsySummary, ...]
    temperature_summary: records.TemperatureSummary
    # The full yearly series. Each one that is present replaces its stand-in.
    has_full_surveys: bool = False
    young: tuple[records.YoungCount, ...] = ()
    temperatures: tuple[records.Temperature, ...] = ()
    necropsies: tuple[records.Necropsies, ...] = ()
    catches: tuple[records.Catch, ...] = unless_unset(())
    # How late in the hunt the lasting rise in mortality came (xi). It counts only with catches.
    rise_timing: float = unless_unset(USUAL_TIMING)

    @model_validator(mode="after")
    def _check(self) -> Self:
        first, last = self.first_year, self.final_year
        if not first < self.recent_from <= self.recent_until <= last <= first + MAX_SPAN:
            raise InputError(
                "The years must run in order, over at most {span}: first_year, recent_from, the last carcasses, final_year.",
                span=MAX_SPAN,
            )
        if not self.surveys:
            raise InputError("The model needs at least one survey.")
        surveyed = sorted({survey.year for survey in self.surveys})
        require_years(SURVEY_FILE if self.has_full_surveys else "surveys.csv", surveyed, first, last)
        require_years("stock.toml", [self.stand_ins.early_survey_year], first, last)
        require_years("carcasses.csv", [row.year for row in self.carcasses], first + 1, last)
        require_years("grey_proportions.csv", [row.year for row in self.grey], first, last)
        require_years(
            "photo_young_proportions.csv", [y for row in self.young_summaries for y in row.years], first, last
        )
        periods = [y for row in self.necropsy_summaries for y in {row.first_year, row.last_year}]
        require_years("dystocia_necropsies.csv", periods, first + 1, last)
        require_years(YOUNG_FILE, [row.year for row in self.young], first, last)
        require_years(NECROPSY_FILE, [row.year for row in self.necropsies], first + 1, last)
        if self.temperatures:
            measured = [row.year for row in self.temperatures]
            require_years(TEMPERATURE_FILE, measured, first - MAX_SPAN, last + MAX_SPAN)
            if missing := set(self.step_years) - set(measured):
                raise InputError("{file} has no temperature for {year}.", file=TEMPERATURE_FILE, year=min(missing))
            if self.temperature_scale[1] < 0.01:
                raise InputError("The temperatures in {file} do not vary.", file=TEMPERATURE_FILE)
        require_between(self.rise_timing, 0, 1, Message("The timing of the rise in mortality (ξ)"))
        if self.catches:
            require_whole_hunt(CATCH_FILE, self.catches, first)
        return self

    @property
    def step_years(self) -> range:
        """The year in which each yearly step ends. That year labels its effects and its deaths."""
        return range(self.first_year + 1, self.final_year + 1)

    @property
    def hunt_years(self) -> range:
        """The year in which each step of the hunt ends, up to the first year. Without catches, there are none."""
        return range(self.first_year + 1 - len(self.catches), self.first_year + 1)

    @property
    def removals(self) -> dict[int, float]:
        """The hunt's kill by year, in order, struck and lost included."""
        return dict(sorted((row.year, row.removals) for row in self.catches))

    @property
    def earliest_format(self) -> int:
        """The oldest format that can hold the stock. Catches and an Rmax of its own need later ones."""
        if self.rmax:
            return 4
        return 3 if self.catches or self.rise_timing != USUAL_TIMING else 1

    @property
    def recent_until(self) -> int:
        """The last of the recent years: the last with carcasses, since only they tell a good year from a bad one."""
        return max(row.year for row in self.carcasses)

    def steps_since(self, year: int) -> slice:
        """Return the slice of the steps that end in the years from `year` to `recent_until`, both included."""
        return slice(max(year - self.step_years.start, 0), self.recent_until - self.first_year)

    @property
    def temperature_scale(self) -> tuple[float, float]:
        """The mean and standard deviation by which temperature is standardised."""
        if not self.temperatures:
            return self.temperature_summary.long_term, self.stand_ins.temperature_sd
        measured = [row.temperature_c for row in self.temperatures]
        return float(np.mean(measured)), float(np.std(measured, ddof=1))

    @property
    def temperature(self) -> Floats:
        """The temperature of each step in °C, as measured or else as the mean of its period."""
        summary, measured = self.temperature_summary, {row.year: row.temperature_c for row in self.temperatures}
        return np.array(
            [measured.get(y, summary.before if y < self.recent_from else summary.recent) for y in self.step_years]
        )

    @property
    def temperature_anomaly(self) -> Floats:
        """The temperature of each step, in standard deviations from the mean."""
        mean, sd = self.temperature_scale
        return (self.temperature - mean) / sd

    @property
    def necropsy_periods(self) -> list[records.NecropsySummary]:
        """The yearly necropsies, without years in which no female was examined, or else the printed summaries."""
        yearly = [
            records.NecropsySummary(first_year=row.year, last_year=row.year, **row.model_dump(exclude={"year"}))
            for row in self.necropsies
            if row.mature_females_examined
        ]
        return yearly if self.necropsies else list(self.necropsy_summaries)

    @property
    def active_stand_ins(self) -> dict[str, Belief]:
        """The stand-ins that no yearly series has replaced, by name."""
        replaced = {
            "early_survey": self.has_full_surveys,
            "temperature_effect": bool(self.temperatures),
            "dystocia_hazard": bool(self.necropsies),
            "dystocia_sd": bool(self.necropsies),
            "initial_abundance": bool(self.catches),
            "historical_capacity": bool(self.catches),
            "crowding_rise": bool(self.catches),
        }
        return {name: getattr(self.stand_ins, name) for name in STAND_INS if not replaced.get(name)}

    def with_recovery_factor(self, factor: float) -> Self:
        """Return the stock with the user's recovery factor in its own PBR. The published PBR keeps the paper's."""
        return self.replace(recovery_factor=require_recovery_factor(factor))

    def with_rmax(self, rmax: float) -> Self:
        """Return the stock with the user's maximum growth rate in its own PBR. The published PBR keeps the paper's."""
        return self.replace(rmax=require_rmax(rmax))

    def fingerprint(self) -> str:
        """Return a hash of the observations and stand-ins, without the published figures or the PBR's terms."""
        unused = {"info", "variant", "data_notes", "published", "necropsy_summaries"}
        unused |= {"recovery_factor", "recovery_factor_source", "rmax"}
        return fingerprint([MODEL, MODEL_VERSION, _rounded(self.model_dump(mode="json", exclude=unused))])

    def posterior_layout(self) -> PosteriorLayout:
        """Return the arrays of a stored fit. A stock with catches also has the hazards of the hunt."""
        steps = len(self.step_years)
        draws = {**dict.fromkeys((*SIZES, *RATES), ()), **{f"{name}_effects": (steps,) for name in EFFECTS}}
        hunt = {"hunting_hazard": (), "hunting_sd": (), "log_hunting_hazards": (len(self.catches),)}
        draws |= hunt if self.catches else {"initial_growth": ()}
        extras = {"abundance_quantiles": (len(QUANTILES), steps + 1)}
        return PosteriorLayout(
            range(DRAWS, DRAWS + 1), draws, extras, positive=("initial_abundance", "final_abundance")
        )


def _rounded(value: Any) -> Any:
    """Rescaled surveys may differ in their last digit between machines, which must not make a fit stale."""
    if isinstance(value, dict):
        return {name: _rounded(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [_rounded(inner) for inner in value]
    return float(f"{value:.9g}") if isinstance(value, float) else value
