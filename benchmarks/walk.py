"""A seeded random walk through the dashboard in Chromium. After each step, the page must equal a fresh visit to its address.

python -m benchmarks.walk STEPS [SEED] [CHECKOUT]      CHECKOUT is another copy of marmam to walk through
"""

import difflib
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import BrowserContext, Locator, Page
from playwright.sync_api import Error as BrowserError

from benchmarks.browser import chromium
from benchmarks.server import ROOT, RestartableServer

# Runs of moves, and how often each is drawn. A stale control shows only some pages after it was changed, and a dead
# page only when it is next used, so single moves at random would seldom meet either.
RUNS = {
    ("control", "page", "page"): 6,
    ("stock", "page", "page"): 3,
    ("control", "control"): 7,
    ("page", "back"): 2,
    ("back", "back", "forward"): 2,
    ("language",): 2,
    ("reload", "control"): 1,
    ("reload", "restart", "control"): 1,
    ("restart", "control"): 1,
}
PATIENCE_SECONDS = 20
TABLES = {
    "catches": "year,landed_catch\n" + "".join(f"{year},{20 + year % 7}\n" for year in range(1995, 2020)),
    "surveys": "year,estimate,cv\n2000,5000,0.2\n2010,5600,0.16\n2018,5200,0.15\n",
}
CONTROLS = {
    "slider": "input[type=range], [role=slider]",
    "number": "[class*=st-key-number-] input, .marmam-form.live input",
    "text": "[data-testid=stElementContainer]:not([class*=st-key-number-]) > [data-testid=stTextInput] input",
    "list": "[data-testid=stSelectbox] [role=combobox], [data-testid=stMultiSelect] [role=combobox]",
    "switch": "[data-testid=stCheckbox] label, [data-testid=stRadio] label:has(input:not(:checked))",
    "segment": "[data-testid=stButtonGroup] button[aria-checked=false]",
    "button": "[data-testid=stElementContainer]:not([class*=st-key-download-]) > [data-testid=stButton] button:enabled",
    "file": "[data-testid=stFileUploaderDropzone]",
}
# All that the page says, holds and draws, except the one-time notices about the last thing done.
SHOWN = """() => {
  const app = document.querySelector("[data-testid=stApp]"), main = document.querySelector("[data-testid=stMain]");
  const isBusy = app?.dataset.testScriptState !== "notRunning" || app.dataset.testConnectionState !== "CONNECTED";
  if (isBusy || !window.marmam?.frame?.data || marmam.waiting.size || !main.querySelector(".marmam-footer") || main.querySelector("[data-testid=stSkeleton], [role=progressbar]")) return null;
  const parts = [...main.querySelectorAll("[data-testid=stElementContainer]")].filter(
    (part) => part.checkVisibility() && !part.closest(".st-key-notices, .st-key-result:not(:has(.marmam-answer))"));
  const control = (node) => node.getAttribute("aria-checked") ?? (/checkbox|radio/.test(node.type) ? node.checked : node.value);
  const mark = (node) => node.getAttribute("points") ?? node.textContent;
  return [document.title, ...parts.map((part) => [
    part.querySelector("svg text") ? [...part.querySelectorAll("text, polyline")].map(mark).sort() : part.innerText,
    ...[...part.querySelectorAll("input:not([type=file]), textarea, [aria-checked]")].map(control),
    ...[...part.querySelectorAll("button")].map((button) => (button.disabled ? "off" : "")),
  ].join(" ").replace(/\\s+/g, " ").trim()).filter(Boolean)];
}"""


class Step(NamedTuple):
    move: str
    description: str
    address: str
    # By kind: "page" (it differs from a fresh visit), "history" (Back or Forward went elsewhere), "ignored", "stuck".
    faults: dict[str, str]


