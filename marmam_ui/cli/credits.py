"""The command that credits the data."""

import json

import typer

from marmam_ui.terminal.output import JsonOption
from marmam_ui.wording.credits import credits_by_kind, introduction, terms_sentence

commands = typer.Typer()


@commands.command("credits")
def show_credits(as_json: JsonOption = False) -> None:
    """Credit each data set, and give its terms."""
    kinds = credits_by_kind()
    if as_json:
        typer.echo(
            json.dumps({"credits": [{"kind": kind, **each._asdict()} for kind in kinds for each in kinds[kind]]})
        )
        return
    typer.echo(f"# Credits and terms\n\n{introduction()}")
    for kind, found in kinds.items():
        typer.echo(f"\n## {kind}\n")
        for each in found:
            typer.echo(f"- **{each.subject}.** {each.source}\n  {terms_sentence(each)}")
