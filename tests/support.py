"""Names and helpers that several test files share."""

import base64
import html
import io
import json
import re
import time
import uuid
import zipfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from marmam_core import (
    Prior,
    Question,
    catalogue,
    fit,
    hunt_columns,
    new_stock,
    read_catches,
    read_hunts,
    read_surveys,
    saving,
)
from marmam_core.records import home
from marmam_core.records.library import Library, empty_record, is_shipped
from marmam_core.records.record import Fitting
from marmam_core.records.store import file_id
from marmam_core.tables.source import Source

ROOT = Path(__file__).parents[1]
DECLINING = ROOT / "tests/fixtures/depleted-before-data"
MIXED = ROOT / "data/examples/mixed-hunt"
NARWHAL = "northern-hudson-bay-narwhal"
WALRUS = "hudson-bay-davis-strait-walrus"
BAFFIN = "baffin-bay-narwhal"
BELUGA = "st-lawrence-beluga"
SHARK = "atlantic-basking-shark"


def every_variant(model=None):
    infos = [catalogue.stock_info(stock_id) for stock_id in catalogue.stock_ids()]
    return [
        (info.id, variant)
        for info in infos
        if model in (None, info.model)
        for variant in [each.id for each in info.variants] or [None]
    ]


def open_page(page, state=None, **query):
    """Run a page through app.py, without a browser."""
    from streamlit.testing.v1 import AppTest

    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params.update({name: str(value) for name, value in query.items()})
    for name, value in (state or {}).items():
        app.session_state[name] = value
    if page != "stocks":
        app.switch_page(f"pages/{page}.py")
    app.run()
    assert not app.exception, app.exception[0].value
    return app


def widget(app, name):
    """The widget of this name, whatever key it has at present."""
    names = name, f"number-{name}"
    kinds = ("selectbox", "select_slider", "text_input", "toggle", "button")
    return next(each for kind in kinds for each in app.get(kind) if (each.key or "").rsplit("--", 1)[0] in names)


def address(app):
    return dict(app.session_state["tab"].choices)


def record_of(app):
    return home.store().require_record(address(app)["rev"])


def kept(record=None, fit=None, author="someone"):
    """Put a record in the store, with this fit as its own. Returns the revision's id."""
    record, files = record or empty_record(fit.stock.info), [saving.to_bytes(fit)] if fit else []
    if fit:
        record = record.with_fitting(
            fit.stock, Fitting(fit=(file := file_id(files[0])), start=None if is_shipped(record.stock_id) else file)
        )
    return Library(home.store(), author).add(record, None, files).id


def page_text(app):
    """All that the page says in paragraphs, tables and alerts."""
    parts = [html.unescape(re.sub(r"<[^>]+>", " ", element.proto.body)) for element in app.get("html")]
    alerts = [*app.error, *app.warning, *app.info, *app.success, *app.header]
    parts += [re.sub(r"\\(.)", r"\1", alert.value).replace("\u2060", "") for alert in alerts]
    return " ".join(" ".join(parts).split())


def text_table(content, encoding="utf-8"):
    """With " / " between its rows."""
    return Source("t.csv", content.replace(" / ", "\n").encode(encoding))


def question(reader, source):
    with pytest.raises(Question) as asked:
        reader(source)
    return asked.value


def answered(reader, source, label):
    [choice] = [each for each in question(reader, source).choices if str(each.label) == label]
    return reader(source, choice.answer)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def rewritten(content, change=lambda manifest: None, posterior=None):
    """A saved file with its manifest or its fit altered."""
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer := io.BytesIO(), "w") as new:
        members = {name: old.read(name) for name in old.namelist()}
        manifest = json.loads(members["manifest.json"])
        change(manifest)
        members |= {"manifest.json": json.dumps(manifest)} | ({"posterior.npz": posterior} if posterior else {})
        for name, member in members.items():
            new.writestr(name, member)
    return buffer.getvalue()


def declining(catches, start="unknown"):
    """A made-up stock at a quarter of K. `catches-full.csv` has its whole hunt; `catches.csv` begins 30 years late."""
    tables = read_catches(DECLINING / catches), read_surveys(DECLINING / "surveys.csv")
    return new_stock("Declining", "cetacean", *tables, start=start)


def released_talc(fitted):
    """As releases before format 4 worked it out, with the fitted losses. The fixtures' recorded figures check the draws."""
    limit, draws = fitted.limit, fitted.posterior
    return limit.pbr_of(np.quantile(draws["final_abundance"], 0.2)) / (1 + np.median(draws["struck_and_lost"]))