class Walk:
    def __init__(self, context: BrowserContext, server: RestartableServer, seed: int) -> None:
        self.context, self.server, self.random = context, server, random.Random(seed)
        self.tab = self._open(server.address)
        at_rest(self.tab)
        self.trail, self.place = [self.tab.url], 0

    def steps(self, count: int) -> Iterator[Step]:
        """Every run of moves comes once, in random order, before any is drawn by its weight."""
        runs = self.random.sample(list(RUNS), len(RUNS)) + self.random.choices(list(RUNS), list(RUNS.values()), k=count)
        for move in [move for run in runs for move in run][:count]:
            try:
                yield self._step(move)
            except (BrowserError, TimeoutError) as error:
                yield Step(move, "", self.tab.url, {"stuck": str(error)[:300]})
                self._recover()

    def _step(self, move: str) -> Step:
        if (move, self.place) == ("forward", len(self.trail) - 1):
            move = "back"
        if (move, self.place) == ("back", 0):
            move = "page"
        before, faults = self.tab.url, {}
        description = getattr(self, f"_{move}")()
        at_rest(self.tab)
        address = self.tab.url
        if move in ("back", "forward", "reload", "restart"):
            self.place += {"back": -1, "forward": 1}.get(move, 0)
            if address != self.trail[self.place]:
                faults["history"] = f"expected {self.trail[self.place]}"
        elif address != before:
            self.trail[self.place + 1 :] = [address]
            self.place += 1
        elif not description.startswith(("button", "nothing")) and not self.tab.get_by_test_id("stToast").count():
            faults["ignored"] = "the address did not change"
        if difference := self._difference():
            faults["page"] = difference
        if faults:
            self._recover()
        return Step(move, description, address, faults)

    def _difference(self) -> str:
        with self._open(self.tab.url) as fresh:
            at_rest(fresh)
            deadline = time.monotonic() + 5  # charts are drawn a moment after the rest
            while (travelled := at_rest(self.tab, 0)) != (visited := at_rest(fresh, 0)) and time.monotonic() < deadline:
                fresh.wait_for_timeout(200)
            lines = difflib.unified_diff([fresh.url, *visited], [self.tab.url, *travelled], "fresh", "travelled", n=0)
            return "\n".join(line[:300].rstrip() for line in list(lines)[2:])

    def _recover(self) -> None:
        """In a new tab, so that one fault is counted once."""
        address = self.tab.url
        self.tab.close()
        self.tab = self._open(address)
        at_rest(self.tab)
        self.trail, self.place = [self.tab.url], 0

    def _open(self, address: str) -> Page:
        tab = self.context.new_page()
        tab.set_default_timeout(1000 * PATIENCE_SECONDS)
        tab.on("dialog", lambda dialog: dialog.accept())
        tab.goto(address)
        return tab

    def _any(self, found: Locator) -> Locator:
        return found.nth(self.random.randrange(found.count()))

    def _page(self) -> str:
        links = self.tab.locator("[data-testid=stSidebarNavLink]:not([aria-current=page])")
        # The advice pages share the most controls, so they are visited the most.
        advice = self.tab.locator(", ".join(f"[href$='/{name}']" for name in ("harvest", "risk", "pbr", "compare")))
        favoured = links.and_(advice)
        link = self._any(favoured if self.random.random() < 0.55 and favoured.count() else links)
        name = link.inner_text().split("\n")[-1]
        link.click()
        return name

    def _stock(self) -> str:
        offers = self.tab.locator("[class*=st-key-offer-] button")
        picker = self.tab.get_by_role("combobox", name="Stock")
        if offers.count():
            self._any(offers).click()
            return "offered stock"
        return self._pick(picker.first) if picker.count() else self._control()

    def _language(self) -> str:
        self.tab.locator(CONTROLS["segment"]).first.click()
        return "language"

    def _back(self) -> str:
        self.tab.evaluate("history.back()")
        return ""

    def _forward(self) -> str:
        self.tab.evaluate("history.forward()")
        return ""

    def _reload(self) -> str:
        self.tab.reload()
        return ""

    def _restart(self) -> str:
        self.server.restart()
        return ""

    def _control(self) -> str:
        main = self.tab.get_by_test_id("stMain")
        found = {kind: main.locator(selector).filter(visible=True) for kind, selector in CONTROLS.items()}
        found["segment"] = found["segment"].filter(has_not_text="English").filter(has_not_text="Français")
        if not any(stock in self.tab.url for stock in ("hudson-bay", "own-")):  # the other fits take too long
            found["button"] = found["button"].and_(main.locator(":not(.st-key-fit *)"))
        if not (kinds := [kind for kind, each in found.items() if each.count()]):
            return "nothing to change"
        control = self._any(found[kind := self.random.choice(kinds)])
        name = control.get_attribute("aria-label") or control.inner_text()
        return f"{self._change(kind, control) or kind} {name}"

    def _change(self, kind: str, control: Locator) -> str | None:
        if kind == "slider":
            is_lowest = control.evaluate("node => node.value === node.min")
            is_highest = control.evaluate("node => node.value === node.max")
            control.press("ArrowRight" if is_lowest or (not is_highest and self.random.random() < 0.5) else "ArrowLeft")
        elif kind == "number":
            now = float(control.input_value().replace(",", ".") or 100)
            control.fill(f"{now + self.random.randint(1, 9) if now >= 2 or not now else now * 1.1:.8g}")
            control.press("Enter")
        elif kind == "text":
            control.fill(f"Name {self.random.randrange(10**6)}")
            control.blur()
        elif kind == "list":
            return self._pick(control)
        elif kind == "file":
            name, content = f"{self.random.randrange(10**6)}.csv", self._table(control).encode()
            control.locator("input").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
            self.tab.wait_for_timeout(500)
        else:
            control.click()
        return None

    def _table(self, control: Locator) -> str:
        is_for_surveys = control.evaluate("node => !!node.closest('[class*=surveys]')")
        return TABLES["surveys" if is_for_surveys else "catches"] + "\n" * self.random.randrange(1000)

    def _pick(self, box: Locator) -> str:
        box.scroll_into_view_if_needed()
        self.tab.wait_for_timeout(300)  # a list closes when the page scrolls
        box.click()
        self.tab.get_by_role("option").first.wait_for()
        others = self.tab.locator("[role=option]:not([aria-selected=true])")
        name = "nothing to choose"
        if others.count():
            option = self._any(others)
            name = f"choose {option.inner_text()}"
            option.click()
        self.tab.keyboard.press("Escape")
        return name


