"""`marmam study`."""

from pathlib import Path
from typing import Annotated

import typer

from marmam_core.messages import UNKNOWN_OPTION, require_known
from marmam_core.studies.study import run_study
from marmam_ui.i18n import languages, use_language
from marmam_ui.terminal.output import JsonOption, emit, progress_bar

commands = typer.Typer()


@commands.command()
def study(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", help="The tables, runs and harvest options.")],
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="A new folder, or that of an earlier run of the study.")],
    lang: Annotated[str, typer.Option(help="The language of the charts and the Word document: en or fr.")] = "en",
    as_json: JsonOption = False,
) -> None:
    """Run a whole assessment from one file, and write what a research document holds."""
    from marmam_ui.production.study import folder  # its chart and Word libraries are slow to import
    from marmam_ui.production.wording import study as words

    require_known(lang, languages(), UNKNOWN_OPTION)
    folder.require_own(out)
    with progress_bar() as progress:
        done = run_study(file, out / folder.FITS, progress)
    use_language(lang)
    files = folder.write(done, out)
    runs = [
        {"name": run.name, "reliable": bool(run.result), "talc": run.result and run.result.limit.talc}
        | {"problem": run.problem and str(run.problem)}
        for run in done.runs
    ]
    emit(
        as_json,
        {"runs": runs, "mohns_rho": done.mohns_rho, "fits_made": done.fits_made, "files": list(map(str, files))},
        words.runs_table(done),
        *words.failures(done),
        f"Fits made: {done.fits_made}. Wrote {len(files)} files in {out}; begin with {files[0].name}.",
    )
