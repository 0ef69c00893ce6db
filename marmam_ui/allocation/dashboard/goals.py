"""The objective, the chance and the kind of limit of each country and stock. They are kept in the record."""

from marmam_core.allocation.goals import Goal, subjects
from marmam_core.allocation.stock import AllocationStock
from marmam_ui.allocation.wording import goals as wording
from marmam_ui.allocation.wording.quotas import listed
from marmam_ui.dashboard import form, inputs, open_record
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _

CHANCES = tuple(percent / 100 for percent in range(50, 100, 5))


def edit() -> None:
    """Draw the form of each country's and stock's objective, chance and kind of limit."""
    form.show(_form)


def keep_pbr(group: AllocationStock, chosen: list[str]) -> None:
    """Save in the record that the stocks with the `chosen` ids, and no others, are limited by a PBR."""
    open_record.edit(lambda record: record.replace(pbr_stocks=_unless_usual(group, chosen)))


def _form() -> Form:
    group, record = open_record.result().fit.stock, open_record.shown().record
    goals, on_pbr = {goal.subject: goal for goal in record.goals}, open_record.result().plan.pbr_stocks
    stock_ids = [stock.id for stock in group.stocks]
    rows = []
    for subject, name in subjects(group.stocks).items():
        goal = goals.get(subject, Goal(subject=subject))
        pbr_cell = {"pbr": subject in on_pbr} if subject in stock_ids else {}
        rows.append(FormRow({"subject": subject, "aim": goal.aim, "chance": goal.chance} | pbr_cell, _(name)))
    chances = sorted({*CHANCES, *(goal.chance for goal in record.goals if goal.chance)})
    columns = [
        Field("subject", _("Country or stock"), "text"),
        Field("aim", _("Objective"), "choice", options={None: _("Not set")} | wording.aim_names()),
        Field(
            "chance",
            _("Chance"),
            "choice",
            options={None: _("Not set")} | {each: wording.in_100(each) for each in chances},
        ),
        Field("pbr", _("Limited by a PBR"), "tick"),
    ]
    parts: list[Part] = [
        FormNote(
            _(
                "The paper gives one example of an objective, and leaves each country to set its own objective and chance. A country's choice applies to the stocks that summer in its waters."
            )
        ),
        FormTable("goals", _("The objective of each country and stock"), columns, rows),
        FormNote(
            _(
                "What a stock leaves unset is its country's. What a country leaves unset is the paper's example, with the chance on the slider."
            )
        ),
        FormNote(
            _(
                "A potential biological removal (PBR) takes the place of the model, and no survey changes that choice. The paper suggests it for stocks with only one or two surveys: {stocks}.",
                stocks=listed(_(stock.name) for stock in group.stocks if stock.is_data_poor) or _("None"),
            )
        ),
    ]

    def save(entered: Entered) -> str:
        cells = [row.cells for row in entered.rows["goals"]]
        chosen = [Goal.model_validate({name: each[name] for name in Goal.model_fields}) for each in cells]
        pbr_stocks = _unless_usual(group, [str(each["subject"]) for each in cells if each.get("pbr")])
        open_record.edit(lambda kept: kept.with_goals(*chosen).replace(pbr_stocks=pbr_stocks))
        return _("Saved.")

    return Form(inputs.key("goals"), _("Objectives"), parts, save, subject=_(record.name), is_exploring=True)


def _unless_usual(group: AllocationStock, chosen: list[str]) -> tuple[str, ...] | None:
    return None if set(chosen) == set(group.pbr_stocks or ()) else tuple(chosen)
