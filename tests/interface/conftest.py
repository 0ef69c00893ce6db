import threading

import pytest
import streamlit

from marmam_ui.dashboard import fits


@pytest.fixture
def downloads(monkeypatch):
    """What each download button of the last pages would give."""
    makers, download_button = {}, streamlit.download_button

    def remember(label, data, *arguments, **options):
        makers[options["key"]] = data
        return download_button(label, data, *arguments, **options)

    monkeypatch.setattr(streamlit, "download_button", remember)
    return makers


@pytest.fixture
def fits_wait(monkeypatch):
    """No fit ends until this is set. A test has no real connection, so its tab counts as present."""
    go_on, follow = threading.Event(), fits._follow
    monkeypatch.setattr(fits, "_follow", lambda watched: go_on.wait(120) and follow(watched))
    monkeypatch.setattr(fits, "_is_present", lambda viewer: True)
    return go_on
