"""A simulated beluga population with known parameters, and the full yearly series that it would have given."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.beluga import history, published, stock
from marmam_core.beluga.dynamics import LOG_HAZARD_FLOOR, Conditions, Parameters, vital_rates
from marmam_core.beluga.equilibrium import carrying_capacity
from marmam_core.beluga.hunt import FIRST_CATCH_YEAR
from marmam_core.beluga.observation import carcass_shares, grey_share_of_catch, removals
from marmam_core.beluga.records import Catch, Temperature
from marmam_core.beluga.stages import CLASS_AGES
from marmam_core.roots import largest_where

# Far from their stand-ins (0.34 and 5.48), so that only the yearly series can lead a fit to them.
TEMPERATURE_EFFECT = -0.2
DYSTOCIA_HAZARD = 6.5
# Likewise with a hunt: this puts the capacity before it near 9,000, where its stand-in has 13,287.
CROWDING = 0.1
EXAMINED, EXAMINED_IN = 161, 1939


def simulate(shipped: stock.BelugaStock, folder: Path, seed: int = 0, is_hunted: bool = False) -> dict[str, float]:
    """Write simulated observations into a copy of the stock's folder, and return the truth behind them."""
    rng, steps = np.random.default_rng(seed), shipped.step_years
    means = {name: row.mean for name, row in published.parameters(folder).items()}
    truth = {name: means[name] for name in (*Parameters._fields, "crowding_rise", "calf_detection", "grey_detection")}
    truth |= {"temperature_effect": TEMPERATURE_EFFECT, "dystocia_hazard": DYSTOCIA_HAZARD}
    truth |= {"initial_abundance": 1500, "initial_growth": 1, "whitening_age": 14, "grey_precision": 75}
    truth |= {"young_sd": 0.2, "all_ages_sd": 0.3, "dystocia_sd": 0.2}
    truth["added_hazard"] = (
        1.5 * np.expm1(truth["crowding_rise"]) * truth["crowding"] * truth["initial_abundance"] / 1000
    )
    draws = {name: np.array([float(value)]) for name, value in truth.items()}
    for name in ("young", "all_ages", "dystocia"):
        draws[f"{name}_effects"] = rng.normal(0, truth[f"{name}_sd"], (1, len(steps)))
    temperatures = [(year, round(rng.normal(4.6 + 0.02 * (year - 2000), 0.5), 2)) for year in steps]
    world = shipped.replace(temperatures=[Temperature(year=year, temperature_c=value) for year, value in temperatures])
    if is_hunted:
        world = _hunt(world, truth, draws, means, rng, folder)
    past = history.history(world, draws)

    def in_year(values: Any, year: int) -> float:
        return float(values[year - shipped.final_year - 1, 0])  # counted from the end, so it serves years and steps

    def survey(year: int) -> tuple[int, str, int, int]:
        size, variance = in_year(past.abundance, year), np.log1p(0.1**2)
        return year, "photo", round(size * rng.lognormal(-variance / 2, variance**0.5)), round(0.1 * size)

    def grey(year: int) -> tuple[int, float]:
        share, precision = in_year(past.grey_share, year), truth["grey_precision"]
        return year, rng.beta(share * precision, (1 - share) * precision)

    carcasses, classes = [], len(CLASS_AGES)
    for year, (before, now, _after) in zip(steps, history.replay(world, draws), strict=True):
        rates = vital_rates(history.biology(draws), now, before.stages.sum(axis=0), before.growth)
        counts = rng.multinomial(40, carcass_shares(before.stages, rates, truth["calf_detection"])[:, 0])
        carcasses += [
            (year, ("female", "male")[cell // classes], cell % classes + 1, n) for cell, n in enumerate(counts)
        ]
    surveyed = steps[::-2]
    young = [(year, rng.binomial(600, in_year(past.young_share, year)), 600) for year in surveyed]
    necropsies = [(year, rng.binomial(15, in_year(past.dystocia_share, year)), 15) for year in steps]
    _write(folder / "carcasses.csv", "year,sex,age_class,carcasses", carcasses)
    _write(folder / "grey_proportions.csv", "year,proportion_grey", map(grey, steps))
    _write(folder / stock.SURVEY_FILE, "year,method,estimate,se", map(survey, surveyed))
    _write(folder / stock.YOUNG_FILE, "year,young,total", young)
    _write(folder / stock.TEMPERATURE_FILE, "year,temperature_c", temperatures)
    _write(folder / stock.NECROPSY_FILE, "year,dystocia_deaths,mature_females_examined", necropsies)
    return truth | {"final_abundance": in_year(past.abundance, shipped.final_year)}


def _hunt(
    world: stock.BelugaStock,
    truth: dict[str, float],
    draws: dict[str, Floats],
    means: dict[str, float],
    rng: np.random.Generator,
    folder: Path,
) -> stock.BelugaStock:
    """Adds a hunt to the truth and its draws, with the mean hazard that leaves the true first abundance."""
    years = range(FIRST_CATCH_YEAR, world.first_year + 1)
    world = world.replace(catches=[Catch(year=year, removals=1) for year in years])
    truth["crowding"] = CROWDING
    truth["added_hazard"] *= CROWDING / means["crowding"]
    draws |= {name: np.array([truth[name]]) for name in ("crowding", "added_hazard")}
    fitted, effects = history.biology(draws), rng.normal(0, means["hunting_sd"], (1, len(years)))
    draws["historical_capacity"] = carrying_capacity(fitted, Conditions())

    def leaves_more(mean: Floats) -> Any:
        draws["log_hunting_hazards"] = LOG_HAZARD_FLOOR + mean + effects
        return history.hunt_abundance(world, draws)[-1] > truth["initial_abundance"]

    mean = largest_where(leaves_more, np.array([4.0]), 8.0, 20)
    rows = []
    for year, (before, now, after) in zip(years, history.replay_hunt(world, draws), strict=True):
        rates = vital_rates(fitted, now, before.stages.sum(axis=0), before.growth)
        grey = rng.binomial(EXAMINED, grey_share_of_catch(after.stages, draws["whitening_age"])[0])
        sample = (grey, EXAMINED) if year == EXAMINED_IN else ("", "")
        rows.append((year, rng.poisson(removals(before.stages, rates, now.hunting)[0]), *sample))
    _write(folder / stock.CATCH_FILE, "year,removals,grey,examined", rows)
    del truth["initial_growth"]
    truth |= {"hunting_hazard": float(mean[0]), "hunting_sd": means["hunting_sd"]}
    truth["historical_capacity"] = float(draws["historical_capacity"][0])
    return world


def _write(path: Path, header: str, rows: Iterable[Sequence[Any]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(","), *rows])
