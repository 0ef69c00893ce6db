"""Posteriors as NumPy archives, without pickle, and the fingerprint that ties one to its inputs."""

import hashlib
import io
import json
import math
import zipfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from marmam_core.files import DAMAGE, open_archive
from marmam_core.inference.posterior import Diagnostics, Posterior
from marmam_core.messages import InputError

MAX_HEADER_BYTES = 100_000

# A range stands for an axis whose length may vary.
Shape = tuple[int | range, ...]


@dataclass(frozen=True)
class PosteriorLayout:
    """The arrays that a fit of one stock holds. The shapes of `draws` leave out their first axis, the draw."""

    count: range
    draws: Mapping[str, Shape]
    extras: Mapping[str, Shape]
    positive: Collection[str] = ()
    may_be_infinite: Collection[str] = ()


def fingerprint(inputs: Any) -> str:
    """Return the SHA-256 hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()


def posterior_to_bytes(posterior: Posterior) -> bytes:
    """Return a posterior as a compressed NumPy archive, with its diagnostics, seed and fingerprint."""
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


def posterior_from_bytes(
    content: bytes, source: str, made_from: str | None, layout: PosteriorLayout
) -> Posterior | None:
    """Read a stored posterior, and raise `InputError` if it is damaged.

    Args:
        content: The archive, from `posterior_to_bytes`.
        source: The file's name, for messages.
        made_from: The fingerprint of the inputs that the fit must have been made from.
        layout: The arrays that it must hold.

    Returns:
        The posterior, or None if it was made from other inputs.
    """
    try:
        with open_archive(content, source) as archive:
            if archive.getinfo("header.npy").file_size > MAX_HEADER_BYTES:
                raise ValueError(source)
            header = json.loads(_read_array(archive, "header", (), "U").item())
            if header["fingerprint"] != made_from:
                return None
            names = [name.removesuffix(".npy") for name in archive.namelist() if name != "header.npy"]
            shapes = {f"draws.{name}": (layout.count, *shape) for name, shape in layout.draws.items()}
            shapes |= {f"extras.{name}": shape for name, shape in layout.extras.items()}
            if sorted(names) != sorted(shapes):
                raise ValueError(source)
            arrays = {name: _read_array(archive, name, shapes[name], "f") for name in names}
        draws, extras = (
            {name.removeprefix(prefix): array for name, array in arrays.items() if name.startswith(prefix)}
            for prefix in ("draws.", "extras.")
        )
        usable = all(_is_usable(name, array, layout) for name, array in (draws | extras).items())
        if not usable or len({len(array) for array in draws.values()}) != 1 or int(header["seed"]) < 0:
            raise ValueError(source)
        diagnostics = Diagnostics.model_validate(header["diagnostics"])
        return Posterior(draws, diagnostics, int(header["seed"]), header["fingerprint"], extras)
    except DAMAGE:
        raise InputError("The fit stored in {file} is damaged.", file=source) from None


def stored_draws(content: bytes, name: str, source: str) -> np.ndarray:
    """Return one parameter's draws from a stored fit, whatever it was made from."""
    try:
        with open_archive(content, source) as archive:
            draws = _read_array(archive, f"draws.{name}", (range(1, 100_001),), "f")
        if not (np.isfinite(draws) & (draws > 0)).all():
            raise ValueError(source)
        return draws.astype(float)
    except DAMAGE:
        raise InputError("The fit stored in {file} is damaged.", file=source) from None


def _read_array(archive: zipfile.ZipFile, name: str, wanted: Shape, kind: str) -> np.ndarray:
    """Read one array of the wanted shape and kind of dtype.

    Its header is checked first, because NumPy sets aside all the memory that a header asks for.
    """
    member = archive.getinfo(f"{name}.npy")
    with archive.open(member) as stream:
        if np.lib.format.read_magic(stream) != (1, 0):
            raise ValueError(name)
        shape, _order, dtype = np.lib.format.read_array_header_1_0(stream)
        fits = all(
            size in axis if isinstance(axis, range) else size == axis for size, axis in zip(shape, wanted, strict=True)
        )
        if not fits or dtype.kind != kind or stream.tell() + math.prod(shape) * dtype.itemsize != member.file_size:
            raise ValueError(name)
        stream.seek(0)
        return np.lib.format.read_array(stream, allow_pickle=False)


def _is_usable(name: str, array: np.ndarray, layout: PosteriorLayout) -> bool:
    defined = ~np.isnan(array) if name in layout.may_be_infinite else np.isfinite(array)
    return bool(defined.all() and (name not in layout.positive or (array > 0).all()))
