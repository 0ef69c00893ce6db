"""How the advice moves when each survey is left out, and when the last years are peeled off."""

import json
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Literal

from marmam_core.inference.posterior import Progress, no_progress
from marmam_core.messages import Message
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.definition import SavedMessage

PEELS = 5
# Raise this when `Refit` changes, so that a page does not read the refits that an earlier release kept.
REFITS_VERSION = 2

Change = Literal["without_survey", "peeled"]


@dataclass(frozen=True)
class Refit:
    """One refit. The TALC is the modelled part's. The `full_` figures are the full fit's in the same year."""

    change: Change
    label: Message
    final_year: int
    abundance: float
    full_abundance: float
    talc: float
    full_talc: float
    reliable: bool

    @property
    def abundance_change(self) -> float:
        """How far the refit's median abundance lies above the full fit's, as a share of that."""
        return self.abundance / self.full_abundance - 1

    @property
    def talc_change(self) -> float:
        """How far the refit's TALC lies above the full fit's, as a share of that."""
        return self.talc / self.full_talc - 1


def reduced_stocks(stock: ProductionStock) -> list[tuple[Change, Message, ProductionStock]]:
    """Return the stock without each survey in turn, and then its peels, each with its kind and its label."""
    found: list[tuple[Change, Message, ProductionStock]] = []
    for position, survey in enumerate(stock.surveys if len(stock.surveys) > 1 else ()):
        label = Message(
            "Without the {year} survey ({estimate})", year=survey.year, estimate=float(f"{survey.estimate:.6g}")
        )
        found.append(
            ("without_survey", label, stock.replace(surveys=stock.surveys[:position] + stock.surveys[position + 1 :]))
        )
    return found + [("peeled", *each) for each in peeled_stocks(stock, PEELS)]


def peeled_stocks(stock: ProductionStock, peels: int) -> list[tuple[Message, ProductionStock]]:
    """Return the stock without its last year of data, its last two, and so on, for as long as a survey is left."""
    found = []
    for peel in range(1, peels + 1):
        end = stock.data_end_year - peel
        final_year = min(stock.final_year - peel, end + 1)
        surveys = tuple(survey for survey in stock.surveys if survey.year <= end)
        if surveys and final_year > stock.first_year:
            peeled = stock.replace(
                final_year=final_year,
                surveys=surveys,
                landed_catches=stock.landed_catches[: end - stock.first_year + 1],
                recent_year=stock.recent_year and min(stock.recent_year, end),
                catch_ranges=[each for each in stock.catch_ranges if each[0] <= end],
                minimum_counts=[each for each in stock.minimum_counts if each[0] <= end],
                assumed_catch_years=tuple(year for year in stock.assumed_catch_years if year <= end),
            )
            found.append((Message("With data up to {year}", year=end), peeled))
    return found


def sensitivity(assessment: ProductionAssessment, progress: Progress = no_progress) -> list[Refit]:
    """Refit each of `reduced_stocks` with the assessment's own seed, and return each beside the full fit."""
    reduced, refits = reduced_stocks(assessment.stock), []
    for done, (change, label, stock) in enumerate(reduced):
        progress(done / len(reduced), label)
        fitted = stock.assess(stock.sample(assessment.posterior.seed, no_progress), "own")
        refits.append(compared(change, label, fitted, assessment))
    return refits


def compared(change: Change, label: Message, fitted: ProductionAssessment, full: ProductionAssessment) -> Refit:
    """Return a refit's figures beside the full fit's, both in the refit's last year."""
    year, terms = fitted.stock.final_year, replace(full.stock.limit_terms, other_parts=())
    abundances = fitted.history.at(year)[0], full.history.at(year)[0]
    talcs = fitted.modelled_talc, float(terms.talc(full.abundance_in(year)))
    return Refit(change, label, year, *abundances, *talcs, fitted.posterior.diagnostics.reliable)


def mohns_rho(refits: list[Refit]) -> float | None:
    """Return the mean relative gap between each peel's last abundance and the full fit's in that year (Mohn 1999).

    Above zero, earlier assessments ran higher than hindsight. It is None if there is no peel, or if one failed its checks.
    """
    peels = [each for each in refits if each.change == "peeled"]
    return fmean(each.abundance_change for each in peels) if peels and all(each.reliable for each in peels) else None


def refits_to_bytes(refits: list[Refit]) -> bytes:
    """Return the refits as JSON, with labels that can still be translated."""
    return json.dumps([vars(each) | {"label": SavedMessage.of(each.label).model_dump()} for each in refits]).encode()


def refits_from_bytes(content: bytes) -> list[Refit]:
    """Return the refits that `refits_to_bytes` wrote."""
    return [
        Refit(**each | {"label": SavedMessage.model_validate(each["label"]).message}) for each in json.loads(content)
    ]
