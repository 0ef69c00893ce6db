"""Build the wheel, install it outside the checkout, and use it as a board would.

The scratch environment borrows this one's packages, so that nothing is downloaded again. That would hide a
missing dependency, so the wheel's imports are also checked against what it declares.
"""

import ast
import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from email import message_from_bytes
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader

from benchmarks.server import ROOT, chromium_path, running_server, shared_server

PACKAGES = ("marmam_core", "marmam_ui")
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
NARWHAL = "northern-hudson-bay-narwhal"


def run(*command: str | Path, cwd: Path) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def require(condition: object, problem: str) -> None:
    if not condition:
        sys.exit(f"Wheel check failed: {problem}")


def imported_names(source: bytes) -> set[str]:
    names = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names.add(node.module)
    return {name.partition(".")[0] for name in names}


def check_dependencies(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        files = archive.namelist()
        metadata = message_from_bytes(archive.read(next(name for name in files if name.endswith("/METADATA"))))
        imported = {name for file in files if file.endswith(".py") for name in imported_names(archive.read(file))}
    declared = {canonicalize_name(Requirement(line).name) for line in metadata.get_all("Requires-Dist", [])}
    providers = packages_distributions()
    missing = [
        name
        for name in sorted(imported - sys.stdlib_module_names - set(PACKAGES))
        if declared.isdisjoint(map(canonicalize_name, providers.get(name, [])))
    ]
    require(not missing, f"imported, but not among the dependencies in pyproject.toml: {', '.join(missing)}")


def install(wheel: Path, environment: Path) -> None:
    run(sys.executable, "-m", "venv", "--without-pip", environment, cwd=wheel.parent)
    python = environment / "bin" / "python"
    run(*PIP, "--python", python, "install", "--no-deps", "--no-index", wheel, cwd=wheel.parent)
    packages = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))", cwd=wheel.parent)
    # Python does not follow the .pth files of a folder added in this way, so the editable checkout stays hidden.
    (Path(packages) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))


def check_commands(environment: Path, folder: Path) -> None:
    places = (
        "import marmam_core as c, marmam_ui as u; print(c.__file__, u.__file__, c.catalogue.data_folder(), sep='\\n')"
    )
    for place in run(environment / "bin" / "python", "-c", places, cwd=folder).splitlines():
        require(Path(place).is_relative_to(environment), f"{place} is not from the installed package")

    def marmam(*arguments: str) -> dict:
        return json.loads(run(environment / "bin" / "marmam", *arguments, "--json", cwd=folder))

    require(abs(marmam("talc", NARWHAL)["talc"] / 151 - 1) < 0.03, "the narwhal's TALC is not the published 151")
    require(marmam("fit", NARWHAL, "--out", "own.marmam")["reliable"], "a fresh fit failed its checks")
    shipped = sorted(path.parent.name for path in ROOT.glob("data/*/stock.toml"))
    for stock in ("own.marmam", *shipped):
        marmam("report", stock, "--language", "fr", "--out", "briefing.pdf")
        check_briefing(folder / "briefing.pdf", stock)
    require(marmam("report", NARWHAL, "--out", "submission.docx")["bytes"] > 0, "the submission is empty")


def check_briefing(path: Path, name: str) -> None:
    pages = PdfReader(path).pages
    require(2 <= len(pages) <= 5, f"the briefing of {name} has {len(pages)} pages")
    require(
        "La décision du conseil" in "".join(page.extract_text() for page in pages),
        f"the briefing of {name} is not in French",
    )


def check_dashboard(environment: Path, folder: Path) -> None:
    serve = (str(environment / "bin" / "marmam"), "serve", "--port")
    requested: list[str] = []
    expect.set_options(timeout=90_000)
    with running_server(serve, folder) as (address, _process), sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium_path()).new_page()
        page.on("request", lambda sent: requested.append(sent.url))
        # A direct link comes first, because a cold server treats it differently.
        page.goto(f"{address}/harvest?stock={NARWHAL}&catch=120&lang=fr")
        expect(page.get_by_text("120 prises débarquées").first).to_be_visible()
        with page.expect_download(timeout=90_000) as download:
            page.get_by_role("button", name="(PDF)").click()
        check_briefing(download.value.path(), "the harvest page")
        page.goto(f"{address}/?lang=en")
        expect(page.locator(".marmam-map li")).to_have_count(len(list(ROOT.glob("data/*/stock.toml"))))
        expect(page.get_by_test_id("stException")).to_have_count(0)
        # Streamlit shows this button, and reports usage, unless it has found the bundled settings.
        expect(page.get_by_test_id("stAppDeployButton")).to_have_count(0)
    elsewhere = [url for url in requested if not url.startswith((address, "blob:", "data:"))]
    require(not elsewhere, f"the dashboard asked another host for {elsewhere}")


def check_sharing(environment: Path, folder: Path) -> None:
    serve = (str(environment / "bin" / "marmam"), "serve", "--port")
    with shared_server(serve, folder) as (address, code), sync_playwright() as playwright:
        client = playwright.request.new_context(base_url=address)
        statuses = [client.get(path).status for path in ("/", f"/?join={code}")]
    require(statuses == [403, 200], f"a shared dashboard answered {statuses}, without its code and then with it")


def main() -> None:
    for name in ("PYTHONPATH", "MARMAM_DATA"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        run(*PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT, cwd=folder)
        (wheel,) = folder.glob("marmam-*.whl")
        check_dependencies(wheel)
        install(wheel, folder / "venv")
        check_commands(folder / "venv", folder)
        check_dashboard(folder / "venv", folder)
        check_sharing(folder / "venv", folder)
        print(f"{wheel.name} works outside the checkout.")


if __name__ == "__main__":
    main()
