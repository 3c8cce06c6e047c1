"""An OctoPrint plugin for the tests. It hurries the virtual printer and leaves OctoPrint itself alone.

Heaters reach their target at once, moves take no time, and most are not sent at all. While a file named
`hold` is in the base folder, every move is sent and takes a while. M486 lines are copied to `objects.gcode`.
"""

import importlib
import itertools
import os
import time

from octoprint.plugin import plugin_manager

__plugin_name__ = "Fast printer"
__plugin_pythoncompat__ = ">=3,<4"

BASE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
SEND_EVERY = 50
HELD_MOVE_SECONDS = 0.25
moves = itertools.count()


def held():
    return os.path.exists(os.path.join(BASE, "hold"))


def move(printer, line):
    if held():
        time.sleep(HELD_MOVE_SECONDS)


def heat(printer, delta=0):
    room = printer._ambient_temperature
    printer.temp = [target or room for target in printer.targetTemp]
    printer.bedTemp = printer.bedTargetTemp or room


def queuing(comm, phase, command, command_type, gcode, *args, **kwargs):
    if gcode in ("G0", "G1") and next(moves) % SEND_EVERY and not held():
        return (None,)
    return None


def sent(comm, phase, command, command_type, gcode, *args, **kwargs):
    if gcode == "M486":
        with open(os.path.join(BASE, "objects.gcode"), "a") as copy:
            copy.write(command + "\n")


def connect(comm, *args, **kwargs):
    """Runs before each connection. OctoPrint loads its own copy of the virtual printer, under another name."""
    package = type(plugin_manager().get_plugin_info("virtual_printer").implementation).__module__
    printer = importlib.import_module(package + ".virtual").VirtualPrinter
    printer._performMove = move
    printer._simulateTemps = heat
    return None


__plugin_hooks__ = {
    "octoprint.comm.transport.serial.factory": (connect, 1),
    "octoprint.comm.protocol.gcode.queuing": queuing,
    "octoprint.comm.protocol.gcode.sent": sent,
}
