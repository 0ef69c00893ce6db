"""A secretary's seeded walk over a slow link. It types at a person's speed, double-clicks, and never waits for the page.

It keeps its own account of what it typed and saved. The page, the store and a downloaded file must all equal that.

python -m benchmarks.slow_walk STEPS [SEED]
"""

import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field

from playwright.sync_api import BrowserContext, Locator, expect

from benchmarks.browser import chromium
from benchmarks.link import Link
from benchmarks.server import RestartableServer
from benchmarks.walk import at_rest
from marmam_core.records import archive
from marmam_core.records.record import Record, rows_in
from marmam_core.records.store import Store

YEARS, INPUTS = range(2019, 2027), "refit"
KEY_MS, PATIENCE_MS = (40, 180), 90_000
# Every name is matched in both languages, since the page's may be about to change.
SAVE, UNDO = re.compile("^(Save|Enregistrer)$"), re.compile("Undo my edits|Annuler mes")
MOVES = {
    "catch": 10,
    "add_community": 2,
    "rename": 2,
    "remove_community": 2,
    "survey": 3,
    "prior": 2,
    "save": 7,
    "undo": 2,
    "leave": 2,
    "pin": 2,
    "download": 1,
    "language": 1,
    "reload": 1,
    "cut": 1,
    "restart": 1,
}


@dataclass
class Account:
    """What each form holds. The catches are a row for each community: its name, then its years."""

    catches: list[list[str]] = field(default_factory=list)
    surveys: dict[int, float] = field(default_factory=dict)
    settings: float | None = None


