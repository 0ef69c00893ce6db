"""What `marmam serve --share` prints."""

import io

from rich.console import Console

from marmam_ui.room.meeting import Meeting

INDENT = "  "


def announce(meeting: Meeting, console: Console | None = None) -> None:
    """Print how to join a meeting: its QR code, its addresses and its join code."""
    console = console or Console(highlight=False, markup=False, soft_wrap=True)
    addresses = meeting.addresses()
    console.print()
    if addresses:
        _draw(meeting, addresses[0], console)
        lines = [f"On the same network, open: {addresses[0]}", *(f"If that fails, try: {a}" for a in addresses[1:])]
    else:
        lines = ["This computer is on no network yet. Join the room's Wi-Fi or a hotspot; there is no need to restart."]
    lines += [
        f"Join code: {meeting.code}",
        f"On this computer: {meeting.link(meeting.own_address())}",
        'For a projector, open "Invite the room" in the dashboard.',
        "Traffic is not encrypted: others on this network could read it. Share only on a network that you trust.",
    ]
    for line in lines:
        console.print(INDENT + line)


def _draw(meeting: Meeting, address: str, console: Console) -> None:
    meeting.qr_code(address).terminal(drawing := io.StringIO(), compact=True)
    try:
        drawing.getvalue().encode(console.encoding)
    except UnicodeEncodeError:  # such as a log file on Windows
        return
    for row in drawing.getvalue().splitlines():
        console.print(INDENT, end="")
        # The blocks are the light squares, whatever the terminal's own colours.
        console.print(row, style="bright_white on black")
