"""A Home Assistant light on a Pi's MOSI pin, with a 2 A supply. Give it the broker's address."""

import json
import signal
import sys

import board
import paho.mqtt.client as mqtt

from ledchain import SK6812_SPI, parts

BROKER, _, PORT = sys.argv[1].partition(":")
TOPIC = "ledchain/shelf"
DISCOVERY = {
    "name": "Shelf",
    "unique_id": "ledchain_shelf",
    "schema": "json",
    "supported_color_modes": ["rgb"],
    "brightness": True,
    "flash": False,
    "transition": False,
    "command_topic": f"{TOPIC}/set",
    "state_topic": f"{TOPIC}/state",
    "availability_topic": f"{TOPIC}/status",
}
state = {
    "state": "OFF",
    "brightness": 255,
    "color_mode": "rgb",
    "color": {"r": 255, "g": 160, "b": 60},
}


def on_connect(client, *_):
    client.subscribe(f"{TOPIC}/set")
    client.publish("homeassistant/light/ledchain_shelf/config", json.dumps(DISCOVERY), retain=True)
    client.publish(f"{TOPIC}/state", json.dumps(state), retain=True)
    client.publish(f"{TOPIC}/status", "online", retain=True)


def on_message(client, _, message):
    try:
        wanted = {**state, **json.loads(message.payload)}
        color = [wanted["color"][channel] for channel in "rgb"]
        pixels.fill(color if wanted["state"] == "ON" else 0)
        # The slider gets gamma too, but its lowest steps must still light the LEDs.
        pixels.brightness = max((wanted["brightness"] / 255) ** 2.2, 1 / 255)
        pixels.show()
    except (KeyError, TypeError, ValueError) as error:
        print("Ignored a command:", error)
        return
    state.update({name: wanted[name] for name in state})
    client.publish(f"{TOPIC}/state", json.dumps(state), retain=True)


def stop(*_):
    """SIGTERM would end Python at once. This lets the with block blank the chain first."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # so that a second one cannot cut that short
    sys.exit()


signal.signal(signal.SIGTERM, stop)
with SK6812_SPI(board.SPI(), 60, part=parts.WS2812B, gamma=2.2, max_milliamps=2000) as pixels:
    pixels.auto_write = False
    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
    # If your broker needs a login: client.username_pw_set("user", "password")
    client.on_connect, client.on_message = on_connect, on_message
    client.will_set(f"{TOPIC}/status", "offline", retain=True)
    client.connect_async(BROKER, int(PORT or 1883))
    client.loop_forever(retry_first_connection=True)
