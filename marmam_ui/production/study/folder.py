"""Writing a study's folder: its tables, charts, draws and Word document."""

import gzip
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from marmam_core.files import write_atomically
from marmam_core.messages import InputError
from marmam_core.stocks import export
from marmam_core.studies.runs import Run
from marmam_core.studies.study import Study
from marmam_ui.briefing import pictures, word
from marmam_ui.briefing.content import Picture
from marmam_ui.production.study.paper import paper
from marmam_ui.production.study.pictures import HEIGHT, drawn
from marmam_ui.wording.blocks import Table

# It lists what was last written, so that the next time can remove what is out of date, and nothing else.
LIST = "files.json"
FITS = "fits"
FOLDERS = ("tables", "charts", "draws")


def require_own(folder: Path) -> None:
    """Refuse a folder that holds anything but an earlier study."""
    is_empty = not folder.exists() or (folder.is_dir() and all(each.name == FITS for each in folder.iterdir()))
    if not (is_empty or (folder / LIST).is_file()):
        raise InputError("{folder} holds other files. Choose a new or an empty folder.", folder=str(folder))


def write(study: Study, folder: Path | str) -> list[Path]:
    """Write a study's files in the current language, and return their paths.

    Args:
        study: From `marmam_core.study`.
        folder: A new or empty folder, or that of an earlier study, whose files are then replaced.
    """
    require_own(folder := Path(folder))
    files = dict(_files(study))  # all of them first, so that a failure leaves the earlier study whole
    for name in FOLDERS:
        (folder / name).mkdir(parents=True, exist_ok=True)
    for name in set(_listed(folder)) - files.keys():
        (folder / name).unlink(missing_ok=True)
    write_atomically(folder / LIST, json.dumps(list(files), indent=1).encode())
    for name, content in files.items():
        write_atomically(folder / name, content)
    return [folder / name for name in files]


def _listed(folder: Path) -> list[str]:
    ours = re.compile(rf"({'|'.join(FOLDERS)})/[\w-]+(\.\w+)+")
    with suppress(OSError, ValueError, TypeError):
        return [name for name in json.loads((folder / LIST).read_bytes()) if ours.fullmatch(name)]
    return []


def _files(study: Study) -> Iterator[tuple[str, bytes]]:
    charts = drawn(study)
    yield "study.docx", word.write(paper(study, charts))
    for name, frame in study.tables.items():
        rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
        yield f"tables/{name}.csv", Table(list(frame.columns), rows).to_csv()
    for name, chart in charts.items():
        picture = Picture(chart, HEIGHT)
        yield f"charts/{name}.svg", pictures.svg(picture, pictures.FULL_WIDTH).encode()
        yield f"charts/{name}.png", pictures.png(picture, pictures.FULL_WIDTH)
    for number, run in enumerate(study.runs, 1):
        stem = "-".join([str(number), *re.findall("[a-z0-9]+", run.name.lower())])
        yield from ((f"draws/{stem}{ending}", content) for ending, content in _draws(study, run))


def _draws(study: Study, run: Run) -> Iterator[tuple[str, bytes]]:
    """Each draw's abundance runs to the season, and its projections go on from there under each catch."""
    if run.result is None or run.histories is None:
        return
    projector, catches = study.asked(run.result).projector, study.catches_of(run.result)
    since, season = len(projector.lead_in), run.result.outlook.season
    abundance = np.hstack([run.histories[:, :-1], np.array(projector.lead_in).T])
    projected = np.stack([projector.project(catch).abundance[since:].T for catch in catches], axis=1)
    years = {"year": range(run.result.fit.stock.first_year, season + 1)}
    ahead = {"catch": catches, "projected_year": range(season + 1, season + projector.years + 1)}
    series = {"abundance": export.LabelledDraws(abundance, years), "projected": export.LabelledDraws(projected, ahead)}
    yield ".nc", export.draws_netcdf(run.result.fit, series)
    yield ".csv.gz", gzip.compress(export.draws_csv(run.result.fit, series), compresslevel=1, mtime=0)
