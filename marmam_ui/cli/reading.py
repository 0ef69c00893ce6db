"""The options that say how to read a user's tables, and the command that shows what was read."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from marmam_core.messages import InputError
from marmam_core.production import own_data
from marmam_core.tables.catches import CATCH_ROLES, Catches, read_catches
from marmam_core.tables.layout import ReadOptions
from marmam_core.tables.surveys import SURVEY_ROLES, Surveys, read_surveys
from marmam_ui.cli.output import JsonOption, emit
from marmam_ui.wording import tables

commands = typer.Typer()


def _reading(help_text: str, **options: Any) -> Any:
    return typer.Option(help=help_text, rich_help_panel="Reading files", **options)


CatchesOption = Annotated[Path | None, _reading("Landed catches: CSV, TSV or xlsx.")]
SurveysOption = Annotated[Path | None, _reading("Surveys: CSV, TSV or xlsx.")]
SheetOption = Annotated[str | None, _reading("The sheet of a workbook.")]
CatchColumns = Annotated[
    list[str] | None, _reading(f"Repeatable. Roles: {', '.join(CATCH_ROLES)}.", metavar="ROLE=HEADER")
]
SurveyColumns = Annotated[
    list[str] | None, _reading(f"Repeatable. Roles: {', '.join(SURVEY_ROLES)}.", metavar="ROLE=HEADER")
]
AreaOption = Annotated[list[str] | None, _reading("Keep only this area's rows. Repeatable.")]
DecimalOption = Annotated[Literal[".", ","] | None, _reading("The files' decimal mark, where it is unclear.")]
FillOption = Annotated[Literal["zero", "mean"] | None, _reading("Fill gaps in the catches, and record that.")]


@dataclass(frozen=True)
class TableFiles:
    catches: Path | None
    surveys: Path | None
    catches_sheet: str | None
    surveys_sheet: str | None
    catch_column: list[str] | None
    survey_column: list[str] | None
    area: list[str] | None
    decimal_mark: Literal[".", ","] | None
    fill: Literal["zero", "mean"] | None

    @property
    def catch_options(self) -> ReadOptions:
        return self._options(self.catches_sheet, self.catch_column, CATCH_ROLES)

    def read(self) -> tuple[Catches | None, Surveys | None]:
        survey_options = self._options(self.surveys_sheet, self.survey_column, SURVEY_ROLES)
        return (
            read_catches(self.catches, self.catch_options) if self.catches else None,
            read_surveys(self.surveys, survey_options) if self.surveys else None,
        )

    def _options(self, sheet: str | None, choices: list[str] | None, roles: tuple[str, ...]) -> ReadOptions:
        columns: dict[str, list[str]] = {}
        for role, _, header in (choice.partition("=") for choice in choices or ()):
            if role not in roles or not header:
                raise InputError(
                    "Give a column as ROLE=HEADER, with one of these roles: {roles}.", roles=", ".join(roles)
                )
            columns.setdefault(role, []).append(header)
        return ReadOptions(sheet, columns, self.decimal_mark, self.area or (), self.fill)


@commands.command()
def check(
    catches: CatchesOption = None,
    surveys: SurveysOption = None,
    catches_sheet: SheetOption = None,
    surveys_sheet: SheetOption = None,
    catch_column: CatchColumns = None,
    survey_column: SurveyColumns = None,
    area: AreaOption = None,
    decimal_mark: DecimalOption = None,
    fill: FillOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show exactly what is read from your files."""
    if not (catches or surveys):
        raise InputError("Give --catches, --surveys or both.")
    files = TableFiles(
        catches, surveys, catches_sheet, surveys_sheet, catch_column, survey_column, area, decimal_mark, fill
    )
    landed, seen = files.read()
    if landed and seen:
        landed = own_data.covering(landed, seen, fill)
    warnings = [str(note) for read in (landed, seen) if read for note in read.notes]
    if seen and own_data.too_few(entry.year for entry in seen.entries):
        warnings.append(f"{own_data.FEW_SURVEYS} See `marmam pbr`.")
    result = {
        "catches": [
            {"year": year, "landed_catch": catch, "filled": year in landed.filled_years}
            for year, catch in landed.landed.items()
        ]
        if landed
        else [],
        "surveys": [{"year": e.year, "estimate": e.estimate, "cv": e.cv, "is_index": e.is_index} for e in seen.entries]
        if seen
        else [],
        "warnings": warnings,
    }
    emit(
        as_json,
        result,
        tables.catch_table(landed) if landed else "",
        tables.survey_table(seen) if seen else "",
        *warnings,
    )
