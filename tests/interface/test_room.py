"""`serve --share`. The gate stands in front of a stand-in here; tests/browser/test_sharing.py has the real server."""

import asyncio
import gc
import io
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import psutil
import pytest
from rich.console import Console
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from streamlit.web import cli as streamlit_cli

from marmam_ui.cli import serve
from marmam_ui.cli.invitation import announce
from marmam_ui.room import meeting, network
from marmam_ui.room.gate import MOST_GUESSES, PAUSE_SECONDS, Gate
from marmam_ui.room.meeting import Meeting
from tests.support import open_page, page_text


class Door:
    """A gate with its own clock, called as a server would call it."""

    def __init__(self):
        self.now, self.meeting = 0, Meeting("127.0.0.1", 8501)
        self.gate = Gate(PlainTextResponse("the dashboard"), self.meeting, lambda: self.now)

    def ask(self, target, kind="http", device="tablet", **headers):
        (path, _, query), sent = target.partition("?"), []
        raw = Headers({"host": "laptop:8501"} | headers).raw
        scope = {"type": kind, "path": path, "query_string": query.encode(), "headers": raw, "client": (device, 1)}

        async def send(message):
            sent.append(message)

        with ThreadPoolExecutor(1) as thread:  # Playwright may hold this thread's event loop
            thread.submit(asyncio.run, self.gate(scope, None, send)).result()
        headers, text = Headers(raw=sent[0].get("headers", [])), sent[-1].get("body", b"").decode()
        return SimpleNamespace(status=sent[0].get("status"), headers=headers, text=text)

    def join(self, code, **options):
        return self.ask(f"/?join={code}", **options).headers.get("set-cookie", "").partition(";")[0]


@pytest.fixture
def door():
    return Door()


def test_the_code_is_swapped_for_a_cookie_and_leaves_the_address(door):
    typed = door.meeting.code.lower().replace("-", "+")
    answer = door.ask(f"/harvest?catch=120&join={typed}&name=%C3%8Ele+A")
    assert (answer.status, answer.headers["location"]) == (303, "/harvest?catch=120&name=%C3%8Ele+A")
    assert "HttpOnly" in answer.headers["set-cookie"] and door.meeting.code not in answer.headers["set-cookie"]
    assert door.ask("/", cookie=door.join(typed)).text == "the dashboard"
    assert door.ask(f"//elsewhere/\\?join={typed}").headers["location"] == "/elsewhere/%5C"


@pytest.mark.parametrize("kind", ["http", "websocket"])
def test_only_this_meetings_cookie_opens_the_gate(door, kind):
    name, earlier = door.gate.cookie, Door()
    for cookie in ("", f"{name}=", f"{name}=é", f"{name}={door.meeting.code}", earlier.join(earlier.meeting.code)):
        assert "the dashboard" not in door.ask("/_stcore/stream", kind, cookie=cookie).text
    assert door.ask("/_stcore/stream", kind, cookie=door.join(door.meeting.code)).text == "the dashboard"


def test_a_websocket_from_another_sites_page_never_reaches_streamlit(door):
    cookie = door.join(door.meeting.code)
    assert door.ask("/", "websocket", cookie=cookie, origin="http://laptop:8501").text == "the dashboard"
    assert door.ask("/", "websocket", cookie=cookie, origin="http://laptop:9000").text == ""


@pytest.mark.parametrize("wrong", ["", "AAAA-AAAA", "%C3%A9%FF%00"])
def test_a_wrong_code_gets_a_page_in_both_languages(door, wrong):
    assert "alert" not in door.ask("/").text.partition("<main>")[2]
    assert door.join(wrong) == ""
    page = door.ask('/?name="><b>')
    assert page.status == 403 and "<b>" not in page.text and door.meeting.code not in page.text
    assert all(words in page.text for words in ("is not this meeting", "pas le code de cette réunion", "not encrypted"))


def test_guessing_pauses_that_device_alone(door):
    for _ in range(MOST_GUESSES):
        door.join("AAAA-AAAA")
    door.now = PAUSE_SECONDS - 1
    assert not door.join(door.meeting.code)
    assert door.ask("/").status == 429 and "Wait a minute" in door.ask("/").text
    assert door.join(door.meeting.code, device="neighbour")
    door.now = PAUSE_SECONDS + 1
    assert door.join(door.meeting.code)


