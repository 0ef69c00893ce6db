"""Why a limit changed, in words."""

from marmam_core.advice.change import LimitChange, Step
from marmam_core.advice.tags import whole_limit
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Table


def change_sentence(change: LimitChange, subject: str = "") -> str:
    """Say how the limit moved and what moved it: "The TALC fell from 150 to 136: the new survey took off 14." """
    before, after = numbers.limit(change.before), numbers.limit(change.after)
    if change.before_year != change.after_year:
        before = _("{limit} for {year}", limit=before, year=change.before_year)
    values = {
        "subject": subject or _("The TALC"),
        "before": before,
        "after": _("{limit} for {year}", limit=after, year=change.after_year),
    }
    moves = tuple(_move(step) for step in change.steps if step.whole_change)
    if whole_limit(change.after) < whole_limit(change.before):
        return _("{subject} fell from {before} to {after}: {steps}.", steps=moves, **values)
    if whole_limit(change.after) > whole_limit(change.before):
        return _("{subject} rose from {before} to {after}: {steps}.", steps=moves, **values)
    if moves:
        return _("{subject} was {before} and is still {after}: {steps}.", steps=moves, **values)
    return _("{subject} was {before} and is still {after}.", **values)


def change_table(changes: dict[str, LimitChange], title: str) -> Table:
    """Give a row to each limit: where it began, the four steps, and where it ended."""
    header = [title, _("Before"), _("Method"), _("Catches and time"), _("Surveys and priors"), _("Choices"), _("Now")]
    rows = [
        [
            name,
            numbers.limit(each.before),
            *(_signed(step.whole_change) for step in each.steps),
            numbers.limit(each.after),
        ]
        for name, each in changes.items()
    ]
    return Table(header, rows)


def _move(step: Step) -> str:
    values = {"what": say(step.what), "count": float(abs(step.whole_change))}
    return _("{what} added {count}", **values) if step.whole_change > 0 else _("{what} took off {count}", **values)


def _signed(animals: int) -> str:
    return ("+" if animals > 0 else "−" if animals else "") + numbers.decimal(abs(animals))
