"""A visitor without a browser: it speaks Streamlit's protocol over a WebSocket, as a browser would."""

import json
from collections.abc import Callable
from typing import Any

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

PATIENCE_SECONDS = 120


class Visitor:
    def __init__(self, socket: Any, query: Callable[..., str]) -> None:
        self._socket, self._request, self._query = socket, BackMsg(), query
        self._page: list[Any] = []
        self._reports = 0

    def answer(self) -> list[Any]:
        """What the server sends until its script ends."""
        messages: list[Any] = []
        while True:
            messages.append(message := ForwardMsg.FromString(self._socket.recv(PATIENCE_SECONDS)))
            if message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return messages

    def open(self, page: str, seed: int, **scan: Any) -> bool:
        """Open a link; return whether charts came, and no error."""
        self._request = BackMsg()
        self._request.rerun_script.page_name = page
        self._request.rerun_script.query_string = self._query(seed, **scan)
        self._socket.send(self._request.SerializeToString())
        self._page = self.answer()
        return _has_charts(self._page)

    def _send(self, fragment: str = "", **widget: Any) -> None:
        request = BackMsg.FromString(self._request.SerializeToString())
        navigation = next(message.navigation for message in self._page if message.HasField("navigation"))
        request.rerun_script.page_script_hash, request.rerun_script.fragment_id = navigation.page_script_hash, fragment
        request.rerun_script.widget_states.widgets.add(**widget)
        self._socket.send(request.SerializeToString())

    def press(self, label: str) -> bool:
        buttons = (message.delta.new_element.button for message in self._page)
        self._send(id=next(button.id for button in buttons if button.label.startswith(label)), trigger_value=True)
        self._page = self.answer()
        return _has_charts(self._page)

    def hold(self, action: str, value: Any) -> bool:
        """One step of a drag."""
        deltas = (message.delta for message in self._page)
        delta = next(delta for delta in deltas if delta.new_element.bidi_component.id.endswith("-holds"))
        self._reports += 1
        report = json.dumps({"report": {"id": self._reports, "action": action, "value": value}})
        self._send(delta.fragment_id, id=delta.new_element.bidi_component.id, json_value=report)
        return _has_charts(self.answer())

    def poll(self) -> bool:
        """Ask for the results of long work, if the page has any under way. Returns whether it had."""
        components = {message.delta.new_element.bidi_component.id: message.delta for message in self._page}
        for name, delta in components.items():
            if "-poll-" in name and '"run": false' not in delta.new_element.bidi_component.json:
                self._reports += 1
                self._send(delta.fragment_id, id=name, json_value=json.dumps({"tick": self._reports}))
                self._page = [
                    message for message in self._page if message.delta.fragment_id != delta.fragment_id
                ] + self.answer()
                return True
        return False


def _has_charts(messages: list[Any]) -> bool:
    elements = [message.delta.new_element for message in messages]
    has_board = any('"role": "board"' in element.bidi_component.json for element in elements)
    return has_board and not any(
        element.HasField("exception") or element.alert.format == Alert.ERROR for element in elements
    )
