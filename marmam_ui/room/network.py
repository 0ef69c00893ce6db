"""This computer's addresses, read from its own network adapters. Nothing is sent, and no name is looked up."""

import re
import socket
from ipaddress import IPv4Address

import psutil

EVERY_NETWORK = "0.0.0.0"
# Adapters of containers, virtual machines and VPNs, which a tablet in the room cannot reach.
VIRTUAL = re.compile(r"docker|^br-|veth|virbr|vmnet|vmware|virtualbox|vbox|^u?tun|^tap|^wg|tailscale|vpn", re.I)


def addresses() -> list[str]:
    """Return this computer's IPv4 addresses, the likeliest to be the room's first. With no network there are none."""
    try:
        adapters, states = psutil.net_if_addrs(), psutil.net_if_stats()
    except (OSError, psutil.Error):
        return []
    found = [
        (name, IPv4Address(entry.address))
        for name, entries in adapters.items()
        for entry in entries
        if entry.family == socket.AF_INET and name in states and states[name].isup
    ]
    found.sort(key=lambda each: (bool(VIRTUAL.search(each[0])), each[1].is_link_local, not each[1].is_private))
    return list(dict.fromkeys(str(address) for _name, address in found if not address.is_loopback))
