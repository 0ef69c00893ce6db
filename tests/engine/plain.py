"""The narwhal's and the walrus's advice by brute force, from the data files and nothing of the engine.

Histories are drawn from the priors, weighted by the surveys and resampled. A catch is solved for by trying each one.
"""

import csv
import tomllib
from functools import cache

import numpy as np

from tests.support import ROOT

PRIOR_DRAWS, KEPT = 600_000, 20_000


def rows(stock_id, file, area):
    with (ROOT / "data" / stock_id / file).open(encoding="utf-8") as lines:
        return [row for row in csv.DictReader(lines) if row.get("area") == area and row.get("used_in_fit") != "false"]


def draw(rng, prior):
    first, last = prior["arguments"][0], prior["arguments"][-1]
    return {
        "fixed": lambda: np.full(PRIOR_DRAWS, float(first)),
        "uniform": lambda: rng.uniform(first, last, PRIOR_DRAWS),
        "beta": lambda: rng.beta(first, last, PRIOR_DRAWS),
        "gamma": lambda: rng.gamma(first, 1 / last, PRIOR_DRAWS),
    }[prior["family"]]()


def step(size, value, landed, shock, other_deaths=0):
    surplus = value["rmax"] * (1 - (size / value["carrying_capacity"]) ** value["theta"])
    return np.maximum(size * (1 + surplus) * np.exp(shock) - landed * (1 + value["struck_and_lost"]) - other_deaths, 1)


class Stock:
    def __init__(self, stock_id):
        self.settings = tomllib.loads((ROOT / "data" / stock_id / "stock.toml").read_text(encoding="utf-8"))
        area, rng, self.landed = self.settings.get("data", {}).get("survey_area"), np.random.default_rng(1), {}
        for row in rows(stock_id, "catches.csv", area):
            self.landed[int(row["year"])] = self.landed.get(int(row["year"]), 0) + float(row["landed_catch"])
        self.year = self.settings.get("final_year", max(self.landed) + 1)
        surveys = {int(row["year"]): row for row in rows(stock_id, "surveys.csv", area)}
        value = {name: draw(rng, prior) for name, prior in self.settings["priors"].items()}
        self.loss_factor = 1 + np.median(value["struck_and_lost"])
        size, log_weight = value["initial_abundance"], 0
        if self.settings.get("cap_initial_abundance"):
            size = np.minimum(size, value["carrying_capacity"])
        for year in range(min(self.landed), self.year + 1):
            if row := surveys.get(year):
                sd = value["survey_precision"] ** -0.5 if row.get("shares_error") else log_sd(float(row["cv"]))
                log_weight += -0.5 * (np.log(float(row["estimate"]) / size) / sd) ** 2 - np.log(sd)
            if year < self.year:
                size = step(
                    size,
                    value,
                    self.landed[year],
                    rng.standard_normal(PRIOR_DRAWS) * value["process_precision"] ** -0.5,
                )
        weight = np.exp(log_weight - log_weight.max())
        kept = rng.choice(PRIOR_DRAWS, KEPT, p=weight / weight.sum())
        self.value, self.size = {name: each[kept] for name, each in value.items()}, size[kept]
        self.shocks = rng.standard_normal((30, KEPT))

    def carried(self, catches, size=None, first=0, variation=None):
        """Through yearly catches: from the fit's last year, or from `size`, `first` years later."""
        size, sd = self.size if size is None else size, variation or self.value["process_precision"] ** -0.5
        for landed, shock in zip(catches, self.shocks[first:], strict=False):
            size = step(size, self.value, landed, sd * shock)
        return size

    def talc(self, size, survey=None):
        """`survey` is a count and its CV, flown when the stock has this size."""
        advice = self.settings["advice"]
        weights = np.exp(-0.5 * (np.log(survey[0] / size) / log_sd(survey[1])) ** 2) if survey else np.ones(KEPT)
        nmin = advice.get("nmin_margin", 1) * np.quantile(size, 0.2, weights=weights, method="inverted_cdf")
        for part in self.settings.get("other_parts", ()):
            nmin += part["survey"]["estimate"] / np.exp(0.842 * log_sd(part["survey"]["cv"]))
        rmax = {"cetacean": 0.04, "walrus": 0.08}[advice["species"]]
        return nmin * rmax / 2 * advice["recovery_factor"] / self.loss_factor

    def largest_catch(self, catches, target, chance, variation=None):
        """The largest whole catch with which the stock ends ten more years at or above `target`."""
        start, low, high = self.carried(catches), -1, 1024
        while high - low > 1:
            middle = (low + high) // 2
            meets = np.mean(self.carried([middle] * 10, start, len(catches), variation) >= target) >= chance
            low, high = (middle, high) if meets else (low, middle)
        return low


def log_sd(cv):
    return np.sqrt(np.log1p(cv**2))


stock = cache(Stock)
