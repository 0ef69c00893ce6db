"""The rest of the page “A new stock”: which stock, its priors, and the result."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import cast

import streamlit as st

from marmam_core.advice.pbr import Species
from marmam_core.api.general import DEFAULT_SEED
from marmam_core.messages import year_list
from marmam_core.production import own_data, trust
from marmam_core.production.stock import ProductionStock
from marmam_core.records.library import empty_record
from marmam_core.records.record import Record
from marmam_core.results.production.result import Result
from marmam_core.tables.questions import ReadOptions
from marmam_ui.dashboard import (
    elements,
    fits,
    form,
    listings,
    menu,
    open_record,
    record_bar,
    recovery_factor,
    settings,
    view,
)
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.form import Form
from marmam_ui.dashboard.settings import SettingsForm
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.charts.history import history_chart
from marmam_ui.production.charts.trust import prior_chart
from marmam_ui.production.dashboard import scenario, setup
from marmam_ui.production.wording.season import headline
from marmam_ui.wording import checklist
from marmam_ui.wording.change import change_sentence
from marmam_ui.wording.limits import species_names


def describe() -> tuple[str, Species, float | None]:
    """Draw the form of the stock's name, species group and recovery factor, and return those."""

    def listed(boxes: SettingsForm) -> tuple[str, Species, float | None]:
        factors = {factor: numbers.exact(factor) for factor in recovery_factor.STEPS}
        with boxes.group():
            name = boxes.text("name", _("Name of the stock"), _("My stock"), high=own_data.MAX_NAME_LENGTH, width=18)
            species = boxes.choice("species", _("Species group"), species_names(), "cetacean")
            factor = boxes.choice("recovery", _("Recovery factor"), factors, own_data.DEFAULT_RECOVERY_FACTOR)
        boxes.note(recovery_factor.meaning())
        return name, cast(Species, species), factor if "recovery" in boxes.entries else None

    form.show(partial(_settings_form, Draft(), _("The stock"), listed))
    return listed(SettingsForm(Draft().entries))


def _settings_form(draft: Draft, title: str, apply: Callable[[SettingsForm], object]) -> Form:
    return settings.form(f"new/{draft.prefix}settings", title, draft.entries, apply, draft.put)


def steer(stock: ProductionStock) -> None:
    """Say what thin data cannot support, and offer PBR where that is the better tool."""
    for finding in trust.data_findings(stock):
        (elements.warning if finding.level == "warning" else elements.info)(say(finding.message))
    counts = [survey for survey in stock.surveys if not survey.is_index]
    if counts and own_data.too_few(survey.year for survey in stock.surveys):
        link = {name: text for name, text in view.choices().items() if name != "draft"}
        link |= {"from": "estimate", "uncertainty": "cv", "species": stock.advice.species}
        figures = {
            "abundance": counts[-1].estimate,
            "cv": counts[-1].cv,
            "own_recovery_factor": stock.advice.recovery_factor,
        }
        label = _("Work out the PBR from the {year} survey", year=counts[-1].year)
        menu.link("pbr", label, **link | {name: f"{value:.12g}" for name, value in figures.items()})


def set_up(unset: ProductionStock) -> ProductionStock:
    """Draw the form of the questions and the priors, and return the stock as they are saved."""

    def apply(boxes: SettingsForm) -> ProductionStock:
        asked = setup.ask(boxes, unset, max(unset.landed_by_year))
        with boxes.group(_("See or change the priors and other settings"), is_folded=True):
            boxes.note(_("A prior says which values were plausible before the surveys were seen."))
            boxes.note(
                _("These are defaults for the species group, scaled to your data. They are assumptions: check them.")
            )
            return setup.adjust(boxes, asked)

    draft = Draft("priors-new/")
    form.show(partial(_settings_form, draft, _("What you know of the stock"), apply))
    stock = apply(saved := SettingsForm(draft.entries))
    saved.raise_problems()
    if stock.survey_error == "estimated":
        elements.note(
            _(
                "The surveys of {years} share one estimated error, so their own uncertainty does not affect the fit. Any other counts at its own.",
                years=year_list(each.year for each in stock.surveys if each.shares_error),
            )
        )
    with st.container():
        steer(stock)
        if not stock.priors.recent_abundance:  # with that prior, the histories only say that it is wide
            _show_prior_histories(stock)
    return stock


