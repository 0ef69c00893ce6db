"""A printed command must reach marmam word for word. Command Prompt is read by its documented rules, not run."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from marmam_ui.briefing import shells

NAMES = ["Arctic Bay", "Île d’en haut", "L'Anse", "ᓇᐅᔮᑦ", "$HOME `x` @a #b", "%PATH% 50%%", "a&b|c<d>(e)^;f,g", "x \\"]
NAMES += ['the "bay" & \\"more', "a --out b", "-1.5 x"]
WORDS = ["report", "my fit.marmam", "--catch", "/".join(["120.5"] * 30), "--chance", "0.70", "--set", "sigma=1e-05"]
WORDS += [word for name in NAMES for word in ("--share", f"{name}=1")] + ["--name", "ends \\", "--out", "briefing.pdf"]


def pasted(label):
    (lines,) = (each.lines for each in shells.listings(["marmam", *WORDS]) if label in each.label)
    assert len(lines) > 2
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("label", "shell", "preamble"),
    [
        ("Linux", ["sh"], 'marmam() { "PYTHON" run.py "$@"; }'),
        ("PowerShell", ["pwsh", "-NoProfile", "-File"], "Set-Alias py 'PYTHON'"),
    ],
    ids=["sh", "pwsh"],
)
def test_a_real_shell_passes_every_word_on(tmp_path, label, shell, preamble):
    if not shutil.which(shell[0]):
        pytest.skip(f"{shell[0]} is not on PATH")
    (tmp_path / "run.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    (tmp_path / "pasted.ps1").write_text(f"{preamble.replace('PYTHON', sys.executable)}\n{pasted(label)}", "utf-8")
    assert json.loads(subprocess.check_output([*shell, "pasted.ps1"], cwd=tmp_path)) == WORDS


def through_command_prompt(text):
    """cmd.exe: variables first, then carets and operators outside quotes."""
    assert not re.search(r"%\w+%", text)
    line = ""
    for quoted, escaped, other in re.findall(r'("[^"\n]*")|\^\n?(.)|(.)', text.strip(), re.S):
        assert not other or other not in '&|<>"\n'
        line += quoted + escaped + other
    return line


def c_runtime_words(line):
    """Microsoft's "Parsing C command-line arguments"."""
    words, is_quoted = [""], False
    while line:
        slashes, character = re.match(r"(\\*)(.?)", line).groups()
        line = line[len(slashes + character) :]
        words[-1] += slashes[: len(slashes) // 2] if character == '"' else slashes
        if character == '"' and len(slashes) % 2 == 0:
            if is_quoted and line.startswith('"'):
                words[-1], line = words[-1] + '"', line[1:]
            else:
                is_quoted = not is_quoted
        elif character == " " and not is_quoted:
            words.append("")
        else:
            words[-1] += character
    return words


def test_command_prompt_would_pass_every_word_on():
    assert c_runtime_words(through_command_prompt(pasted("Command Prompt"))) == ["py", "run.py", *WORDS]


def test_powershell_gets_its_own_quotes_and_line_breaks():
    text = pasted("PowerShell")
    assert "'Île d’’en haut=1'" in text and "'L''Anse=1'" in text
    assert all(line.endswith(" `") for line in text.splitlines()[:-1])


def test_a_short_command_is_one_line_for_both_windows_shells():
    assert [each.lines for each in shells.listings(["marmam", "report", "x", "--out", "a.pdf"])] == [
        ["marmam report x --out a.pdf"],
        ["py run.py report x --out a.pdf"],
    ]
