import threading

import pytest

from marmam_ui.dashboard import fits


@pytest.fixture
def fits_wait(monkeypatch):
    """No fit ends until this is set."""
    go_on, follow = threading.Event(), fits._follow
    monkeypatch.setattr(fits, "_follow", lambda watched: go_on.wait(120) and follow(watched))
    return go_on


@pytest.fixture
def fitted_stocks(monkeypatch):
    """What the page hands to a worker."""
    stocks = []
    monkeypatch.setattr(fits, "start_fit", lambda stock, *_arguments, **_options: stocks.append(stock))
    return stocks
