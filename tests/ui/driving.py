"""What the browser would see of the component in an `AppTest`, and what it would send."""

import itertools
import json
import time

from wli.scenario.presets import OPENING

_ids = itertools.count(1)


def _mounted(app, role):
    sent = (json.loads(element.proto.json)[0] for element in app.get("bidi_component"))
    every = (part for data in sent for part in (data, *(data.get("batch") or {}).values()))
    return [data for data in every if data["role"] == role and "awaits" not in data]


def charts(app):
    return [json.loads(spec) for board in _mounted(app, "board") for spec in board["charts"].values()]


def text(app):
    return " ".join([*(element.value for element in app.markdown), *(w["text"] for w in _mounted(app, "words"))])


def errors(app):
    return [*(error.value for error in app.error), *(w["text"] for w in _mounted(app, "words") if w["isError"])]


def sliders(app):
    return {slider["action"]: slider for slider in _mounted(app, "slider")}


def report(action, value):
    return {"id": next(_ids), "action": action, "value": value}


def send(app, key, state):
    app.session_state[key] = state
    assert not app.run().exception


def hold(app, action, value):
    send(app, "channel-holds", {"report": report(action, value)})


def release(app, action, value):
    send(app, "channel-releases", {"reports": [report(action, value)]})


def finish(app):
    """Ask again, as the browser would, until no long work is left."""
    deadline = time.monotonic() + 120
    while any(poll["run"] for poll in _mounted(app, "poll")) and time.monotonic() < deadline:
        time.sleep(0.2)
        assert not app.run().exception


def stored(app, workspace="", start=OPENING):
    return app.session_state["scenarios"].get(workspace, start)


def history(app):
    return app.session_state["locals"].get(("", "history"), [])


def name_of(widget):
    """A widget's key begins with a number, which rises whenever the server gives it another value."""
    return (widget.key or "").partition(":")[2]


def named(widgets, name):
    (widget,) = (widget for widget in widgets if name_of(widget) == name)
    return widget
