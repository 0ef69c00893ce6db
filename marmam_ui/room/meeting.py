"""One run of `marmam serve --share`: where it listens, and the code that lets a device in."""

import hmac
import re
import secrets
from dataclasses import dataclass, field

import segno

from marmam_ui.room import network

PARAMETER = "join"
# No vowel, so that it spells no word, and nothing that looks like another character from the back of a hall.
ALPHABET = "234679CDFGHJKMNPQRTVWX"


def _new_code() -> str:
    return "-".join("".join(secrets.choice(ALPHABET) for _ in range(4)) for _ in range(2))


@dataclass(frozen=True)
class Meeting:
    listens_on: str
    port: int
    code: str = field(default_factory=_new_code, repr=False)
    # What a joined browser holds. Were it the short code, cookies would be a way to guess with no limit.
    ticket: str = field(default_factory=lambda: secrets.token_hex(32), repr=False)

    def is_code(self, typed: str) -> bool:
        """Case, spaces and the dash do not matter."""
        return hmac.compare_digest(_bare(typed), _bare(self.code))

    def is_ticket(self, held: str) -> bool:
        return hmac.compare_digest(held.encode(), self.ticket.encode())

    def addresses(self) -> list[str]:
        """Where other devices may find the dashboard. Asked afresh, since a laptop may join the Wi-Fi late."""
        hosts = network.addresses() if self.listens_on == network.EVERY_NETWORK else [self.listens_on]
        return [f"http://{host}:{self.port}" for host in hosts]

    def own_address(self) -> str:
        """On localhost where possible, because the host's browser keeps its work under that name."""
        is_local = self.listens_on in (network.EVERY_NETWORK, "127.0.0.1")
        return f"http://{'localhost' if is_local else self.listens_on}:{self.port}"

    def link(self, address: str) -> str:
        return f"{address}/?{PARAMETER}={self.code}"

    def qr_code(self, address: str) -> segno.QRCode:
        return segno.make_qr(self.link(address))


def _bare(code: str) -> bytes:
    return re.sub(r"[\W_]", "", code).upper().encode()


_current: Meeting | None = None


def begin(listens_on: str, port: int) -> Meeting:
    global _current
    _current = Meeting(listens_on, port)
    return _current


def current() -> Meeting | None:
    """None unless this process shares its dashboard."""
    return _current
