"""A viewer without a browser: it speaks Streamlit's own protocol, so that 25 of them leave the cores to the server."""

import asyncio
import html
import json
import re
import time
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

IDLE_SECONDS = 60
FINISHED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


class Viewer:
    def __init__(self, connection: ClientConnection, page: str, query: str) -> None:
        self.connection, self.page, self.query = connection, page, query
        self.widgets: dict[str, tuple[str, str]] = {}  # label: its id, and its fragment's
        self.cached: set[str] = set()
        self.polling = (0.0, "")
        self.page_hash = ""
        self.text = ""
        self.errors = 0
        # The id and the session of the page's outbox, and the keys of its forms.
        self.outbox, self.forms = ("", ""), set[str]()

    @classmethod
    async def arrive(cls, address: str, page: str, query: str = "") -> "Viewer":
        connection = await connect(address.replace("http", "ws") + "/_stcore/stream", max_size=None, proxy=None)
        viewer = cls(connection, page, query)
        await viewer.rerun()
        return viewer

    async def rerun(self, label: str = "", **value: Any) -> float:
        """Set the widget whose label starts so, and return the seconds until the page has run."""
        request = BackMsg()
        if label:
            widget, fragment = next(found for name, found in self.widgets.items() if name.startswith(label))
            request.rerun_script.fragment_id = fragment
            request.rerun_script.widget_states.widgets.add(id=widget, **value)
        return await self._send(request)

    async def submit(self, form: str, **values: float) -> float:
        """Send values from the form whose key ends so, and return the seconds until the page has run."""
        typed = {name: {"value": str(value), "language": "en"} for name, value in values.items()}
        key = next(each for each in self.forms if each.endswith(form))
        message = {"id": str(time.perf_counter()), "to": key, "action": "", "answers": {}, "values": typed, "rows": {}}
        request, (widget, session) = BackMsg(), self.outbox
        state = json.dumps({"outbox": {"session": session, "messages": [message]}})
        request.rerun_script.widget_states.widgets.add(id=widget, json_value=state)
        return await self._send(request)

    async def poll(self) -> None:
        """Ask after a running fit, at the pace that the page has set."""
        seconds, fragment = self.polling
        await asyncio.sleep(seconds)
        await self._send(BackMsg(rerun_script=ClientState(fragment_id=fragment, is_auto_rerun=True)))

    async def _send(self, request: BackMsg) -> float:
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        request.rerun_script.page_script_hash = self.page_hash
        request.rerun_script.cached_message_hashes.extend(self.cached)
        start, self.text = time.perf_counter(), ""
        await self.connection.send(request.SerializeToString())
        while True:
            reply = ForwardMsg.FromString(await self.connection.recv(decode=False))
            self._read(reply)
            if reply.WhichOneof("type") == "script_finished" and reply.script_finished in FINISHED:
                return time.perf_counter() - start

    def _read(self, reply: ForwardMsg) -> None:
        if reply.metadata.cacheable:
            self.cached.add(reply.hash)
        if reply.WhichOneof("type") == "page_info_changed":
            self.query = reply.page_info_changed.query_string
        if reply.WhichOneof("type") == "navigation":
            self.page_hash = reply.navigation.page_script_hash
        if reply.WhichOneof("type") == "auto_rerun" and reply.auto_rerun.interval < IDLE_SECONDS:
            self.polling = reply.auto_rerun.interval, reply.auto_rerun.fragment_id
        if kind := reply.delta.new_element.WhichOneof("type"):
            element = getattr(reply.delta.new_element, kind)
            self.errors += kind == "exception" or (kind == "alert" and element.format == element.ERROR)
            if kind in ("html", "alert"):
                self.text += " " + html.unescape(re.sub("<[^>]+>", " ", element.body))
            elif kind == "bidi_component":
                data = json.loads(element.json)
                self.outbox = (element.id, data["session"]) if "session" in data else self.outbox
                self.forms |= {data["key"]} if "parts" in data else set()
            elif getattr(element, "id", "") and getattr(element, "label", ""):
                self.widgets[element.label] = element.id, reply.delta.fragment_id
