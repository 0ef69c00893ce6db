"""Why a surplus-production stock's TALC differs between two outlooks."""

from dataclasses import replace

from marmam_core.advice.change import LimitChange, news_between
from marmam_core.messages import Message
from marmam_core.production.outlook import Outlook
from marmam_core.production.stock import ProductionStock


def limit_change(before: Outlook, after: Outlook, published: float | None = None) -> LimitChange:
    """Return the steps from one TALC to the other. With `published`, they start from the paper's figure for `before`.

    Each step swaps one more of the earlier ingredients for the later one, so they add up exactly.
    """
    earlier, later = before.stock.limit_terms, after.stock.limit_terms
    same_method = replace(earlier, margin=later.margin)
    # The earlier fit, had it been told of the later season and its catches and of nothing else.
    told = before.since_the_fit(after.stock.other_deaths)
    carried = Outlook.of(told, max(after.season, before.stock.final_year), after.landed_by_year)
    earlier_choices = replace(later, rmax=earlier.rmax, recovery_factor=earlier.recovery_factor)
    if before.stock.advice.loss_factor != after.stock.advice.loss_factor:
        earlier_choices = replace(earlier_choices, loss_factor=earlier.loss_factor)
    limits = [
        earlier.talc(before.abundance) if published is None else published,
        same_method.talc(before.abundance),
        same_method.talc(carried.abundance),
        earlier_choices.talc(after.abundance),
        later.talc(after.abundance),
    ]
    has_deaths = any(before.stock.final_year <= each.year < after.season for each in after.stock.other_deaths)
    news = _news(before.stock, after.stock)
    return LimitChange.through(before.season, after.season, list(map(float, limits)), news, has_deaths)


def _news(before: ProductionStock, after: ProductionStock) -> Message:
    def evidence(stock: ProductionStock) -> list[object]:
        return [*stock.surveys, *stock.minimum_counts, *(part.survey for part in stock.other_parts)]

    def assumptions(stock: ProductionStock) -> list[object]:
        return [stock.priors, stock.hunts, stock.loss_periods, stock.least_abundance, stock.cap_initial_abundance]

    def fitted_catches(stock: ProductionStock) -> list[object]:
        end = min(before.final_year, after.final_year)
        return [
            stock.catch_ranges,
            stock.deaths_in(range(stock.first_year, end)),
            {year: catch for year, catch in stock.landed_by_year.items() if year < end},
        ]

    return news_between(
        evidence(before),
        evidence(after),
        has_other_priors=assumptions(before) != assumptions(after),
        has_other_catches=fitted_catches(before) != fitted_catches(after),
    )