@pytest.fixture
def adapters(monkeypatch):
    """Made-up network adapters, by name. One whose name begins with "off" is down."""
    found = {"lo": "127.0.0.1"}

    def entries():
        other = SimpleNamespace(family=socket.AF_INET6, address="::1")
        return {name: [other, SimpleNamespace(family=socket.AF_INET, address=ip)] for name, ip in found.items()}

    monkeypatch.setattr(psutil, "net_if_addrs", entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n[:3] != "off") for n in found})
    return found


def test_the_rooms_network_comes_first(adapters):
    adapters |= {"vEthernet (WSL)": "172.20.0.1", "Ethernet": "169.254.3.4", "off": "10.0.0.2", "Wi-Fi": "192.168.1.20"}
    assert network.addresses() == ["192.168.1.20", "169.254.3.4", "172.20.0.1"]


def test_finding_the_address_opens_no_socket(monkeypatch):
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.setattr(socket, name, lambda *given: pytest.fail("The network was used."))
    assert "127.0.0.1" not in network.addresses()


def printed(shared, encoding):
    announce(shared, Console(file=(file := io.TextIOWrapper(io.BytesIO(), encoding)), width=200))
    file.seek(0)
    return file.read()


@pytest.mark.parametrize(("encoding", "has_blocks"), [("utf-8", True), ("cp850", True), ("cp1252", False)])
def test_the_terminal_shows_the_address_the_code_and_its_qr_code(adapters, encoding, has_blocks):
    adapters["Wi-Fi"] = "192.168.1.20"
    text = printed(shared := Meeting(network.EVERY_NETWORK, 8502), encoding)
    assert "open: http://192.168.1.20:8502\n" in text and f"code: {shared.code}" in text and "not encrypted" in text
    rows = [row[2:] for row in text.splitlines() if "█" in row or "▀" in row]
    dark = [[int(block not in light) for block in row] for row in rows for light in ("█▀", "█▄")]
    expected = [list(row) for row in shared.qr_code("http://192.168.1.20:8502").matrix_iter()]
    assert dark[: len(expected)] == (expected if has_blocks else [])


def test_with_no_network_it_says_so_and_finds_one_later(adapters, monkeypatch):
    assert "Invite the room" not in [each.label for each in open_page("glossary").expander]
    monkeypatch.setattr(meeting, "_current", shared := Meeting(network.EVERY_NETWORK, 8501))
    assert "no network" in printed(shared, "ascii")
    assert "on no network" in page_text(open_page("glossary", {"invitation": True}))
    adapters |= {"Wi-Fi": "192.168.1.20", "Ethernet": "10.0.0.2"}
    text = page_text(open_page("glossary", {"invitation": True}))
    assert all(words in text for words in ("192.168.1.20:8501", "10.0.0.2:8501", shared.code, "not encrypted"))


def test_only_the_gated_app_is_ever_given_an_address(marmam, monkeypatch):
    def started(*options):
        monkeypatch.setattr(streamlit_cli, "main", lambda arguments, prog_name: print(*arguments))
        return marmam.text("serve", *options)

    monkeypatch.setattr(meeting, "_current", None)
    monkeypatch.setattr(signal, "signal", lambda *given: None)
    monkeypatch.setattr(gc, "disable", lambda: None)
    monkeypatch.setattr(serve, "_load_dashboard", lambda shared: None)
    monkeypatch.setattr(serve, "_why_not", lambda host, port: "in use" * ((host, port) == ("localhost", 8501)))
    for name in serve.SET_BY_A_HOST:
        monkeypatch.delenv(name, raising=False)
    assert "address" not in started() and meeting.current() is None
    assert "--server.port 8502 --server.allowedHosts localhost" in started()
    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", "true")  # a service, which a proxy reaches by another name
    assert "allowedHosts" not in started()
    expected = "shared_app.py --server.address 0.0.0.0 --server.port 8502 --logger.hideWelcomeMessage true\n"
    assert started("--share").endswith(expected)


def test_a_bad_address_or_port_is_refused(marmam, monkeypatch, adapters):
    share = ("serve", "--share", "--address")
    assert "needs --share" in marmam.refusal("serve", "--address", "127.0.0.1")
    assert "IPv4 address" in marmam.refusal(*share, "laptop")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Choose another" in marmam.refusal(*share, "127.0.0.1", "--port", taken.getsockname()[1])
    monkeypatch.setattr(serve, "_why_not", lambda host, port: "Cannot assign requested address")
    assert "not an address of this computer. Choose from: 127.0.0.1." in marmam.refusal(*share, "192.168.1.99")
