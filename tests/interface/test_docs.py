import re

import pytest

import marmam_core
from tests.support import BELUGA, ROOT


def test_the_python_examples_run_and_agree_with_the_commands(marmam, capsys):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python-api.md").read_text(encoding="utf-8"), re.S)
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
    for call in ("allocate", "find_quotas", "shared_outlook", "scenario", "extinction_risk"):
        with pytest.raises(marmam_core.InputError, match="narwhal has no"):
            getattr(marmam_core, call)(names["narwhal"])
    with pytest.raises(marmam_core.InputError, match="always-limit"):
        marmam_core.find_cut(names["beluga"], 0.8, aim="up")


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