def at_rest(tab: Page, quiet_ms: int = 500) -> list[str]:
    """What the page shows once it has stopped changing."""
    deadline, earlier = time.monotonic() + 6 * PATIENCE_SECONDS, None
    while time.monotonic() < deadline:
        now: list[str] | None = tab.evaluate(SHOWN)
        if now and (not quiet_ms or (now, tab.url) == earlier):
            return now
        earlier = now, tab.url
        tab.wait_for_timeout(quiet_ms if now else 50)
    states = tab.evaluate("({...document.querySelector('[data-testid=stApp]')?.dataset})")
    raise TimeoutError(f"The page did not come to rest: {states}")


def main(count: int, seed: int, checkout: Path) -> None:
    moves, faults = Counter[str](), Counter[str]()
    with chromium() as browser, RestartableServer(cwd=checkout, PYTHONPATH=str(checkout)) as server:
        context = browser.new_context(viewport={"width": 1400, "height": 1000}, locale="en-CA")
        for number, step in enumerate(Walk(context, server, seed).steps(count), 1):
            moves[step.move] += 1
            faults.update(list(step.faults))
            print(number, step.move, step.description, step.address.split("/", 3)[3], flush=True)
            for kind, detail in step.faults.items():
                print(f"FAULT ({kind}): {detail}", flush=True)
    print(f"Moves: {dict(moves)}\nFaults: {dict(faults) or 0}")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0, Path(sys.argv[3]) if sys.argv[3:] else ROOT)
