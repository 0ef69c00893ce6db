"""The secret by which a browser finds its own work again, and the middleware that keeps it in a cookie."""

import re
import secrets
from collections.abc import Mapping

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

COOKIE = "marmam_browser"
COOKIE_SECONDS = 400 * 24 * 3600


def new_secret() -> str:
    """Return a random secret for a browser that has none: 32 hexadecimal digits."""
    return secrets.token_hex(16)


def secret_in(cookies: Mapping[str, str]) -> str | None:
    """Return the browser's secret from its cookies, or None if it is absent or malformed."""
    held = cookies.get(COOKIE)
    return held if isinstance(held, str) and re.fullmatch("[0-9a-f]{32}", held) else None


def cookie(secret: str) -> str:
    """Return the text that sets a browser's secret as its cookie."""
    # Lax, because a strict cookie is not sent with a link that another app opens, and would then be replaced.
    return f"{COOKIE}={secret}; Max-Age={COOKIE_SECONDS}; Path=/; SameSite=Lax"


class Remember:
    """Middleware that sets the browser's cookie with every page.

    Safari ends a cookie that a script has set after seven days.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass a request on, and add the cookie to the response if a page was asked for."""
        if scope["type"] != "http" or "text/html" not in (request := HTTPConnection(scope)).headers.get("accept", ""):
            await self.app(scope, receive, send)
            return

        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                value = f"{cookie(secret_in(request.cookies) or new_secret())}; HttpOnly"
                MutableHeaders(scope=message).append("Set-Cookie", value + "; Secure" * (scope["scheme"] == "https"))
            await send(message)

        await self.app(scope, receive, send_with_cookie)
