"""A paper's earlier limits, and how much a survey hangs on one haul-out."""

from marmam_core import catalogue
from marmam_core.api.production import require_production
from marmam_core.papers.production import earlier_pbrs, haul_outs, published_figures
from marmam_core.production.assessment import ProductionAssessment
from marmam_ui.i18n import N_, _, numbers
from marmam_ui.wording.blocks import Table

HAULED_OUT_SHARES = (0.5, 0.8)
SITES = (N_("Walrus Island"),)  # for the catalogue


def background(stock_id: str) -> list[tuple[str, Table]]:
    """Return the tables of a paper's earlier limits and haul-out counts, each after its sentence.

    They are about the paper's base case, whatever the record holds. A stock without such data has none.
    """
    if not catalogue.has_papers_figures(stock_id):
        return []
    base = require_production(catalogue.load_assessment(stock_id))
    return [*_earlier_limits(base), *_haul_outs(base)]


def _earlier_limits(base: ProductionAssessment) -> list[tuple[str, Table]]:
    folder, year = catalogue.stock_folder(base.stock.info.id), base.year
    printed = {
        row.at: row.published for row in published_figures(folder, base.stock.variant) if row.measure == "part_pbr"
    }
    rows = [
        [
            _(base.limit.parts[row.part].label),
            f"{numbers.animals(row.pbr)} ({row.year})",
            numbers.animals(printed[row.part]) if row.part in printed else "",
            numbers.animals(base.limit.of_part(row.part).pbr),
        ]
        for row in earlier_pbrs(folder)
    ]
    header = [_("Part"), _("Published earlier"), _("Published for {year}", year=year), _("Recomputed")]
    sentence = _("The potential biological removal (PBR), beside that of the last assessment.")
    return [(sentence, Table(header, rows))] if rows else []


def _haul_outs(base: ProductionAssessment) -> list[tuple[str, Table]]:
    found = []
    for site in haul_outs(catalogue.stock_folder(base.stock.info.id)):
        total = next(survey.estimate for survey in base.stock.surveys if survey.year == site.year)
        elsewhere = total - site.count / site.assumed_share
        rows = [
            [
                numbers.percent(share),
                numbers.decimal(site.count / share),
                numbers.decimal(elsewhere + site.count / share),
            ]
            for share in (site.assumed_share, *HAULED_OUT_SHARES)
        ]
        sentence = _(
            "One count of {count} at {site} makes up {share} of the {year} survey. The paper assumes that {assumed} of the animals were hauled out. If more were at that site, the estimate is lower.",
            count=site.count,
            site=_(site.site),
            share=numbers.percent(1 - elsewhere / total),
            year=site.year,
            assumed=numbers.percent(site.assumed_share),
        )
        found.append((sentence, Table([_("Hauled out"), _(site.site), _("Whole survey (our sum)")], rows)))
    return found
