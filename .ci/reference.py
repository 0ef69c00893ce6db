"""Write the reference of the commands and of the Python API from the code: `python .ci/reference.py`."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import marmam_core

FOLDER = Path(__file__).parents[1] / "docs/reference"
MADE = "This page is made from the code by `python .ci/reference.py`."


def commands_page() -> str:
    """Return every command with its options, as Typer writes them."""
    typer = [sys.executable, "-m", "typer", "marmam_ui.cli.commands", "utils", "docs", "--name", "marmam"]
    written = subprocess.run(
        typer, capture_output=True, check=True, encoding="utf-8", env=os.environ | {"PYTHONUTF8": "1"}
    ).stdout
    opening = f"{MADE} In a checkout, type `python3 run.py` in place of `marmam`. [JSON keys](json.md) says what `--json` prints."
    body = re.sub(r"^\* `--help`.*\n", "", written.partition("\n")[2], flags=re.M)
    body = body.replace("&#x27;", "'").replace("&quot;", '"')
    return f"# Commands\n\n{opening}\n{body.rstrip()}\n"


def api_page() -> str:
    """Return every name of `marmam_core.__all__` with its signature and its docstring, as Markdown."""
    lines = ["# Python API", "", f"{MADE} [marmam in Python](../python.md) shows the calls in use.", ""]
    for name in sorted(marmam_core.__all__, key=str.lower):
        public = getattr(marmam_core, name)
        is_error = inspect.isclass(public) and issubclass(public, Exception)
        call = f"class {name}" if is_error else name + _signature(public)
        lines += [f"## {name}", "", f"`{call}`", "", _as_markdown(inspect.getdoc(public) or ""), ""]
    return "\n".join(lines)


def _signature(public: Any) -> str:
    """Return the arguments without their types. A default that is not a plain value is written as an ellipsis."""

    class Elided:
        def __repr__(self) -> str:
            return "..."

    def plain(each: inspect.Parameter) -> inspect.Parameter:
        is_shown = each.default in (each.empty, None, ()) or isinstance(each.default, str | int | float)
        return each.replace(annotation=each.empty, default=each.default if is_shown else Elided())

    return str(inspect.Signature([plain(each) for each in inspect.signature(public).parameters.values()]))


def _as_markdown(docstring: str) -> str:
    """Turn the sections of a docstring, such as `Args:`, into lists."""
    docstring = re.sub(r"^(Args|Attributes|Returns|Raises):\n", r"\1:\n\n", docstring, flags=re.M)
    docstring = re.sub(r"^    (\**\w+(?:, \w+)*): ", r"- `\1`: ", docstring, flags=re.M)
    return re.sub(r"^ {4,}", "  ", docstring, flags=re.M)


PAGES = {"commands.md": commands_page, "api.md": api_page}

if __name__ == "__main__":
    for file, page in PAGES.items():
        (FOLDER / file).write_text(page(), encoding="utf-8")
