"""What each column and row of a user's sheet was taken for, in words."""

from collections import defaultdict

from marmam_core.messages import year_list
from marmam_core.tables.account import Account
from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Table


def role_names() -> dict[str, str]:
    """Return the words for each role that a row or a column can have."""
    return {
        "data": _("Data"),
        "year": _("Year"),
        "catch": _("Landed catch"),
        "community": _("Names of parts that add up"),
        "selects": _("Chooses the rows"),
        "assumed": _("Marks assumed years"),
        "estimate": _("Number of animals"),
        "part_estimate": _("Animals in one part: add up"),
        "name": _("Stock"),
        "nmin": _("Minimum abundance (Nmin)"),
        "rmax": _("Maximum growth rate"),
        "recovery_factor": _("Recovery factor"),
        "loss_factor": _("Loss factor"),
        "pbr": _("PBR"),
        "index": _("Index of the trend"),
        "minimum": _("Minimum count"),
        "series": _("Names of index series"),
        "part": _("Names of parts that add up"),
        "kind": _("Kind of survey"),
        "used": _("Marks the rows to use"),
        "shares_error": _("Shares the estimated error"),
        "cv": _("Coefficient of variation (CV)"),
        "se": _("Standard error"),
        "log_se": _("Standard error on the log scale"),
        "variance": _("Variance"),
        "margin": _("Half of an interval"),
        "low": _("Lower end"),
        "high": _("Upper end"),
        "besides": _("Catch to add to both ends"),
        "interval": _("Interval"),
        "header": _("Heading"),
        "note": _("Text: not used"),
        "same": _("One value: not used"),
        "total": _("Total: not added"),
        "summary": _("Summary: not used"),
        "stratum": _("Part of a total: not used"),
        "running": _("Running total: not used"),
        "row_number": _("Row number: not used"),
        "not_catch": _("Not a catch: not used"),
        "unused": _("Other numbers: not used"),
        "stray": _("Stray cells: not used"),
        "empty": _("No figure: not used"),
        "struck": _("Struck out: not used"),
        "ignore": _("Left out"),
        "skipped": _("Left out"),
        "unselected": _("Not chosen"),
        "other_table": _("Another table: not used"),
        "outside": _("Outside the table: not used"),
        "undecided": _("Not decided yet"),
    }


def columns_table(account: Account) -> Table:
    """Return each column of the sheet with its role."""
    names = role_names()
    rows = [[part.label, part.title, names[part.role]] for part in account.columns.values()]
    return Table([_("Column"), _("Heading"), _("Taken for")], rows, text_columns=(1, 2))


def rows_table(account: Account) -> Table:
    """Return the sheet's rows, with those that have the same role listed together."""
    names, alike = role_names(), defaultdict[tuple[str, str], list[int]](list)
    for number, part in account.rows.items():
        alike[part.title, names[part.role]].append(number + 1)
    rows = [[year_list(numbers), *key] for key, numbers in alike.items()]
    return Table([_("Rows"), _("Heading"), _("Taken for")], rows, text_columns=(1, 2))
