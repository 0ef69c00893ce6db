"""Published assessments of depleted stocks: how their authors set them up, and what they found.

Their data are not part of the project. The folder that holds them has one folder for each case, with
`catches.csv` and `surveys.csv`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from marmam_core import Prior, ReadOptions, new_stock, read_catches, read_surveys
from marmam_core.advice.pbr import Species
from marmam_core.production.parameters import NO_LOSSES
from marmam_core.production.stock import ProductionStock


def humpback(stock: ProductionStock) -> ProductionStock:
    """Zerbini and others 2019. Their losses go by kind of whaling; ours go by period.

    Both kinds went on from 1904 to 1924, so that period has the mean of the two, weighted by their catches.
    """
    stock = stock.with_start("at-capacity").with_extra_error(False).replace(recent_year=2008)
    stock = stock.with_losses(1904, 1924, Prior.of("normal", 0.080, 0.007))
    return stock.with_losses(1830, 1903, Prior.of("normal", 0.71, 0.073)).with_priors(
        recent_abundance=Prior.of("uniform", 500, 40_000),
        rmax=Prior.of("uniform", 0, 0.118),
        struck_and_lost=Prior.of("normal", 0.0185, 0.0028),
        process_precision=Prior.of("fixed", 1e12),
    )


def right_whale(stock: ProductionStock) -> ProductionStock:
    """Romero and others 2022, with theta fixed, and the extra error in place of the index's covariances."""
    stock = stock.with_start("at-capacity").replace(recent_year=2019, least_abundance=72)
    stock = stock.with_losses(1771, 1850, Prior.of("normal", 0.6, 0.04))
    return stock.with_losses(1851, 1973, Prior.of("normal", 0.09, 0.04)).with_priors(
        recent_abundance=Prior.of("uniform", 100, 10_000),
        rmax=Prior.of("uniform", 0, 0.11),
        struck_and_lost=NO_LOSSES,
        process_precision=Prior.of("inverse_uniform", 1 / 0.00065, 1 / 0.000065),
    )


def gray_whale(stock: ProductionStock) -> ProductionStock:
    """Punt and Wade 2012 used an age-structured model with a die-off, so only the losses are theirs."""
    return stock.with_priors(struck_and_lost=NO_LOSSES)


@dataclass(frozen=True)
class Case:
    """With no tolerance for K, the published one must lie in our 95% interval. With none for abundance, it is only shown."""

    species: Species
    set_up: Callable[[ProductionStock], ProductionStock] | None
    year: int
    abundance: float
    abundance_tolerance: float | None = None
    capacity: float | None = None
    capacity_tolerance: float | None = None
    added_to_range: tuple[str, ...] = ()


CASES = {
    "humpback": Case("cetacean", humpback, 2019, 24_892, 0.05, 27_726, 0.08, ("modern",)),
    "right-whale": Case("cetacean", right_whale, 2019, 4_712, 0.10, 59_440, 0.08),
    "gray-whale": Case("cetacean", gray_whale, 2009, 20_366, 0.05, 25_808),
    "foxe-basin-walrus": Case("walrus", None, 2014, 12_500),
}


def with_defaults(folder: Path, name: str) -> ProductionStock:
    case = CASES[name]
    options = ReadOptions(columns={"besides": case.added_to_range} if case.added_to_range else {})
    catches, surveys = read_catches(folder / name / "catches.csv", options), read_surveys(folder / name / "surveys.csv")
    return new_stock(name, case.species, catches, surveys)
