"""The door for what earlier releases wrote. All else in marmam sees only the present format.

Before format 4:

- the surveys that a stock was first set up with shared the estimated error, and any others did not;
- Nmin could come from a log-normal formula, and the loss factor had a floor;
- a chosen recovery factor was known by the words of its source;
- a summer stock was judged by its PBR for as long as it had few surveys;
- an option kept the name that marmam gave it as text, in the language of the day.

Before format 5, edits to the surveys were kept box by box, under each row's number.
"""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from marmam_core.advice.limit import MARGIN_RANGE
from marmam_core.advice.pbr import lognormal_nmin
from marmam_core.advice.quantiles import weighted_quantile
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import NMIN_PROBABILITY, Posterior
from marmam_core.inference.store import PosteriorLayout, fingerprint

Fields = dict[str, Any]

_MOST_ADDED, _FIGURE = 50, (float, type(None))
_CHOSEN_FACTOR = "The recovery factor was chosen by the user."
_NAME_OF_A_CATCH = re.compile(r"[\d,.\s]+ (a year|par an)|Yearly catches|Prises variables")
_FRENCH_NAMES = {"Prises récentes": "Recent catch", "TACD": "TALC", "TACD de cette partie": "This part's TALC"}


def current_stock(saved: Fields, shipped: Fields, final_abundance: Callable[[], Floats]) -> Fields:
    """Return the fields of a saved stock, or the settings of a `stock.toml`, in the present format.

    `shipped` are the fields of the same stock and variant as it ships now, or empty. `final_abundance` reads the draws
    of the stock's own fit, and is called only if they are needed.
    """
    fields = dict(saved)
    if "original_survey_years" in fields:
        _mark_surveys(fields)
    if isinstance(fields.get("advice"), dict):
        fields["advice"] = _current_advice(fields["advice"], shipped.get("advice", {}), final_abundance)
    if "pbr_stocks" in shipped and "pbr_stocks" not in fields:
        ids = [each["id"] for each in fields["stocks"]]
        fields["pbr_stocks"] = [each for each in shipped["pbr_stocks"] if each in ids]
    return fields


def read_fit(
    saved: Fields, stock: Any, read: Callable[[str | None, PosteriorLayout], Posterior | None]
) -> Posterior | None:
    """Return a saved stock's fit. `read` takes the fingerprint and the layout that the file must have.

    A stock could ask for an estimated error that none of its surveys shared. Its fit then holds that unused parameter.
    """
    layout = stock.posterior_layout()
    if saved.get("survey_error") != "estimated" or any(stock.shares_error):
        return read(stock.fingerprint(), layout)
    inputs = stock.fitted_inputs() | {"survey_error": "estimated", "shares_error": stock.shares_error}
    found = read(fingerprint([1, inputs]), replace(layout, draws={**layout.draws, "survey_precision": ()}))
    if found is None:
        return None
    return replace(found, draws={name: found.draws[name] for name in layout.draws}, fingerprint=stock.fingerprint())


def current_option_name(name: str) -> str:
    """Return the name as it is kept now. One that marmam gave then follows the language, and the catch if it stated that."""
    return "" if _NAME_OF_A_CATCH.fullmatch(name) else _FRENCH_NAMES.get(name, name)


def edited_surveys(edits: Mapping[str, Any], rows: Sequence[Fields], spread: str) -> list[Fields]:
    """Return a stock's table of surveys with the edits that were kept box by box. `spread` is "cv" or "se"."""
    added = edits.get("added")
    blank = {"year": 0, "estimate": None, spread: None, "used": True}
    table = [*rows, *[blank] * (min(added, _MOST_ADDED) if type(added) is int else 0)]
    was_shared = any(row.get("shared") for row in rows)
    is_shared = edits.get("survey-error", was_shared) is True
    for at, row in enumerate(table):
        table[at] = row = row | {
            column: edits[f"{column}-{at}"]
            for column, kinds in {"year": (int,), "estimate": _FIGURE, spread: _FIGURE, "used": (bool,)}.items()
            if f"{column}-{at}" in edits and type(edits[f"{column}-{at}"]) in kinds
        }
        if "shared" in rows[0]:
            is_marked = at < len(rows) and (row["shared"] or not was_shared)
            row["shared"] = is_shared and edits.get(f"marked-{at}", is_marked) is True
    return table


def is_survey_edit(name: str) -> bool:
    """Return whether an edit's name is one of those under which surveys were kept box by box, before format 5."""
    return bool(re.fullmatch(r"added|survey-error|(year|estimate|cv|se|used|marked)-\d+", name))


def _mark_surveys(fields: Fields) -> None:
    """Set each survey's `shares_error` from the stock's original survey years.

    A second survey in an original one's year was an added one.
    """
    originals = Counter(fields.pop("original_survey_years") or [each["year"] for each in fields["surveys"]])
    is_estimated, marked = fields.pop("survey_error", "") == "estimated", []
    for survey in fields["surveys"]:
        marked.append(survey | {"shares_error": is_estimated and originals[survey["year"]] > 0})
        originals[survey["year"]] -= 1
    fields["surveys"] = marked


def _current_advice(saved: Fields, shipped: Fields, final_abundance: Callable[[], Floats]) -> Fields:
    advice = {name: value for name, value in saved.items() if name not in ("nmin_method", "least_losses_quantile")}
    if saved.get("nmin_method") == "lognormal" and "nmin_margin" not in advice:
        advice["nmin_margin"] = shipped.get("nmin_margin") or _lognormal_margin(final_abundance())
    if advice.get("recovery_factor_source") == _CHOSEN_FACTOR:
        advice["is_factor_chosen"] = True
    return advice


def _lognormal_margin(abundance: Floats) -> float:
    """Return the margin that gives the log-normal formula's Nmin on this fit, as the shipped walrus's was set."""
    lognormal = lognormal_nmin(np.median(abundance), float(np.std(abundance) / np.mean(abundance)))
    return float(
        np.clip(round(lognormal / float(weighted_quantile(abundance, None, NMIN_PROBABILITY)), 3), *MARGIN_RANGE)
    )
