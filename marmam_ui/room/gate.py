"""Middleware in front of all that the server gives: pages, scripts, the websocket, uploads and downloads."""

import time
from collections.abc import Callable
from urllib.parse import quote, urlencode

from cachetools import TTLCache
from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from marmam_ui.room.join_page import join_page
from marmam_ui.room.meeting import PARAMETER, Meeting

MOST_GUESSES, PAUSE_SECONDS = 5, 60
COOKIE_SECONDS = 30 * 24 * 3600
NOT_KEPT = {"Cache-Control": "no-store"}


class Gate:
    """Middleware that lets in only the devices that have given the meeting's join code.

    After `MOST_GUESSES` wrong codes, a device must wait for `PAUSE_SECONDS`.
    """

    def __init__(self, app: ASGIApp, meeting: Meeting, clock: Callable[[], float] = time.monotonic) -> None:
        self.app, self.meeting = app, meeting
        # A browser sends a host's cookies to all its ports, so two meetings on one laptop need two names.
        self.cookie = f"marmam_joined_{meeting.port}"
        # Counted for each device, so that one cannot lock out the room.
        self.wrong_guesses: TTLCache[str, int] = TTLCache(2**16, PAUSE_SECONDS, clock)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass a joined device's request on. Ask any other for the code, or close its websocket."""
        answer = self.app if scope["type"] == "lifespan" else self._answer(HTTPConnection(scope))
        await answer(scope, receive, send)

    def _answer(self, request: HTTPConnection) -> ASGIApp:
        is_joined = self.meeting.is_ticket(request.cookies.get(self.cookie, ""))
        if request.scope["type"] == "websocket":
            return self.app if is_joined and _is_from_our_page(request) else WebSocketClose()
        if PARAMETER in request.query_params:
            response = _without_the_code(request)
            if not is_joined and self._admits(_device(request), request.query_params[PARAMETER]):
                # Lax, because a strict cookie is not sent with a link that another app opens.
                response.set_cookie(self.cookie, self.meeting.ticket, COOKIE_SECONDS, httponly=True, samesite="lax")
            return response
        return self.app if is_joined else self._ask_for_the_code(request)

    def _admits(self, device: str, typed: str) -> bool:
        wrong = self.wrong_guesses.get(device, 0)
        if wrong >= MOST_GUESSES:  # not even compared, or the pause would slow nobody
            return False
        if self.meeting.is_code(typed):
            return True
        self.wrong_guesses[device] = wrong + 1
        return False

    def _ask_for_the_code(self, request: HTTPConnection) -> Response:
        wrong = self.wrong_guesses.get(_device(request), 0)
        must_wait = wrong >= MOST_GUESSES
        page = join_page(request.query_params.multi_items(), was_wrong=wrong > 0, must_wait=must_wait)
        return HTMLResponse(page, 429 if must_wait else 403, NOT_KEPT)


def _device(request: HTTPConnection) -> str:
    return request.client.host if request.client else ""


def _is_from_our_page(request: HTTPConnection) -> bool:
    """Return whether a request names our own host as its origin, or names no origin.

    Streamlit would refuse another origin too, but only after asking the internet for this computer's address.
    """
    origin = request.headers.get("origin")
    return origin is None or origin.partition("://")[2] == request.headers.get("host")


def _without_the_code(request: HTTPConnection) -> Response:
    """Return a redirect to the same address without the join code.

    Right or wrong, the code leaves the address: it is in no copied link, and a reload is no new guess.
    """
    path = "/" + quote(request.scope["path"].lstrip("/"))  # two slashes would name another host
    query = urlencode([pair for pair in request.query_params.multi_items() if pair[0] != PARAMETER])
    return RedirectResponse(f"{path}?{query}" if query else path, 303, NOT_KEPT)
