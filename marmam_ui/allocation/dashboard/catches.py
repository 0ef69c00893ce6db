"""Each hunt's catches since the assessment. This is the one place where they are edited."""

from collections.abc import Mapping
from functools import partial

from marmam_core.allocation.catch_file import read_hunt_catches
from marmam_core.allocation.parts import MAX_LANDED
from marmam_core.allocation.stock import AllocationStock, HuntCatches
from marmam_core.messages import InputError, year_list
from marmam_core.seasons import today
from marmam_ui.allocation.wording import season as wording
from marmam_ui.allocation.wording.quotas import assumed_rule
from marmam_ui.dashboard import elements, form, inputs, open_record, uploads, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, language, say
from marmam_ui.wording.record import hunt_changes

Changes = Mapping[str, Mapping[int, float | None]]


def edit() -> None:
    """Draw the form of each hunt's landed catches, and the ways to bring them from a file."""
    form.show(_typing)
    with widgets.expander(_("Bring catches from a file or a spreadsheet")):
        _from_table(Draft(inputs.key("hunts/")), inputs.start())


def _entered() -> dict[str, dict[int, float]]:
    own, given = open_record.shown().record.hunt_catches, inputs.start().entered
    return {hunt: given.get(hunt, {}) | own.get(hunt, {}) for hunt in given | own}


def _years() -> range:
    group: AllocationStock = inputs.start()
    entered = (year for own in _entered().values() for year in own)
    return group.open_years(max(today().year, open_record.shown().request.season - 1, *entered))


def _typing() -> Form:
    group, entered, years = inputs.start(), _entered(), _years()
    hints = dict.fromkeys(map(str, years), _("assumed"))
    rows = [
        FormRow(
            {"hunt": hunt.id} | {str(year): entered.get(hunt.id, {}).get(year) for year in years}, say(hunt.name), hints
        )
        for hunt in group.hunts
    ]
    columns = [Field(str(year), str(year), "count", low=0, high=MAX_LANDED, width=4.6) for year in years]
    table = FormTable("catches", _("Landed catches"), [Field("hunt", _("Hunt"), "text"), *columns], rows)

    def save(typed: Entered) -> str:
        changes = {
            row.cells["hunt"]: {int(year): each for year, each in row.changed.items()} for row in typed.rows["catches"]
        }
        return _keep(changes, typed)  # type: ignore[arg-type]

    title = _("Catches of {years}", years=year_list(years))
    return Form(inputs.key("catches"), title, [FormNote(assumed_rule(group)), table], save, subject=_(group.info.name))


def _keep(changes: Changes, entered: Entered) -> str:
    """Check the changes, make them a revision, and return what changed. Catches by any route end here."""
    before = open_record.shown().record
    after = before.with_hunt_catches(changes)
    entered.confirm(inputs.start().doubts_about(after.hunt_catches, before.hunt_catches))
    open_record.edit(lambda record: record.with_hunt_catches(changes))
    open_record.leave_past_season()
    return ". ".join([_("Saved"), *hunt_changes(before, after)]) + "."


def _from_table(draft: Draft, group: AllocationStock) -> None:
    years = _years()
    elements.note(_("Fill in the template with the animals landed, and bring it back here."))
    template = partial(wording.catch_template(group, years, _entered()).to_csv, language())
    label = _("Download a template (CSV)")
    widgets.download(label, template, "catches-by-hunt.csv", "text/csv", "hunt-template", icon=":material/download:")
    source = uploads.upload_or_paste(draft, _("Catch file"), _("Cells copied from a spreadsheet, with their header"))
    if source is None:
        return
    try:
        found = read_hunt_catches(source, group, years)
    except InputError as problem:
        elements.error(say(problem.message))
        return
    elements.info(" ".join(map(say, found.notes)))
    elements.table(wording.entered_lines(group, found.landed))
    form.show(partial(_taking_in, draft, found.landed))


def _taking_in(draft: Draft, read: HuntCatches) -> Form:
    group, record = inputs.start(), open_record.shown().record
    going = {hunt: own.keys() - read.get(hunt, {}).keys() for hunt, own in record.hunt_catches.items()}

    def save(entered: Entered) -> str:
        gone = going if uploads.replaces(entered) else {}
        said = _keep(
            {hunt: {**dict.fromkeys(gone.get(hunt, ())), **read.get(hunt, {})} for hunt in {*gone, *read}}, entered
        )
        uploads.forget(draft)
        return said

    def listed(years: Mapping[str, set[int]]) -> tuple[str, ...]:
        return tuple(f"{say(group.part_names[hunt])} {year_list(own)}" for hunt, own in years.items() if own)

    other = {
        hunt: {year for year, catch in own.items() if read.get(hunt, {}).get(year, catch) != catch}
        for hunt, own in record.hunt_catches.items()
    }
    added = _("These would change: {catches}.", catches=listed(other)) if listed(other) else ""
    lost = _("These would go: {catches}.", catches=listed(going)) if listed(going) else ""
    return uploads.taking_in(inputs.key("catches-file"), _("Landed catches"), added, lost, save)
