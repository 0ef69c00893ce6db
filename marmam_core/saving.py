"""The `.marmam` file: one zip with a stock, its priors, its posterior and seed, and a format version.

manifest.json    {"format": "marmam", "version": 1, "stock": {...}}
posterior.npz    NumPy arrays and a JSON header, with no pickle

Format 2 adds a record to these: see `records/archive.py`. Format 3 is either, with a stock's settings or a
record's harvest rules, catches by hunt or goals, which the earlier formats could not hold. Format 4 adds the surveys'
`shares_error`, the terms of a limit, and an objective's years. Format 5 adds tables to a record's edits, and what a
board has adopted. `formats.py` reads the earlier ones.
"""

import io
import json
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from marmam_core import catalogue, formats
from marmam_core.files import DAMAGE, MAX_FILE_BYTES, open_archive, read_file, write_atomically
from marmam_core.inference.store import posterior_from_bytes, posterior_to_bytes, stored_draws
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment

SUFFIX = ".marmam"
FORMAT_VERSION = 5
MAX_MANIFEST_BYTES = 2_000_000


def to_bytes(
    assessment: Assessment, record: Mapping[str, Any] | None = None, members: Mapping[str, bytes] | None = None
) -> bytes:
    """Return the file. A fit with no record is written in the earliest format that can hold it."""
    version = max(assessment.stock.earliest_format, FORMAT_VERSION if record else 1)
    manifest = {"format": "marmam", "version": version, "stock": assessment.stock.model_dump(mode="json")}
    if record:
        manifest["record"] = record
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        # With no date in it, the same fit is the same file, which a store then keeps once.
        archive.writestr(zipfile.ZipInfo("manifest.json"), json.dumps(manifest, indent=1), zipfile.ZIP_DEFLATED)
        if assessment.posterior:
            archive.writestr(zipfile.ZipInfo("posterior.npz"), posterior_to_bytes(assessment.posterior))
        for name, content in (members or {}).items():
            archive.writestr(zipfile.ZipInfo(name), content)
    if buffer.tell() > MAX_FILE_BYTES:
        raise InputError("This fit is too large to be saved and opened again.")
    return buffer.getvalue()


@contextmanager
def reading(content: bytes, name: str) -> Iterator[tuple[dict[str, Any], zipfile.ZipFile]]:
    """Open a saved file, and yield its manifest and its archive.

    Whatever goes wrong while they are read is put down to damage.
    """
    try:
        with open_archive(content, name) as archive:
            if archive.getinfo("manifest.json").file_size > MAX_MANIFEST_BYTES:
                raise ValueError(name)
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["format"] != "marmam" or manifest["version"] < 1:
                raise ValueError(name)
            if manifest["version"] > FORMAT_VERSION:
                raise InputError(
                    "{file} was saved by a newer marmam (format {version}). Update marmam to open it.",
                    file=name,
                    version=manifest["version"],
                )
            yield manifest, archive
    except DAMAGE:
        raise InputError("{file} is damaged, or is not a saved marmam assessment.", file=name) from None


def from_bytes(content: bytes, name: str) -> Assessment:
    """Return the assessment in a saved file of any format so far. `name` is the file's, for refusals."""
    with reading(content, name) as (manifest, archive):
        saved, posterior = manifest["stock"], None
        fields = formats.current_stock(
            saved, _as_shipped(saved), lambda: stored_draws(archive.read("posterior.npz"), "final_abundance", name)
        )
        stock = catalogue.stock_class(saved["info"]["model"]).model_validate(fields)
        if stock.is_fitted:
            posterior = formats.read_fit(
                saved, stock, partial(posterior_from_bytes, archive.read("posterior.npz"), name)
            )
            if posterior is None:
                raise InputError("The data in {file} were changed after its fit was made. Fit them again.", file=name)
        assessment = stock.assess(posterior, "own")
        if not all(np.isfinite(draws).all() for draws in assessment.parameters().values()):
            raise ValueError(name)
        assessment.advice()
    return assessment


def _as_shipped(saved: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields of the shipped stock of that id and variant, if there is one that can be read."""
    try:
        return catalogue.load_stock(saved["info"]["id"], saved["variant"]).model_dump(include={"advice", "pbr_stocks"})
    except InputError:
        return {}


def require_destination(path: Path, *suffixes: str) -> Path:
    """Return a path to write to, if it ends in one of `suffixes` and its folder exists.

    Call it before a long fit. The suffix keeps a slip from overwriting an input table.
    """
    if path.suffix.lower() not in suffixes:
        raise InputError("{file} must end in {suffixes}.", file=str(path), suffixes=" / ".join(suffixes))
    if not path.parent.is_dir():
        raise InputError("The folder {folder} does not exist.", folder=str(path.parent))
    return path


def save(assessment: Assessment, path: Path | str) -> None:
    """Write an assessment to a file that `open_assessment` reads.

    Args:
        assessment: The stock and its fit. An outlook's season and entered catches are not saved.
        path: A name ending in `.marmam`, in a folder that exists. A file of that name is replaced.
    """
    write_atomically(require_destination(Path(path), SUFFIX), to_bytes(assessment))


def open_assessment(stock: Path | str, variant: str | None = None) -> Assessment:
    """Return the assessment in a saved file, or a shipped stock with its cached fit.

    Args:
        stock: The path of a `.marmam` file, or a shipped stock's id.
        variant: A shipped stock's variant, by default the first. A saved file holds only one.
    """
    path = Path(stock)
    if path.suffix.lower() != SUFFIX:
        return catalogue.load_assessment(str(stock), variant)
    assessment = from_bytes(read_file(path), path.name)
    if variant not in (None, assessment.stock.variant):
        raise InputError("A saved file holds one variant, so another cannot be chosen.")
    return assessment
