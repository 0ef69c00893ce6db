"""Use the Windows download under Wine, as a board would. `.ci/windows` runs this, with Wine's folder and the zip."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, expect
from pypdf import PdfReader

import marmam_core
from benchmarks.browser import chromium, new_tab
from tests.browser.actions import add_survey, answer, box, press

NARWHAL = "northern-hudson-bay-narwhal"
PATIENCE_SECONDS = 300
ENVIRONMENT = {
    "PATH": "/usr/sbin:/usr/bin",
    "HOME": "/root",
    "LANG": "C.UTF-8",
    "XDG_RUNTIME_DIR": "/tmp",
    "WINEDEBUG": "-all",
    # No Mono and no Gecko; and the zip's own C++ runtime, not Wine's.
    "WINEDLLOVERRIDES": "mscoree,mshtml=;ucrtbase,msvcp140,vcruntime140,vcruntime140_1=n,b",
    # Python's `webbrowser` starts this in place of a browser.
    "BROWSER": "C:/browser.cmd",
}


class Windows:
    """A new Windows under Wine, with the zip extracted in a folder whose name has spaces and accents."""

    def __init__(self, root: Path, prefix: Path, download: Path) -> None:
        self.root, self.prefix, self.drive = root, prefix, prefix / "drive_c"
        self.folder = self.drive / "Conseil de l'été" / "marmam (à jour)"
        self.boot()
        (self.drive / "browser.cmd").write_text("@echo %* > C:\\opened.txt\n", newline="\r\n")
        shutil.unpack_archive(download, self.folder)

    def boot(self) -> None:
        """Start Wine's own services first, or they would hold on to the first command's output."""
        self.start("wineserver", "--persistent").wait()
        self.start("wineboot").wait()

    def switch_off(self) -> None:
        self.start("wineserver", "--kill").wait()
        self.start("wineserver", "--wait").wait()

    def start(self, *command: str, log: str = "wine") -> subprocess.Popen[bytes]:
        here = self.folder if self.folder.exists() else self.prefix
        inside = [f"/{each.relative_to(self.root)}" for each in (here, self.prefix)]
        with (self.prefix / f"{log}.out").open("wb") as out, (self.prefix / f"{log}.err").open("wb") as errors:
            command = ("chroot", str(self.root), "env", "--chdir", inside[0], f"WINEPREFIX={inside[1]}", *command)
            return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=errors, env=ENVIRONMENT)

    def said(self, log: str, stream: str = "out") -> str:
        return (self.prefix / f"{log}.{stream}").read_text(encoding="utf-8", errors="replace")

    def marmam(self, *arguments: str, status: int = 0) -> str:
        """Run a command, and return its output, or its message if it is to be refused."""
        ended = self.start("wine", "cmd", "/c", "marmam.cmd", *arguments, log="command").wait(PATIENCE_SECONDS)
        require(ended == status, f"marmam {arguments} ended with {ended}: {self.said('command', 'err')}")
        return self.said("command", "err" if status else "out")

    @contextmanager
    def serving(self, *arguments: str) -> Iterator[str]:
        """Yield the address that marmam opens in a browser. With no arguments, this is a double click."""
        (opened := self.drive / "opened.txt").unlink(missing_ok=True)
        server = self.start("wine", "cmd", "/c", "marmam.cmd", *arguments, log="server")
        deadline = time.monotonic() + PATIENCE_SECONDS
        try:
            while not (opened.exists() and (found := re.search(r"http://[^\s\"]+", opened.read_text()))):
                require(server.poll() is None and time.monotonic() < deadline, "no browser was opened")
                time.sleep(0.2)
            yield found[0]
            require("Traceback" not in self.said("server", "err"), "the server printed a traceback")
        except BaseException:
            print(self.said("server"), self.said("server", "err"))
            raise
        finally:
            self.switch_off()
            self.boot()


def require(condition: object, problem: str) -> None:
    if not condition:
        sys.exit(f"Windows check failed: {problem}")


@contextmanager
def step(name: str) -> Iterator[None]:
    start = time.monotonic()
    yield
    print(f"{name}: {time.monotonic() - start:.0f} s", flush=True)


def pdf_text(path: Path) -> str:
    return "".join(page.extract_text() for page in PdfReader(path).pages)


def check_commands(windows: Windows) -> None:
    on_linux = marmam_core.load_assessment(NARWHAL).limit.talc
    with step("Look up a limit"):
        found = json.loads(windows.marmam("talc", NARWHAL, "--json"))["talc"]
        require(abs(found / on_linux - 1) < 1e-9, f"the TALC is {found}, and {on_linux} on Linux")
    with step("Fit, and save"):
        require(json.loads(windows.marmam("fit", NARWHAL, "--out", "mon été.marmam", "--json"))["reliable"], "no fit")
        refitted = marmam_core.open_assessment(windows.folder / "mon été.marmam").limit.talc
        require(abs(refitted / on_linux - 1) < 0.03, f"a fresh fit gives {refitted}, and the shipped one {on_linux}")
    with step("Make a PDF in French"):
        windows.marmam("report", "mon été.marmam", "--language", "fr", "--out", "note d'été.pdf")
        require("La décision du conseil" in pdf_text(windows.folder / "note d'été.pdf"), "the PDF is not in French")
    with step("Redirect output"):
        require("✓" in windows.marmam("trust", NARWHAL), "redirected output has lost its symbols")


def check_dashboard(windows: Windows, page: Page) -> None:
    with step("Double click, refit in a worker, download a PDF"), windows.serving() as address:
        with step("  First page"):
            page.goto(address)
            expect(page.locator(".marmam-card")).to_have_count(len(marmam_core.stock_ids()))
        page.goto(f"{address}/refit?stock={NARWHAL}")
        add_survey(page, 2024, 9000, 0.2)
        press(page, "Save")
        with step("  Refit"):
            page.get_by_role("button", name="Refit").click()
            expect(answer(page)).to_contain_text("the new survey took off")
        told, link = answer(page).inner_text(), page.url
        page.goto(link.replace("/refit", "/advice"))
        with page.expect_download() as download:
            page.get_by_role("button", name="Briefing (PDF)").click()
        require("The board's decision" in pdf_text(download.value.path()).replace("’", "'"), "the briefing is wrong")
        refusal = windows.marmam("serve", "--port", address.rpartition(":")[2], status=2)
        require("already in use" in refusal, f"a busy port gave: {refusal}")

    # As a newer zip would, the program moves to another folder.
    windows.folder = windows.folder.rename(windows.folder.with_name("marmam, année suivante"))
    require(not list(windows.folder.rglob("records.sqlite")), "records are kept inside the program's folder")
    with step("Restart from another folder, and find the refit"), windows.serving():
        page.goto(link)
        expect(answer(page)).to_have_text(told)
        page.get_by_role("tab", name="Surveys").click()
        expect(box(page, "2024, CV")).to_have_value("0.2")
    with step("Publish the refit as the board's, twice"):
        windows.marmam("records", "board", re.findall(r"rev=(\w+)", link)[0])
        for _time in range(2):
            made = json.loads(windows.marmam("publish", "--out", "site d'été", "--json"))
        require(made["boards_records"] == [NARWHAL], "the site is not of the board's record")
    with step("Share, and keep the port"), windows.serving("serve", "--share", "--port", "8600") as address:
        page.goto(address)
        expect(page.locator(".marmam-card").first).to_be_visible()
        refusal = windows.marmam("serve", "--port", "8600", status=2)
        require("already in use" in refusal, f"the room's port gave: {refusal}")


def main(root: Path, download: Path) -> None:
    expect.set_options(timeout=1000 * PATIENCE_SECONDS)
    with tempfile.TemporaryDirectory(dir=root / "root") as prefix, chromium() as browser:
        with step("Start Wine, and extract the zip"):
            windows = Windows(root, Path(prefix), download)
        try:
            check_commands(windows)
            (page := new_tab(browser)).set_default_timeout(1000 * PATIENCE_SECONDS)
            check_dashboard(windows, page)
        finally:
            windows.switch_off()
    print(f"{download.name} works under Wine.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
