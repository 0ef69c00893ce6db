"""Setting a stock up from words, as the options of `marmam fit` and the keys of a study give them."""

import re
from collections.abc import Mapping

from pydantic import ValidationError

from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.production.stock import ProductionStock


def set_up(
    stock: ProductionStock,
    *,
    start: str | float | None = None,
    priors: Mapping[str, Prior] | None = None,
    recent_year: int | None = None,
    extra_error: bool | None = None,
    losses: Mapping[str, Prior] | None = None,
    losses_included: bool = False,
    at_least: float | None = None,
) -> ProductionStock:
    """Return the stock with these settings. One that is not given is left as it is.

    Args:
        stock: The stock to change.
        start: Its size in the first year: "at-capacity", "unknown", or a share of the carrying capacity.
        priors: By the name of their parameter.
        recent_year: The year that the prior on recent abundance is for.
        extra_error: Whether surveys may scatter more than their CVs allow.
        losses: The priors on animals struck and lost in periods of their own, by spans such as "1771-1850".
        losses_included: Whether the catches already include the animals struck and lost.
        at_least: The fewest animals that there can ever have been.
    """
    priors = priors or {}
    if start is not None:
        if clash := priors.keys() & {"initial_abundance", "start_share"}:
            raise InputError("Give the start or a prior for {name}, not both.", name=min(clash))
        stock = stock.with_start(start)
    if extra_error is not None:
        stock = stock.with_extra_error(extra_error)
    if losses_included:
        stock = stock.with_losses(stock.first_year, max(stock.landed_by_year))
    for years, prior in (losses or {}).items():
        if not (span := re.fullmatch(r"(\d{1,4})(?:[-–](\d{1,4}))?", years.strip())):
            raise InputError("“{value}” is not a span of years. Write one like 1771-1850.", value=years)
        stock = stock.with_losses(int(span[1]), int(span[2] or span[1]), prior)
    if at_least is not None:
        stock = stock.with_least_abundance(at_least)
    stock = stock.with_priors(**priors)
    if recent_year is not None and not stock.priors.recent_abundance:
        raise InputError("A recent year needs a prior for recent_abundance.")
    return stock if recent_year is None else stock.replace(recent_year=recent_year)


def parse_prior(text: str, example: str = "uniform:0.01,0.07", shown: str | None = None) -> Prior:
    """Return the prior that `FAMILY:A,B` spells. A refusal quotes `shown`, or else the text, beside the example."""
    family, _colon, arguments = text.partition(":")
    try:
        return Prior.model_validate({"family": family.strip(), "arguments": arguments.split(",")})
    except ValidationError:
        raise InputError(
            "“{value}” is not a prior. Write one like {example}.", value=shown or text, example=example
        ) from None


def written_prior(prior: Prior) -> str:
    """Return a prior as `FAMILY:A,B`, which `parse_prior` reads, to six significant figures."""
    return f"{prior.family}:{','.join(f'{each:.6g}' for each in prior.arguments)}"
