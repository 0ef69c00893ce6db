"""The page that asks for the join code. It is in every language at once, and loads nothing else."""

from collections.abc import Iterable
from contextvars import copy_context
from html import escape

from marmam_ui.i18n import N_, _, languages, use_language
from marmam_ui.room.meeting import PARAMETER

NOT_ENCRYPTED = N_("Traffic is not encrypted: others on this network could read it.")
STYLE = """
:root { color-scheme: light dark; font: 1.1rem/1.4 system-ui, sans-serif; }
main { max-width: 26rem; margin: 1.5rem auto; padding: 0 0.6rem; }
span { display: block; }
span + span { margin-top: 0.3em; }
h1 { font-size: 1.4rem; }
label { font-weight: 600; }
input, button { box-sizing: border-box; width: 100%; margin-top: 0.6rem; padding: 0.6rem; border-radius: 0.4rem; font: inherit; }
input { border: 2px solid #808495; font: 1.6rem monospace; text-align: center; text-transform: uppercase; }
button { border: 0; background: #0b6aa2; color: white; }
button span { display: inline; }
button span + span::before { content: " / "; }
[role=alert] { border-left: 0.3rem solid #d55e00; padding-left: 0.7rem; }
small { font-size: 0.8rem; }
"""


def join_page(choices: Iterable[tuple[str, str]], was_wrong: bool, must_wait: bool) -> str:
    """Return the HTML of the page that asks for the join code.

    Args:
        choices: The parameters of the link that was opened, which the form carries on to the dashboard.
        was_wrong: Whether this device has given a wrong code lately.
        must_wait: Whether it has given so many that it must wait.
    """
    problem = N_("That is not this meeting's code. It changes each time that marmam starts.")
    if must_wait:
        problem = N_("Too many wrong codes. Wait a minute, then try again.")
    alert = f'<p role="alert">{_in_every_language(problem)}</p>' if was_wrong else ""
    kept = "".join(f'<input type="hidden" name="{escape(name)}" value="{escape(value)}">' for name, value in choices)
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>marmam</title>
<style>{STYLE}</style>
<main>
<h1>{_in_every_language(N_("Join the meeting on marmam"))}</h1>
{alert}
<form>{kept}
<label for="code">{_in_every_language(N_("Type the code that the presenter shows."))}</label>
<input id="code" name="{PARAMETER}" required autofocus autocomplete="off" autocapitalize="characters" autocorrect="off" spellcheck="false">
<button>{_in_every_language(N_("Join"))}</button>
</form>
<p><small>{_in_every_language(NOT_ENCRYPTED)}</small></p>
</main>
</html>"""


def _in_every_language(template: str) -> str:
    def translated(code: str) -> str:
        use_language(code)
        return _(template)

    spoken: dict[str, str] = {}
    for code in languages():
        spoken.setdefault(copy_context().run(translated, code), code)  # what is not translated shows once
    return "".join(f'<span lang="{escape(code)}">{escape(text)}</span>' for text, code in spoken.items())
