"""The paper's results, as kept in the stock's folder."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from marmam_core.beluga.dynamics import Parameters
from marmam_core.beluga.stock import Headlines
from marmam_core.messages import InputError
from marmam_core.tables.folder import CsvRow, read_rows

YEAR = 2022
# Our names for the parameters of the paper's Table 3.
PRINTED_NAMES = {
    "final_abundance": "n_2022",
    "base_hazard": "gamma_0",
    "early_hazard": "gamma_1",
    "late_hazard": "gamma_2",
    "male_hazard": "gamma_3",
    "dystocia_hazard": "gamma_z",
    "early_shape": "delta",
    "late_shape": "omega",
    "crowding": "phi",
    "pregnancy_hazard": "eta",
    "crowding_on_mothers": "rho",
    "crowding_rise": "theta",
    "added_hazard": "alpha",
    "temperature_effect": "beta_temp",
    "young_sd": "sigma_d",
    "all_ages_sd": "sigma_a",
    "dystocia_sd": "sigma_z",
    "hunting_hazard": "gamma_h",
    "hunting_sd": "sigma_h",
    "calf_detection": "psi_1",
    "grey_detection": "psi_2",
    "grey_precision": "nu",
    "historical_capacity": "n_1865",
}


class PublishedFigure(CsvRow):
    """A row of `published_headlines.csv`. Its 95% interval is zero where none is printed."""

    quantity: str
    value: float
    ci95_low: float = 0
    ci95_high: float = 0


class PublishedParameter(CsvRow):
    """A row of Table 3: a parameter's posterior mean, standard deviation and quantiles."""

    parameter: str
    mean: float
    sd: float
    q2_5: float
    q50: float
    q97_5: float


class PublishedScenario(CsvRow):
    """A row of Tables 4 and 5."""

    scenario: int
    temperature_rise_c: float
    baseline_hazard_multiplier: float
    dystocia_hazard_multiplier: float
    mean_final_n: float
    mean_min_n: float
    pct_change_vs_baseline: float = 0
    p_above_mnpl: float
    p_above_prl: float
    p_above_lrl: float
    p_quasi_extinction: float
    mean_r_pct: float
    p_r_above_1pct: float


def figure(folder: Path, quantity: str) -> PublishedFigure:
    """Return one of the paper's headline figures, or raise `InputError` if the folder lacks it."""
    path = folder / "published_headlines.csv"
    for row in read_rows(path, PublishedFigure):
        if row.quantity == quantity:
            return row
    raise InputError("{file} has no row for {name}.", file=path.name, name=quantity)


def parameters(folder: Path) -> dict[str, PublishedParameter]:
    """Return the rows of Table 3, by our names for the parameters."""
    path = folder / "published_parameters.csv"
    rows = {row.parameter: row for row in read_rows(path, PublishedParameter)}
    if missing := set(PRINTED_NAMES.values()) - set(rows):
        raise InputError("{file} has no row for {name}.", file=path.name, name=min(missing))
    return {name: rows[printed] for name, printed in PRINTED_NAMES.items()}


def mean_parameters(folder: Path) -> Parameters:
    """Return Table 3's means, as one case."""
    printed = parameters(folder)
    return Parameters(*(np.array([printed[name].mean]) for name in Parameters._fields))


@lru_cache(maxsize=8)
def scenarios(folder: Path) -> tuple[PublishedScenario, ...]:
    """Return the paper's results for each of its scenarios."""
    return tuple(read_rows(folder / "published_scenarios.csv", PublishedScenario))


def headlines(folder: Path) -> Headlines:
    """Return the published abundance, PBR terms and reference levels that a stock keeps."""
    abundance, capacity = (figure(folder, name) for name in (f"n_{YEAR}", "k_current"))
    plain = {
        "nmin": "n_min",
        "rmax": "r_max",
        "recovery_factor": "recovery_factor",
        "productive_level": "mnpl",
        "precautionary_level": "prl",
        "limit_level": "lrl",
        "quasi_extinction": "quasi_extinction_adult_females",
        "generation": "generation_years",
    }
    return Headlines.model_validate(
        {
            "year": YEAR,
            "abundance": (abundance.value, abundance.ci95_low, abundance.ci95_high),
            "abundance_sd": parameters(folder)["final_abundance"].sd,
            "capacity": (capacity.value, capacity.ci95_low, capacity.ci95_high),
        }
        | {name: figure(folder, printed).value for name, printed in plain.items()}
    )
