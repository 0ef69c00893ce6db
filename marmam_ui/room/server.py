"""What `marmam serve` puts around the dashboard: compression, the browser's cookie, Plotly's script and any join code."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from functools import cache
from typing import Any

from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from marmam_core import read_only
from marmam_core.records import home
from marmam_ui.room import browser, meeting
from marmam_ui.room.gate import Gate
from marmam_ui.room.uploads import RefuseUploads

# Run once the server is ready. `marmam serve` adds to them.
on_start: list[Callable[[], None]] = []
_is_serving = False


def is_serving() -> bool:
    """Return whether this process serves all of the above. A plain `streamlit run app.py` does not."""
    return _is_serving


def middleware() -> list[Middleware]:
    """Return what each request passes through on its way to Streamlit, the outermost first."""
    shared = meeting.current()
    return [
        *([Middleware(Gate, meeting=shared)] if shared else []),
        *([Middleware(RefuseUploads)] if read_only.is_on() else []),
        *([Middleware(browser.Remember)] if home.keeps_work() else []),
        # Streamlit sends its scripts uncompressed, which takes minutes on a satellite link.
        Middleware(GZipMiddleware, compresslevel=6),
    ]


def routes() -> list[Route]:
    """Return the addresses that marmam answers itself."""
    return [Route("/plotly/{version}.js", _plotly)]


@cache
def plotly_path() -> str:
    """Return the address of Plotly's script. It holds the version, so that a browser may keep the file."""
    from plotly import __version__

    return f"plotly/{__version__}.js"


@asynccontextmanager
async def lifespan(_app: Any) -> AsyncIterator[None]:
    """Note that this server is running, and call whatever waits for its start."""
    global _is_serving
    _is_serving = True
    for start in on_start:
        start()
    yield


def _plotly(_request: Request) -> Response:
    from plotly.offline import get_plotlyjs

    return Response(
        get_plotlyjs(), headers={"Cache-Control": "max-age=31536000, immutable"}, media_type="text/javascript"
    )
