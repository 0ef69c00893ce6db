"""A command as each shell must be given it. No way of quoting, or of breaking a line, suits them all."""

import re
import shlex
from collections.abc import Callable, Sequence
from typing import NamedTuple

from marmam_ui.i18n import _

WIDTH = 108
# Means nothing to Command Prompt or PowerShell.
PLAIN = re.compile(r"[A-Za-z0-9_./=+-]+")
# As the README installs it, Windows has no `marmam` on its path.
ON_WINDOWS = ("py", "run.py")


class Listing(NamedTuple):
    label: str
    lines: list[str]


def listings(command: Sequence[str]) -> list[Listing]:
    """`command` begins with `marmam`. One listing serves both Windows shells where it can."""
    windows = [*ON_WINDOWS, *command[1:]]
    prompt, powershell = _lines(windows, _for_command_prompt, "^"), _lines(windows, _for_powershell, "`")
    posix = Listing(
        _("macOS or Linux (in marmam's folder, python3 run.py can stand for marmam):"),
        _lines(command, shlex.quote, "\\"),
    )
    if prompt == powershell:
        return [posix, Listing(_("Windows, in marmam's folder:"), prompt)]
    return [
        posix,
        Listing(_("Windows PowerShell, in marmam's folder:"), powershell),
        Listing(_("Windows Command Prompt, in marmam's folder:"), prompt),
    ]


def _lines(command: Sequence[str], quote: Callable[[str], str], goes_on: str) -> list[str]:
    """Broken only before an option, since PowerShell cannot join a word. The page shrinks a line that is too long."""
    phrases = [""]
    for word in command:
        if word.startswith("--") and PLAIN.fullmatch(word):
            phrases.append("")
        phrases[-1] += f"{quote(word)} "
    lines = [phrases[0]]
    for phrase in phrases[1:]:
        if len(lines[-1]) + len(phrase) > WIDTH:
            lines[-1] += goes_on
            lines.append("")
        lines[-1] += phrase
    return [line.rstrip() for line in lines]


def _for_powershell(word: str) -> str:
    """It takes a curly apostrophe for a quotation mark too."""
    return word if PLAIN.fullmatch(word) else "'" + re.sub("(['‘’‚‛])", r"\1\1", word) + "'"


def _for_command_prompt(word: str) -> str:
    """It expands %NAME% even inside quotes, so a % stands outside them, escaped."""
    if PLAIN.fullmatch(word):
        return word
    # Backslashes are special only before a quotation mark, which includes the closing one.
    parts = (re.sub(r'(\\+)(?="|$)', r"\1\1", part).replace('"', '""') for part in word.split("%"))
    return "^%".join(f'"{part}"' if part else "" for part in parts) or '""'
