"""The QR code, address and join code of a shared dashboard, large enough for a projector."""

from html import escape

import streamlit as st

from marmam_ui.dashboard import elements, widgets
from marmam_ui.i18n import _
from marmam_ui.room import meeting
from marmam_ui.room.join_page import NOT_ENCRYPTED

STYLE = """<style>
.marmam-invitation { display: flex; flex-wrap: wrap; align-items: center; gap: 1rem 2rem; }
.marmam-invitation img { width: min(100%, 55vh); image-rendering: pixelated; }
.marmam-invitation div { flex: 1 1 22rem; min-width: 0; container-type: inline-size; }
.marmam-invitation p { margin: 0.8rem 0 0; font-size: clamp(1rem, 4.5cqw, 1.6rem); }
.marmam-invitation strong { display: block; font: 700 6cqw/1.4 monospace; }
.marmam-invitation .code { font-size: 16cqw; line-height: 1.1; }
</style>"""
# After a restart the code is new. Streamlit would blame CORS, in English; a reload asks for the code.
REJOIN = """<script>
window.marmamRejoin ??= setInterval(async () => {
  if (document.querySelector("[data-testid=stApp]")?.dataset.testConnectionState === "CONNECTED") return;
  if ((await fetch("/_stcore/health").catch(() => null))?.status !== 403) return;
  clearInterval(window.marmamRejoin);
  location.reload();
}, 2000);
</script>"""


def show() -> None:
    """Draw the fold “Invite the room”, or nothing if the dashboard is not shared.

    Whoever can see it has already given the join code.
    """
    if (shared := meeting.current()) is None:
        return
    st.html(REJOIN, unsafe_allow_javascript=True)
    if not (box := widgets.folded(_("Invite the room"), key="invitation")):
        return
    with box:
        if not (addresses := shared.addresses()):
            elements.warning(_("This computer is on no network. Join the room's Wi-Fi or a hotspot, then reload."))
            return
        for place, address in zip(widgets.tabs(*addresses) if addresses[1:] else [box], addresses, strict=True):
            with place:
                st.html(_poster(shared, address))
        several = _("This computer has several addresses. If one does not open, try the next.")
        elements.note(several if addresses[1:] else "", _(NOT_ENCRYPTED))


def _poster(shared: meeting.Meeting, address: str) -> str:
    picture = shared.qr_code(address).png_data_uri(scale=8)  # black on white in a dark theme too
    return (
        f'{STYLE}<div class="marmam-invitation">'
        f'<img src="{picture}" alt="{escape(_("QR code to join the meeting"))}"><div>'
        f"<p>{escape(_('Join the same Wi-Fi, then scan this with your camera.'))}</p>"
        f"<p>{escape(_('Or open this address:'))} <strong>{escape(address)}</strong></p>"
        f'<p>{escape(_("Join code:"))} <strong class="code">{escape(shared.code)}</strong></p></div></div>'
    )
