"""Build the Windows download, on Linux: `python3 .ci/windows-zip/build.py [FOLDER]`. It needs micromamba.

Python comes from conda-forge, whose build carries the Visual C++ runtime that jaxlib needs. uv installs the wheels,
because pip would choose their dependencies for the computer that it runs on.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distributions
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PYTHON_VERSION = "3.12"
# In requirements.txt, all that follows this line is left out.
TEST_TOOLS = "# Tests"
# What only a compiler, a debugger or conda would use, and pip, which conda lays out as for Linux.
UNUSED = ("conda-meta", "include", "libs", "lib", "bin", "Scripts", "Tools", "Library/include", "**/*.pdb")
UNUSED_IN_PACKAGES = ("bin", "share", "etc", "*/include", "pandas/tests", "scipy/*/tests", "**/*.js.map")
# Windows refuses a path of 260 characters, and the user's own folder needs some of them.
LONGEST_PATH = 160


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=sys.stderr)


def conda_install(folder: Path, *wanted: str) -> None:
    run("micromamba", "create", "--yes", "--quiet", "-p", folder, "--override-channels", "-c", "conda-forge", *wanted)


def install_wheels(packages: Path, scratch: Path) -> str:
    """Install marmam and its pins, and return its version."""
    conda_install(scratch / "tools", "uv")
    uv, pins = scratch / "tools/bin/uv", scratch / "pins.txt"
    needed, heading, _tools = (ROOT / "requirements.txt").read_text(encoding="utf-8").partition(TEST_TOOLS)
    if not heading:
        sys.exit(f"requirements.txt has no line {TEST_TOOLS!r}, so its test tools cannot be left out.")
    pins.write_text(needed, encoding="utf-8")
    run(uv, "build", "--quiet", "--python", sys.executable, "--wheel", "--out-dir", scratch, ROOT)
    (wheel,) = scratch.glob("marmam-*.whl")
    windows = ("--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON_VERSION)
    options = ("--quiet", "--python", sys.executable, "--only-binary", ":all:", "--link-mode", "copy")
    run(uv, "pip", "install", *options, *windows, "--target", packages, "-r", pins, wheel)
    remove(packages, "marmam-*.dist-info/direct_url.json")  # it names a folder of this computer
    return wheel.name.split("-")[1]


def gather_licences(top: Path, packages: Path) -> None:
    """List every part with its terms. A wheel holds its own licence texts, and conda's are copied from its cache."""
    folder, lines = top / "licences", []
    folder.mkdir()
    shutil.copy(ROOT / "docs/credits.md", folder / "data.txt")
    for path in sorted(top.glob("python/conda-meta/*.json")):
        part = json.loads(path.read_text(encoding="utf-8"))
        if (texts := Path(part["extracted_package_dir"], "info/licenses")).is_dir():
            shutil.copytree(texts, folder / part["name"])
        where = f"licences/{part['name']}" if texts.is_dir() else "its package has no licence text"
        lines.append(f"{part['name']} {part['version']}: {part['license']} ({where})")
    for wheel in sorted(distributions(path=[str(packages)]), key=lambda each: each.name.lower()):
        about = wheel.metadata
        classed = [each.split(" :: ")[-1] for each in about.get_all("Classifier", []) if each.startswith("License")]
        terms = about.get("License-Expression") or ", ".join(classed) or about.get("License") or "not stated"
        found = [each for each in wheel.files or () if any(map(str(each).upper().count, ("LICEN", "COPYING")))]
        found.sort(key=lambda each: ".dist-info" not in str(each))
        where = f"python/Lib/site-packages/{found[0]}" if found else "its package has no licence text"
        if not found and terms == "Apache-2.0":  # which asks that its text be handed on
            where = "the same text as in licences/openssl"
        lines.append(f"{wheel.name} {wheel.version}: {terms.splitlines()[0]} ({where})")
    (folder / "software.txt").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\r\n")


def remove(folder: Path, *patterns: str) -> None:
    for pattern in patterns:
        for path in list(folder.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink()


def require_fit_for_windows(names: list[str]) -> None:
    if len(longest := max(names, key=len)) > LONGEST_PATH:
        sys.exit(f"{longest} is too long a path for Windows.")
    if len({name.lower() for name in names}) < len(names):
        sys.exit("Two paths differ only in case, which Windows cannot tell apart.")


def build(out: Path) -> Path:
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        top = scratch / "marmam"
        packages = top / "python/Lib/site-packages"
        conda_install(top / "python", "--platform", "win-64", f"python={PYTHON_VERSION}")
        version = install_wheels(packages, scratch)
        gather_licences(top, packages)
        remove(top / "python", *UNUSED)
        remove(packages, *UNUSED_IN_PACKAGES)
        for name in ("marmam.cmd", "README.txt"):
            (top / name).write_text((HERE / name).read_text(encoding="utf-8"), encoding="utf-8", newline="\r\n")
        paths = list(top.rglob("*"))
        require_fit_for_windows([str(each.relative_to(top)) for each in paths])
        # Extract All makes a folder of the zip's name, so the zip needs none of its own.
        made = Path(shutil.make_archive(str(out / f"marmam-{version}-windows"), "zip", top))
        sizes = [each.stat().st_size for each in paths if each.is_file()]
    print(f"{made}: {made.stat().st_size / 1e6:.0f} MB; {sum(sizes) / 1e6:.0f} MB in {len(sizes):,} files, unpacked.")
    return made


if __name__ == "__main__":
    if not shutil.which("micromamba"):
        sys.exit("This needs micromamba on PATH.")
    build(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist")
