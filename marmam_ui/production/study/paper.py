"""A study as one document, in the order of a DFO research document. The author adds the prose."""

from collections.abc import Mapping

import marmam_core
from marmam_core import catalogue
from marmam_core.advice.reference import AdoptedLevels
from marmam_core.studies.study import Study
from marmam_ui.briefing.content import Alert, Block, Bullets, Note, Paper, Picture, Section
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _, say
from marmam_ui.production.wording import harvest
from marmam_ui.production.wording import study as words
from marmam_ui.production.wording.plans import catch_label
from marmam_ui.production.wording.trust import sensitivity_table
from marmam_ui.wording import checklist
from marmam_ui.wording.assessment import check_table, chosen_assumptions, disclaimer, framework_names, sampling
from marmam_ui.wording.plain import joined


def paper(study: Study, charts: Mapping[str, Chart]) -> Paper:
    """Return the document. Its detail is that of the first run that did not fail, and its appendix has the others'."""
    (name, leading), *others = study.results.items()
    stock, pictures = leading.fit.stock, {each: Picture(chart, 280) for each, chart in charts.items()}
    priors = [
        Picture(chart, 150, _prior_caption(study, each)) for each, chart in charts.items() if each.startswith("prior-")
    ]
    summary: list[Block] = [
        *map(Alert, words.failures(study)),
        words.runs_table(study),
        Note(joined(_levels(study), harvest.scope(stock), _(stock.info.note))),
        pictures["runs"],
        words.differences_table(study) if len(study.runs) > 1 else "",
    ]
    data: list[Block] = [
        _("Unless it says otherwise, what follows is from the run “{name}”.", name=name),
        joined(f"{catch_label(stock)}.", _("An asterisk marks a catch that is assumed.")),
        words.catches_table(study, name),
        words.hunts_table(study, name) if stock.hunts else "",
        Bullets([say(each.message) for each in stock.data_notes]),
    ]
    fit: list[Block] = [pictures["fit"], words.surveys_table(study, name), pictures["residuals"], pictures["kobe"]]
    return Paper(
        title=study.settings.title or _(stock.info.name),
        subtitle=_("Tables and figures of a study, made with marmam {version}", version=marmam_core.__version__),
        footer=disclaimer(),
        front=[Section(_("The runs side by side"), summary)],
        body=[
            Section(_("Data"), data),
            Section(_("Priors and posteriors"), [words.parameters_table(study, name), *priors]),
            Section(_("The fit and its residuals"), [*fit, *_checks(study, name)]),
            Section(_("Retrospective"), [*_retrospective(study), *filter(None, [pictures.get("retrospective")])]),
            Section(_("Harvest options"), [*_options(study, name), pictures["risk"]]),
            Section(_("Against the published assessment"), _published(study, name)),
        ],
        appendix=[
            Section(each, [words.parameters_table(study, each), *_checks(study, each), *_options(study, each)])
            for each, _result in others
        ],
    )


def _levels(study: Study) -> str:
    if isinstance(levels := study.settings.levels, AdoptedLevels):
        values = {"precautionary": float(levels.precautionary), "critical": float(levels.critical)}
        return _(
            "The adopted precautionary level is {precautionary} animals, and the critical level {critical}.", **values
        )
    return _("{name}: {value}", name=_("Precautionary and critical levels"), value=framework_names()[levels]) + "."


def _prior_caption(study: Study, chart: str) -> str:
    parameter = next(iter(study.results.values())).fit.stock.parameter_names[chart.removeprefix("prior-")]
    return _("{name}: {value}", name=_("The prior against the posterior"), value=say(parameter))


def _checks(study: Study, run: str) -> list[Block]:
    result = study.results[run]
    found = [
        *checklist.warnings(result.findings),
        *(say(each.message) for each in result.warnings if each.kind != "checklist"),
    ]
    return [joined(sampling(result.fit), checklist.verdict(result.findings)), Bullets(list(dict.fromkeys(found)))]


def _retrospective(study: Study) -> list[Block]:
    if not study.peels:
        return []
    full = next(iter(study.results.values())).told_fit
    meaning = _("Mohn's rho is the mean gap in abundance. Above zero, earlier assessments ran higher than hindsight.")
    return [sensitivity_table(full, [refit for refit, _fit in study.peels]), Note(meaning)]


def _options(study: Study, run: str) -> list[Block]:
    note = joined(words.options_note(study, run), chosen_assumptions(study.results[run]))
    return [words.options_table(study, run), Note(note), words.projections_table(study, run)]


def _published(study: Study, run: str) -> list[Block]:
    fit = study.results[run].fit
    if not words.rows_of(study, "published", run):
        return []
    return [check_table(fit.checks(catalogue.stock_folder(fit.stock.info.id))), Note(fit.stock.info.citation)]
