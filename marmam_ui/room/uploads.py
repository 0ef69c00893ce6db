"""Middleware that refuses every upload to a read-only server, before any of it is read."""

from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from marmam_core import read_only


class RefuseUploads:
    """It goes by the request's method, since Streamlit's route for uploads may be renamed. Pages use a websocket."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Answer 403 to any request but GET and HEAD, and pass the rest on."""
        is_refused = scope["type"] == "http" and scope["method"] not in ("GET", "HEAD")
        answer = PlainTextResponse(str(read_only.REFUSAL), 403) if is_refused else self.app
        await answer(scope, receive, send)
