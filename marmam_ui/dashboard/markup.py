"""Streamlit reads every label, option and alert as Markdown. This makes it show text as it is."""

import re

WORD_JOINER = "\u2060"


def plain(text: str) -> str:
    """Return text on one line, escaped so that Streamlit's Markdown shows it as it is.

    Only what could be markup is touched, because screen readers are given a label as it is written.
    """
    # Links, icons, emoji and arrows are recognised even after escaping, unless something invisible breaks them.
    breakable = r"(:(?=\S)|@|www(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==))"
    text = re.sub(breakable, rf"\1{WORD_JOINER}", " ".join(text.splitlines()).strip(" \t"), flags=re.IGNORECASE)
    text = re.sub(r"([\\`*_\[\]<>$~&#|])", r"\\\1", text)
    return re.sub(r"^(\d+(?=[.)]\s)|(?=[-+]\s))", r"\1\\", text)