def _show_prior_histories(stock: ProductionStock) -> None:
    histories, surviving = trust.prior_histories(stock)
    if histories is None:
        elements.warning(
            _("Under these priors, the catches wipe the stock out in every history. Raise the priors on its size.")
        )
    else:
        elements.chart(prior_chart(stock, histories), "priors")
        elements.note(
            _(
                "The chart shows the histories that survive the catches ({share} of all). The surveys should fall within its bands.",
                share=numbers.probability(surviving),
            )
        )


def _namesake(stock: ProductionStock) -> open_record.Shown | None:
    """Return the record that a fit of this stock goes into, if there is one."""
    if (shown := open_record.shown()).record.stock_id == stock.info.id:
        return shown
    earlier = listings.latest().get(stock.info.id)
    return open_record.Shown(earlier.record, earlier, None) if earlier else None


def _is_another(stock: ProductionStock, namesake: open_record.Shown) -> bool:
    """Return whether the namesake is another stock: it has the same name, but no survey in common."""
    had = namesake.fit.stock
    return not (isinstance(had, ProductionStock) and set(had.surveys) & set(stock.surveys))


def warn_of_namesake(stock: ProductionStock) -> None:
    """Warn if this fit would take the place of another stock of the same name, or of later edits to this one."""
    if (namesake := _namesake(stock)) is None:
        return
    if not _is_another(stock, namesake):
        if namesake.record.fitting(stock).edits:
            elements.warning(
                _(
                    "This stock's surveys or priors have since been edited on “Data and refit”. A fit of these tables would take the place of those edits."
                )
            )
    else:
        elements.warning(
            _(
                "You have a stock of this name with other surveys. This one takes its place, without its catches or options, and it stays in the history. To keep both in the list, give another name."
            )
        )


def earlier_readings(name: str) -> dict[str, str]:
    """Return how the tables of the stock of this name were read before, if its record is the one on show.

    No other stock's readings are used, since its choice of species would be wrong for this one.
    """
    record = open_record.shown().record
    return record.readings if record.stock_id == own_data.own_stock_id(" ".join(name.split())) else {}


def start_fit(stock: ProductionStock, readings: Mapping[str, ReadOptions]) -> None:
    """Start the fit in a worker, to be kept with the `readings`, which say how the tables were read.

    It continues the record of a stock of the same name if they share a survey, and else begins an empty one.
    """
    namesake = _namesake(stock)
    is_afresh = namesake is None or _is_another(stock, namesake)
    had = namesake.fit.stock if namesake else None
    has_new_factor = isinstance(had, ProductionStock) and had.advice.recovery_factor != stock.advice.recovery_factor

    def take_in(record: Record, fit: str) -> Record:
        record = (empty_record(stock.info) if is_afresh else record).with_readings(readings)
        return (
            (record.replace(recovery_factor=None) if has_new_factor else record)
            .with_tables_fitted(stock, fit)
            .with_catches_of(stock)
        )

    base, parent = (namesake.without_trials, namesake.revision_id) if namesake else (empty_record(stock.info), None)
    fits.start_fit(stock, DEFAULT_SEED, base, parent, take_in, is_followed=True)


def show_result(stock: ProductionStock) -> None:
    """Draw the chosen stock's own fit if it is of these inputs, and a warning if they have changed since."""
    shown = open_record.shown()
    if shown.record.stock_id != stock.info.id or shown.fit.origin != "own":
        return
    result: Result = shown.result
    if (result.fit.stock.fingerprint(), result.fit.stock.advice) != (stock.fingerprint(), stock.advice):
        elements.warning(
            _(
                "The inputs above differ from those of this stock's last fit, which the other pages still show. Fit again to use them."
            )
        )
        return
    record_bar.show()
    elements.warnings(result.leading_warnings)
    elements.figures(headline(result))
    if earlier := result.before_refit:
        elements.text(change_sentence(result.changes_from(earlier)[""]))
    elements.basis(result.outlook)
    elements.age_and_warnings(result)
    scenario.offer_fitted_rmax(result)
    elements.chart(history_chart(result.outlook, result.levels), "history", result.outlook)
    elements.text(checklist.verdict(result.findings))
    elements.table(checklist.checklist_table(result.findings))
    with st.container(horizontal=True):
        menu.link("plan") if stock.hunts else menu.link("harvest", _("Try a harvest"))
        menu.link("trust")
