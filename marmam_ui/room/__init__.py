"""Sharing the dashboard with the devices in a room: its addresses, its join code, and the gate that checks it."""
