"""Choosing fits from a record's history, and the study file that gives them again."""

import io
import zipfile
from dataclasses import replace
from typing import Any

from marmam_core import saving
from marmam_core.records.library import is_shipped
from marmam_core.results.production.result import Result
from marmam_core.studies.runs import Run, settings_of
from marmam_core.studies.settings import HarvestOptions, RunSettings, StudySettings, to_toml
from marmam_core.studies.study import Study
from marmam_ui.dashboard import controls, open_record, record_bar, tab, view, widgets
from marmam_ui.dashboard.saved_files import file_stem
from marmam_ui.i18n import _

# So many of the newest revisions are searched for fits, and so many fits can stand side by side.
SEARCHED, MOST_FITS = 300, 6


def choose(shown: Result) -> tuple[Study, dict[str, Result]]:
    """Draw the choice of fits, and return their study and each one's result. Only the fits differ: all get one request."""
    names, library, here = _other_fits(), tab.library(), open_record.shown()
    if not view.has("with") and names:
        view.keep("with", next(iter(names)))
    chosen = (
        controls.several("with", _("Compare with"), names, placeholder=_("None"), max_selections=MOST_FITS - 1)
        if names
        else ()
    )
    fits: dict[str, Any] = {_("The fit in use"): shown.fit}
    for name in chosen[: MOST_FITS - 1]:
        revision = None if name == open_record.PUBLISHED else library.revision(name)
        fits[names[name]] = library.fit(revision.record, here.variant) if revision else shown.shipped_fit(here.variant)
    season = max(shown.outlook.season, *(each.stock.final_year for each in fits.values()))
    results = {name: replace(shown.given(season=season), fit=fit) for name, fit in fits.items()}
    settings = StudySettings(
        title=_(shown.fit.stock.info.name),
        season=season,
        levels=shown.request.levels,
        options=_options(shown),
        runs=tuple(RunSettings(name=name) for name in results),
    )
    return Study(settings, [Run.of(name, result) for name, result in results.items()]), results


def offer_file(study: Study, results: dict[str, Result]) -> None:
    """Offer the study file. Where it needs fits of the user's own, it comes in a zip with them."""
    own = {
        name: f"fit-{at}{saving.SUFFIX}"
        for at, (name, each) in enumerate(results.items(), 1)
        if each.fit.origin == "own"
    }

    def text() -> bytes:
        runs = [settings_of(name, own.get(name, each.fit.stock.info.id), each) for name, each in results.items()]
        return to_toml(study.settings.replace(runs=runs)).encode()

    def packed() -> bytes:
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            archive.writestr("study.toml", text())
            for name, file in own.items():
                archive.writestr(file, saving.to_bytes(results[name].fit))
        return content.getvalue()

    stem, label = f"{file_stem(next(iter(results.values())).fit)}-study", _("Download the study file")
    make, ending, mime = (packed, "zip", "application/zip") if own else (text, "toml", "application/toml")
    widgets.download(label, make, f"{stem}.{ending}", mime, "study", icon=":material/science:")


def _options(shown: Result) -> HarvestOptions:
    """Return the usual harvest options, joined by any adopted objective with its chance and its horizon."""
    usual, own = HarvestOptions(), shown.request.objective
    if own is None or (own.target_year or shown.outlook.season + 1) <= shown.outlook.season:
        return usual
    return HarvestOptions(
        objectives=tuple(dict.fromkeys((own.name, *usual.objectives))),
        chances=tuple(sorted({own.chance, *usual.chances})),
        horizons=tuple(dict.fromkeys((shown.objective.years, *usual.horizons))),
        baseline=own.baseline_year,
    )


def _other_fits() -> dict[str, str]:
    """Return the name of each of the record's other fits, by the revision that made it, the newest first."""
    here = open_record.shown()
    stock = here.fit.stock
    history = tab.library().history(here.record.stock_id, here.revision_id, SEARCHED)
    first = {fit: each for each in history if (fit := each.record.fitting(stock).fit)}
    in_use, names = here.record.fitting(stock).fit, {}
    for number, (fit, revision) in enumerate(sorted(first.items(), key=lambda each: each[1].made), 1):
        if fit != in_use:
            names[revision.id] = _("Fit {number}, {date}", number=number, date=record_bar.moment(revision.made))
    published = (
        {open_record.PUBLISHED: _("The published assessment")} if in_use and is_shipped(here.record.stock_id) else {}
    )
    return dict(reversed(names.items())) | published