def made_up(case, **settings):
    """One of the made-up stocks of `tests/fixtures`, with a new stock's priors."""
    folder = ROOT / "tests/fixtures" / case
    tables = read_catches(folder / "catches.csv"), read_surveys(folder / "surveys.csv")
    return new_stock(f"Made-up {case}", "cetacean", *tables, **settings)


def mixed_stock(hunts=None, catches=MIXED / "catches.csv"):
    """The made-up mixed hunt, with the priors of its independent calculation."""
    hunts = read_hunts(MIXED / "shares.csv") if hunts is None else hunts
    landed = read_catches(catches, hunt_columns(catches, hunts))
    return new_stock("Mixed", "cetacean", landed, read_surveys(MIXED / "surveys.csv"), hunts=hunts).with_priors(
        carrying_capacity=Prior.of("uniform", 8000, 14_000),
        initial_abundance=Prior.of("uniform", 2000, 7000),
        rmax=Prior.of("uniform", 0.02, 0.05),
        theta=Prior.of("fixed", 2.39),
        struck_and_lost=Prior.of("fixed", 0.3),
        process_precision=Prior.of("fixed", 0.01**-2),
    )


@cache
def mixed_fit():
    return fit(mixed_stock())


def once_fitted(app):
    deadline = time.monotonic() + 120
    while "The fit has finished" not in page_text(app):
        assert time.monotonic() < deadline
        time.sleep(0.3)
        app.run()
    return home.store().require_record(address(app)["rev"])


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def without_source(text):
    """A paper's text with no word of whose record it is, which differs between a page and a command."""
    whose = r"(From|Worked out|D’après|Calculé par)[^.]*\.|(Revision of the record|Révision du dossier)[^.]*\."
    return "".join(re.sub(whose, "", " ".join(text.split())).split())


def components(app):
    """What the page hands to our own scripts."""
    return [json.loads(each.proto.json) for each in app.get("bidi_component")]


def form_on(app, name):
    """The form whose key ends so."""
    return next(each for each in components(app) if "parts" in each and each["key"].endswith(name))


def _parts(parts):
    return [found for part in parts for found in (_parts(part["parts"]) if "parts" in part else [part])]


def shown_in(app, name):
    """What a form's boxes show, by their names. A table gives its rows' cells."""
    return {
        part["name"]: [row["cells"] for row in part["rows"]] if "rows" in part else part["value"]
        for part in _parts(form_on(app, name)["parts"])
        if "name" in part
    }


def save(app, name, values=None, rows=None, action=None, choosing=()):
    """Send a form as the browser would, and return the answer. Questions are answered from `choosing`, in turn.

    `rows` has, for each table, the changed cells by row number. None removes a row, and a number past the end adds one.
    """
    form, here = form_on(app, name), app.session_state["tab"]

    def typed(cells):
        return {
            column: {"value": value if isinstance(value, bool) else str(value), "language": form["language"]}
            for column, value in (cells or {}).items()
        }

    def change(table, at, cells):
        is_new = at >= len(table["rows"])
        start = typed({column["name"]: column["value"] for column in table["columns"]}) if is_new else {}
        row = {"id": f"new-{at}" if is_new else table["rows"][at]["id"], "is_new": is_new, "start": start}
        return row | {"is_removed": cells is None, "values": typed(cells)}

    tables = {part["name"]: part for part in _parts(form["parts"]) if "rows" in part}
    message = {
        "to": form["key"],
        "action": action or (form["actions"] and not form["is_live"] and form["actions"][0][0]) or "",
        "values": typed(values),
        "rows": {name: [change(tables[name], *each) for each in own.items()] for name, own in (rows or {}).items()},
        "answers": {},
    }
    choices = list(choosing)
    while True:
        message["id"] = uuid.uuid4().hex
        app.session_state["frame"] = {"outbox": {"session": here.session, "messages": [message]}}
        assert not app.run().exception, app.exception[0].value
        answer = here.answers[message["id"]]
        if "question" not in answer or not choices:
            return answer
        message["answers"][answer["question"]["id"]] = choices.pop(0)


def enter_catches(app, landed, **how):
    """Type totals on the page “Data and refit”, and save them."""
    name = next(each["key"] for each in components(app) if re.search(r"/catches-\d+$", each.get("key", "")))
    cells = {str(year): "" if catch is None else catch for year, catch in landed.items()}
    return save(app, name, rows={"catches": {0: cells}}, **how)


def bring(app, prefix, content, name="t.csv"):
    """Upload a file to the box whose key holds `prefix`."""
    box = next(each for each in app.get("file_uploader") if prefix in each.key)
    return box.set_value((name, content if isinstance(content, bytes) else content.encode(), "text/csv")).run()


def download(app, name):
    """Press a download button, and return its file."""
    widget(app, f"download-{name}").click().run()
    return base64.b64decode([each for each in components(app) if "content" in each][-1]["content"])
