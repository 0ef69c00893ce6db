"""A saved file comes from someone else. Whatever it holds, it is refused quickly, by name, in little memory."""

import io
import struct
import subprocess
import sys
import zipfile
import zlib

import numpy as np
import pytest

from marmam_core import InputError, load_assessment, saving
from tests.support import BAFFIN, BELUGA, NARWHAL, ROOT, SHARK, rewritten

MEMORY_CAP = 150_000_000  # on top of what the imports take
OPEN_UNDER_CAP = f"""
import resource, sys, psutil, marmam_core as marmam
marmam.load_assessment("{NARWHAL}").advice()
cap = psutil.Process().memory_info().vms + {MEMORY_CAP}
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        marmam.read_catches(path) if path.endswith(".xlsx") else marmam.open_assessment(path)
        print("opened")
    except marmam.InputError as refusal:
        print("out of memory" if isinstance(refusal.__context__, MemoryError) else refusal)
"""


def with_arrays(stock_id, change):
    content = saving.to_bytes(load_assessment(stock_id))
    arrays = dict(np.load(io.BytesIO(zipfile.ZipFile(io.BytesIO(content)).read("posterior.npz"))))
    change(arrays)
    np.savez(buffer := io.BytesIO(), **arrays)
    return rewritten(content, posterior=buffer.getvalue())


def altered(name, alter):
    return lambda arrays: arrays.update({name: alter(arrays[name])})


def every_draw(alter):
    return lambda arrays: arrays.update({name: alter(each) for name, each in arrays.items() if "draws." in name})


FAULTS = {
    "missing": lambda arrays: arrays.pop("draws.carrying_capacity"),
    "missing extra": lambda arrays: arrays.pop("extras.abundance_quantiles"),
    "unknown": lambda arrays: arrays.update({"draws.unicorn": arrays["draws.final_abundance"]}),
    "short": altered("draws.carrying_capacity", lambda draws: draws[:-1]),
    "column": altered("draws.carrying_capacity", lambda draws: draws[:, None]),
    "short extra": altered("extras.abundance_quantiles", lambda fan: fan[:3]),
    "text": altered("draws.carrying_capacity", lambda draws: draws.astype("U4")),
    "negative": altered("draws.final_abundance", np.negative),
    "not a number": altered("extras.abundance_quantiles", lambda fan: fan * np.nan),
    "too few": every_draw(lambda draws: draws[:10]),
    "too many": every_draw(lambda draws: np.concatenate([draws, draws])),
}


@pytest.mark.parametrize("stock_id", [NARWHAL, BAFFIN, BELUGA])
def test_the_rewriting_itself_does_no_harm(stock_id):
    assert saving.from_bytes(with_arrays(stock_id, lambda arrays: None), "x").advice()


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("stock_id", [NARWHAL, BAFFIN, BELUGA])
def test_draws_that_the_model_could_not_have_made_are_refused(stock_id, fault):
    with pytest.raises(InputError, match=r"The fit stored in x\.marmam is damaged"):
        saving.from_bytes(with_arrays(stock_id, FAULTS[fault]), "x.marmam")


def understated(name, method, stated=b"\0" * 100):
    """300 MB of zeros, which claim to be 100 bytes and have the checksum to match."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive, archive.open(name, "w") as member:
        for _ in range(300):
            member.write(bytes(1_000_000))
    content = bytearray(buffer.getvalue())
    for checksum_at in (14, content.rindex(b"PK\x01\x02") + 16):
        struct.pack_into("<I", content, checksum_at, zlib.crc32(stated))
        struct.pack_into("<I", content, checksum_at + 8, len(stated))
    return bytes(content)


def zipped(**members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_small_files_that_would_take_gigabytes_are_refused_under_a_memory_cap(tmp_path):
    narwhal = saving.to_bytes(load_assessment(NARWHAL))
    np.lib.format.write_array_header_1_0(
        boast := io.BytesIO(), {"descr": "<f8", "fortran_order": False, "shape": (10**9,)}
    )
    files = {
        "bzip2.marmam": understated("manifest.json", zipfile.ZIP_BZIP2),
        "deflate.marmam": understated("manifest.json", zipfile.ZIP_DEFLATED),
        "inner.marmam": rewritten(narwhal, posterior=understated("header.npy", zipfile.ZIP_DEFLATED)),
        "workbook.xlsx": understated("[Content_Types].xml", zipfile.ZIP_DEFLATED),
        "column.marmam": with_arrays(NARWHAL, altered("draws.rmax", lambda draws: draws[:, None])),
        "boast.marmam": rewritten(narwhal, posterior=zipped(**{"header.npy": boast.getvalue()})),
        "lists.marmam": zipped(**{"manifest.json": "[" + "[]," * 15_000_000 + "[]]"}),
        "years.marmam": rewritten(
            saving.to_bytes(load_assessment(SHARK)), lambda manifest: manifest["stock"].update(bycatch=[1] * 200_000)
        ),
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    command = [sys.executable, "-c", OPEN_UNDER_CAP, *(tmp_path / name for name in files)]
    lines = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.splitlines()
    assert [line for name, line in zip(files, lines, strict=True) if f"{name} is damaged" not in line] == []
