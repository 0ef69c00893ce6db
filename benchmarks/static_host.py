"""A plain web host on loopback, for a published site."""

import ssl
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, *_arguments: object) -> None:
        pass


@contextmanager
def static_host(folder: Path, port: int = 0, is_secure: bool = False) -> Iterator[str]:
    """Yield the address of a folder's files, which are sent uncompressed. HTTPS needs the `openssl` command."""
    with ThreadingHTTPServer(("127.0.0.1", port), partial(QuietFiles, directory=str(folder))) as server:
        if is_secure:
            server.socket = _self_signed().wrap_socket(server.socket, server_side=True, do_handshake_on_connect=False)
        server.handle_error = lambda *_request: None  # type: ignore[method-assign]  # a browser may hang up at any time
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"{'https' if is_secure else 'http'}://localhost:{server.server_port}"
        finally:
            server.shutdown()


def _self_signed() -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    with tempfile.TemporaryDirectory() as folder:
        key, certificate = Path(folder, "key"), Path(folder, "certificate")
        request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost"]
        subprocess.run([*request, "-keyout", str(key), "-out", str(certificate)], check=True, capture_output=True)
        context.load_cert_chain(certificate, key)
    return context
