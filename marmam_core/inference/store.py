"""Posteriors as NumPy archives, without pickle, and the fingerprint that ties one to its inputs."""

import hashlib
import io
import json
import zipfile
import zlib
from typing import Any

import numpy as np

from marmam_core.files import open_archive
from marmam_core.inference.posterior import Diagnostics, Posterior
from marmam_core.messages import InputError


def fingerprint(inputs: Any) -> str:
    """A hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()


def posterior_to_bytes(posterior: Posterior) -> bytes:
    header = {
        "diagnostics": posterior.diagnostics.model_dump(),
        "seed": posterior.seed,
        "fingerprint": posterior.fingerprint,
    }
    arrays: dict[str, Any] = {f"draws.{name}": array for name, array in posterior.draws.items()}
    arrays |= {f"extras.{name}": array for name, array in posterior.extras.items()}
    buffer = io.BytesIO()
    np.savez_compressed(buffer, header=np.array(json.dumps(header)), **arrays)
    return buffer.getvalue()


def posterior_from_bytes(content: bytes, source: str) -> Posterior:
    try:
        open_archive(content, source).close()
        with np.load(io.BytesIO(content), allow_pickle=False) as archive:
            header = json.loads(archive["header"].item())
            draws, extras = (
                {name.removeprefix(prefix): archive[name] for name in archive.files if name.startswith(prefix)}
                for prefix in ("draws.", "extras.")
            )
        diagnostics = Diagnostics.model_validate(header["diagnostics"])
        return Posterior(draws, diagnostics, int(header["seed"]), header["fingerprint"], extras)
    except (ValueError, KeyError, TypeError, EOFError, OSError, MemoryError, zipfile.BadZipFile, zlib.error):
        raise InputError("The fit stored in {file} is damaged.", file=source) from None