class SlowWalk:
    def __init__(self, context: BrowserContext, server: RestartableServer, link: Link, seed: int) -> None:
        self.server, self.link, self.random = server, link, random.Random(seed)
        self.typed, self.saved, self.pinned = Account(), Account(), list[float]()
        self.tab = context.new_page()
        self.tab.set_default_timeout(PATIENCE_MS)
        self.tab.on("dialog", lambda dialog: dialog.accept())
        self.tab.goto(f"{link.address}/{INPUTS}")
        self.tab.locator(".marmam-form").first.wait_for()

    def type_the_table(self, communities: int = 4) -> None:
        for _ in range(communities):
            self._type_a_community()
        self._save("catches")

    def steps(self, count: int) -> Iterator[str]:
        """Every move comes once, in random order, before any is drawn by its weight."""
        moves = self.random.sample(list(MOVES), len(MOVES)) + self.random.choices(
            list(MOVES), list(MOVES.values()), k=count
        )
        for move in moves[:count]:
            getattr(self, f"_{move}")()
            yield move

    def faults(self) -> list[str]:
        """Save what is left, and return how the page, a downloaded file and the store differ from the account."""
        self._form("catches").wait_for()
        file = self._downloaded()
        at_rest(self.tab, 1000)
        revision = re.findall("rev=(\\w+)", self.tab.url)[0]
        stored = Store(self.server.home / "records.sqlite", 10**9).require_record(revision)
        rows = self._form("catches").locator("tbody").first.locator("tr").all()[1:]
        shown = [[box.input_value() for box in row.locator("input").all()] for row in rows]
        found = [] if shown == self.saved.catches else [f"page: {shown}, not {self.saved.catches}"]
        return found + self._differences("file", file) + self._differences("store", stored)

    def _differences(self, place: str, record: Record) -> list[str]:
        edits = record.fittings[""].edits if record.fittings else {}
        surveys = {row["year"]: row["cv"] for row in rows_in(edits.get("surveys"))}
        bound = edits.get("rmax-log_uniform-1") if edits.get("rmax-family") == "log_uniform" else None
        held = {
            "catches": record.by_community.get("", {}),
            "surveys": {year: surveys.get(year) for year in self.saved.surveys},
            "prior": bound,
            "options": [each.catches[0] for each in record.pinned],
        }
        wanted = {
            "catches": {
                year: {row[0]: float(row[at]) for row in self.saved.catches} for at, year in enumerate(YEARS, 1)
            },
            "surveys": self.saved.surveys,
            "prior": self.saved.settings,
            "options": self.pinned,
        }
        return [f"{place}, {name}: {held[name]}, not {each}" for name, each in wanted.items() if held[name] != each]

    # How a person does things

    def _form(self, name: str) -> Locator:
        at = ["catches", "surveys", "settings"].index(name)
        if (tab := self.tab.get_by_role("tab").nth(at)).get_attribute("aria-selected") != "true":
            tab.click()
        return self.tab.get_by_role("tabpanel").filter(visible=True).locator(".marmam-form").first

    def _type(self, text: object, box: Locator | None = None) -> None:
        if box:
            box.click()
            self.tab.keyboard.press("ControlOrMeta+A")
        for letter in str(text):
            self.tab.keyboard.type(letter)
            self.tab.wait_for_timeout(self.random.uniform(*KEY_MS))

    def _click(self, button: Locator) -> None:
        button.dblclick() if self.random.random() < 0.5 else button.click()

    def _decimal(self, value: float) -> str:
        return f"{value:g}".replace(".", "," if self.tab.locator("html").get_attribute("lang") == "fr" else ".")

    def _community(self) -> tuple[int, Locator]:
        at = self.random.randrange(len(self.typed.catches))
        name = self.typed.catches[at][0]
        return at, self._form("catches").locator("tr:not(.removed)").filter(has=self.tab.get_by_label(f"{name}, 2019"))

    def _new_name(self) -> str:
        return f"Camp {self.random.randrange(10**5, 10**6)}"

    def _unsaved(self) -> list[str]:
        return [name for name, each in vars(self.typed).items() if each != getattr(self.saved, name)]

    def _go(self, page: str) -> None:
        self._click(self.tab.locator(f"[data-testid=stSidebar] a[href$='/{page}']"))
        self._answer_the_dialog(is_saving=self.random.random() < 0.5)
        self.tab.wait_for_url(f"**/{page}?*")
        if page != INPUTS:
            # No dialog comes if the forms had not yet been drawn, so it is the bar that must name whatever is unsaved.
            expect(self.tab.locator(".marmam-unsaved p")).to_have_count(len(self._unsaved()), timeout=PATIENCE_MS)

    def _answer_the_dialog(self, is_saving: bool) -> None:
        if (dialog := self.tab.locator("dialog[open]")).count():
            dialog.locator(f"button[value={'save' if is_saving else 'go'}]").click()
            self.saved = deepcopy(self.typed) if is_saving else self.saved

    def _downloaded(self) -> Record:
        with self.tab.expect_download() as download:
            self._click(self.tab.locator(".st-key-download-record button"))
            self._answer_the_dialog(is_saving=True)
        return archive.from_bytes(download.value.path().read_bytes(), "x").record

    def _wait_until_saved(self) -> None:
        self.tab.wait_for_function("!marmam.waiting.size")
        at_rest(self.tab)

    def _type_a_community(self) -> None:
        self._click(self._form("catches").get_by_role("button", name=re.compile("Add a comm|Ajouter une coll")))
        self.typed.catches.append(row := [self._new_name(), *(str(self.random.randint(20, 35)) for _ in YEARS)])
        for cell in row:
            self._type(cell)
            self.tab.keyboard.press("Tab")

    # The moves

    def _catch(self) -> None:
        (at, row), column = self._community(), self.random.randint(1, len(YEARS))
        self.typed.catches[at][column] = catch = str(self.random.randint(20, 35))
        self._type(catch, row.locator("input").nth(column))

    def _add_community(self) -> None:
        self._type_a_community() if len(self.typed.catches) < 5 else self._catch()

    def _rename(self) -> None:
        at, row = self._community()
        self.typed.catches[at][0] = self._new_name()
        self._type(self.typed.catches[at][0], row.locator("input").first)

    def _remove_community(self) -> None:
        if len(self.typed.catches) > 3:
            at, row = self._community()
            row.get_by_role("button").dblclick()
            del self.typed.catches[at]

    def _survey(self) -> None:
        year, cv = self.random.choice([1982, 2000, 2011, 2018]), self.random.randint(600, 900) / 1000
        self._type(self._decimal(cv), self._form("surveys").get_by_label(f"{year}, CV"))
        self.typed.surveys[year] = cv

    def _prior(self) -> None:
        prior = self._form("settings").get_by_role("group", name="(Rmax)")
        prior.get_by_role("combobox").select_option("log_uniform")
        self.typed.settings = self.random.randint(500, 900) / 10_000
        for at, bound in enumerate((0.01, self.typed.settings)):
            self._type(self._decimal(bound), prior.get_by_role("textbox").nth(at))

    def _save(self, name: str = "") -> None:
        name = name or self.random.choice(self._unsaved() or ["catches"])
        self._click(self._form(name).get_by_role("button", name=SAVE))
        setattr(self.saved, name, deepcopy(getattr(self.typed, name)))

    def _undo(self) -> None:
        for name in self._unsaved()[:1]:
            self._click(self._form(name).get_by_role("button", name=UNDO))
            setattr(self.typed, name, deepcopy(getattr(self.saved, name)))

    def _leave(self) -> None:
        self._go("pbr")
        self._go(INPUTS)

    def _pin(self) -> None:
        if len(self.pinned) == 3:
            self._go("compare")
            options = self.tab.locator(".marmam-form").first
            options.locator("tbody button").first.dblclick()
            self._click(options.get_by_role("button", name=SAVE))
            del self.pinned[0]
        else:
            self._go("harvest")
            self.tab.locator(".marmam-live-slider input").click()
            self.pinned.append(self.random.choice(sorted(set(range(100, 200)) - set(self.pinned))))
            self._type(self.pinned[-1], self.tab.locator(".st-key-catch .marmam-form input"))
            self._click(self.tab.locator(".st-key-pin button"))
        self._go(INPUTS)

    def _download(self) -> None:
        if found := self._differences("file", self._downloaded()):
            raise AssertionError(found)

    def _language(self) -> None:
        other = "en" if self.tab.locator("html").get_attribute("lang") == "fr" else "fr"
        self.tab.get_by_role("radio", name={"en": "English", "fr": "Français"}[other]).click()
        self._catch()
        expect(self.tab.locator("html")).to_have_attribute("lang", other, timeout=PATIENCE_MS)

    def _reload(self) -> None:
        self._wait_until_saved()  # the browser asks before it leaves a save that is under way
        self.tab.reload()
        self.tab.locator("html[data-marmam-run]").wait_for(state="attached")

    def _cut(self) -> None:
        self._catch()
        self._save("catches")
        self.link.cut()
        self.tab.wait_for_timeout(self.random.uniform(500, 3000))
        self.link.is_up = True
        self._wait_until_saved()

    def _restart(self) -> None:
        self._catch()
        self._save("catches")
        self.server.restart()
        self._wait_until_saved()


def main(count: int, seed: int) -> None:
    with chromium() as browser, RestartableServer() as server, Link(server.address, seed) as link:
        walk = SlowWalk(
            browser.new_context(viewport={"width": 1400, "height": 1000}, locale="en-CA"), server, link, seed
        )
        walk.type_the_table()
        moves = Counter[str]()
        for number, move in enumerate(walk.steps(count), 1):
            moves[move] += 1
            print(number, move, flush=True)
        faults = walk.faults()
    print(f"Moves: {dict(moves)}\nFaults: {faults or 0}")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0)
