"""A surplus-production stock's published results, and ours against them."""

from functools import cached_property, lru_cache
from pathlib import Path
from typing import Literal

import numpy as np

from marmam_core.advice.pbr import lognormal_nmin
from marmam_core.advice.risk import RiskCurve
from marmam_core.messages import Message
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.parameters import PARAMETER_NAMES
from marmam_core.stocks.check import UNCHECKED, Check
from marmam_core.tables.folder import CsvRow, read_optional

# The narwhal paper ran catches of 0, 50, 100 ... 450 and joined the results with straight lines.
PAPER_CATCHES = np.arange(0.0, 451, 50)


class PublishedFigure(CsvRow):
    """A row of `published_figures.csv`. One with a tolerance is a target for `marmam validate`."""

    variant: str | None = None
    measure: Literal["quantile", "pbr", "part_pbr", "lognormal_pbr", "talc", "catch_at_risk", "risk_at_catch"]
    parameter: str = ""
    # The quantile's probability, the part's position, the risk or the catch, as the measure needs.
    at: float = 0
    published: float
    tolerance: float | None = None
    relative: bool = False
    calibrated: bool = False
    known_gap: bool = False


class EarlierPbr(CsvRow):
    """A PBR that an earlier assessment published. `part` is its position among the limit's parts."""

    part: int
    year: int
    pbr: float


class HaulOut(CsvRow):
    """A published count at a haul-out site, and the share of the animals that was assumed to be hauled out."""

    site: str
    year: int
    count: float
    assumed_share: float


def earlier_pbrs(folder: Path) -> list[EarlierPbr]:
    """Return the PBRs of earlier assessments, or none if the folder has no such file."""
    return read_optional(folder / "published_earlier_pbr.csv", EarlierPbr)


def haul_outs(folder: Path) -> list[HaulOut]:
    """Return the published counts at haul-out sites, or none if the folder has no such file."""
    return read_optional(folder / "published_haul_out.csv", HaulOut)


@lru_cache(maxsize=32)
def published_figures(folder: Path, variant: str | None) -> list[PublishedFigure]:
    """Return one variant's published figures. A `variant` of None selects the rows that name none."""
    return [row for row in read_optional(folder / "published_figures.csv", PublishedFigure) if row.variant == variant]


def compare(assessment: ProductionAssessment, folder: Path) -> list[Check]:
    """Return our figure beside each published one of the stock's variant."""
    ours, checks = _Ours(assessment), []
    variants = {variant.id: variant.name for variant in assessment.stock.info.variants}
    for figure in published_figures(folder, assessment.stock.variant):
        quantity, computed = ours.figure(figure)
        if figure.variant:
            quantity = Message("{quantity} ({variant})", quantity=quantity, variant=Message(variants[figure.variant]))
        tolerance = UNCHECKED if figure.tolerance is None else figure.tolerance
        if figure.relative:
            tolerance *= figure.published
        checks.append(
            Check(folder.name, quantity, figure.published, computed, tolerance, figure.calibrated, figure.known_gap)
        )
    return checks


class _Ours:
    def __init__(self, assessment: ProductionAssessment) -> None:
        self.assessment = assessment

    @cached_property
    def curve(self) -> RiskCurve:
        return self.assessment.risk_curve()

    def figure(self, figure: PublishedFigure) -> tuple[Message, float]:
        limit, percent = self.assessment.limit, round(100 * figure.at, 6)
        match figure.measure:
            case "quantile":
                name = Message("{name}, {percent}% quantile", name=PARAMETER_NAMES[figure.parameter], percent=percent)
                return name, float(np.quantile(self.assessment.posterior[figure.parameter], figure.at))
            case "pbr":
                return Message("Potential biological removal (PBR)"), limit.pbr
            case "part_pbr":
                part = limit.of_part(int(figure.at))
                return Message("PBR of {part}", part=Message(part.parts[0].label)), part.pbr
            case "lognormal_pbr":
                modelled = limit.parts[0]
                name = Message("PBR of {part}, by the paper's log-normal formula", part=Message(modelled.label))
                return name, float(limit.pbr_of(lognormal_nmin(modelled.estimate, modelled.cv)))
            case "talc":
                return Message("Total allowable landed catch (TALC)"), limit.talc or 0.0
            case "catch_at_risk":
                name = Message("Catch at a {percent}% risk, read as the paper did", percent=percent)
                return name, float(np.interp(figure.at, self.curve.probabilities(PAPER_CATCHES), PAPER_CATCHES))
            case "risk_at_catch":
                return Message("Risk of decline at a catch of {catch}", catch=figure.at), self.curve.probability(
                    figure.at
                )
