import re
import runpy

import pytest

import marmam_core
from marmam_core.studies.settings import HarvestOptions, RunSettings, StudySettings
from tests.support import BAFFIN, BELUGA, NARWHAL, ROOT, SHARK, WALRUS

# The check behind each row of the README's table.
README_FIGURES = [
    (NARWHAL, "last year, 50"),
    (NARWHAL, "PBR"),
    (NARWHAL, "TALC"),
    (NARWHAL, "Risk of decline"),
    (WALRUS, "last year, 50"),
    (WALRUS, r"removal \(PBR"),
    (BAFFIN, "Melville.*70"),
    (BELUGA, "bundance in 2022"),
    (BELUGA, "PBR"),
    (SHARK, "xtinction"),
]


@pytest.mark.slow
def test_the_python_examples_run_and_agree_with_the_commands(marmam, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.S)
    names = {}
    exec("\n".join(examples), names)
    capsys.readouterr()
    assert names["refit"].diagnostics.reliable and names["refit"].stock.final_year == 2024
    told = marmam.json("scenario", BELUGA, "--warming", 0.5, "--probability", 0.8)
    assert told["goal"]["cut"] == marmam_core.find_cut(names["beluga"], 0.8, names["warmer"]).cut > 0
    assert marmam.json("scenario", BELUGA, "--warming", 0.5)["change_from_baseline"] == names["warmer"].change < 0
    melville = next(each for each in names["tried"].stocks if each.stock.id == "melville-bay")
    assert (
        melville.required == 0.8
        and melville.probability > marmam.json("allocate")["stocks"]["melville-bay"]["probability"]
    )
    assert marmam_core.shared_outlook(names["baffin"]).season == 2027
    with pytest.raises(marmam_core.InputError, match="beluga has no"):
        marmam_core.checklist(names["beluga"])
    for call in ("allocate", "find_quotas", "shared_outlook", "scenario", "extinction_risk"):
        with pytest.raises(marmam_core.InputError, match="narwhal has no"):
            getattr(marmam_core, call)(names["narwhal"])
    with pytest.raises(marmam_core.InputError, match="always-limit"):
        marmam_core.find_cut(names["beluga"], 0.8, aim="up")


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]), ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    targets = [(page.parent / file if file else page, anchor) for file, anchor in links]
    assert [
        (file, anchor) for file, anchor in targets if not file.exists() or (anchor and anchor not in anchors(file))
    ] == []


def test_the_reference_is_that_of_the_code():
    for name, page in runpy.run_path(str(ROOT / ".ci/reference.py"))["PAGES"].items():
        assert (ROOT / "docs/reference" / name).read_text(encoding="utf-8") == page(), "run: python .ci/reference.py"


def test_the_study_files_keys_are_all_documented():
    page = (ROOT / "docs/reference/study-file.md").read_text(encoding="utf-8")
    keys = {*StudySettings.model_fields, *RunSettings.model_fields, *HarvestOptions.model_fields} - {"runs", "options"}
    assert [key for key in keys if f"`{key}`" not in page] == []


def test_the_readmes_figures_are_the_engines(marmam):
    readme, found = (ROOT / "README.md").read_text(encoding="utf-8"), marmam.json("validate")
    counts = found["counts"]
    assert (
        f"Of {len(found['checks'])} checks, {counts['independent']} are independent, {counts['calibrated']} calibrated and {counts['gaps']} known gaps"
        in readme
    )
    rows = re.findall(r"^\|([^|]*)\| ([^|]+) \| ([\d,.]+)(%?) \| ([\d,.]+)%? \|$", readme, re.M)
    assert len(rows) == len(README_FIGURES)
    for (_stock, name, published, percent, ours), (stock, quantity) in zip(rows, README_FIGURES, strict=True):
        check = next(
            each for each in found["checks"] if each["stock"] == stock and re.search(quantity, each["quantity"])
        )
        for written, value in ((published, check["published"]), (ours, check["computed"])):
            places = len(written.partition(".")[2])
            assert written == f"{value * (100 if percent else 1):,.{places}f}", name
