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
    """A shared dashboard's address and port, its join code, and the ticket that a joined browser holds."""

    listens_on: str
    port: int
    code: str = field(default_factory=_new_code, repr=False)
    # What a joined browser holds. Were it the short code, cookies would be a way to guess with no limit.
    ticket: str = field(default_factory=lambda: secrets.token_hex(32), repr=False)

    def is_code(self, typed: str) -> bool:
        """Return whether what was typed is the join code. Case, spaces and the dash do not matter."""
        return hmac.compare_digest(_bare(typed), _bare(self.code))

    def is_ticket(self, held: str) -> bool:
        """Return whether a cookie's value is this meeting's ticket."""
        return hmac.compare_digest(held.encode(), self.ticket.encode())

    def addresses(self) -> list[str]:
        """Return the addresses at which other devices may find the dashboard, the likeliest first.

        They are looked up afresh, since a laptop may join the Wi-Fi late.
        """
        hosts = network.addresses() if self.listens_on == network.EVERY_NETWORK else [self.listens_on]
        return [f"http://{host}:{self.port}" for host in hosts]

    def own_address(self) -> str:
        """Return the dashboard's address for the host's own browser.

        It is on localhost where possible, because that browser keeps its work under that name.
        """
        is_local = self.listens_on in (network.EVERY_NETWORK, "127.0.0.1")
        return f"http://{'localhost' if is_local else self.listens_on}:{self.port}"

    def link(self, address: str) -> str:
        """Return an address with the join code in it, so that opening it joins the meeting."""
        return f"{address}/?{PARAMETER}={self.code}"

    def qr_code(self, address: str) -> segno.QRCode:
        """Return the QR code of the link that joins the meeting at this address."""
        return segno.make_qr(self.link(address))


def _bare(code: str) -> bytes:
    return re.sub(r"[\W_]", "", code).upper().encode()


_current: Meeting | None = None


def begin(listens_on: str, port: int) -> Meeting:
    """Start this process's meeting with a new join code, and return it."""
    global _current
    _current = Meeting(listens_on, port)
    return _current


def current() -> Meeting | None:
    """Return the meeting, or None unless this process shares its dashboard."""
    return _current
