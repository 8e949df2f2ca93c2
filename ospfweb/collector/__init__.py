"""Reads routers and counters in the management network, and pushes them to a dashboard. It loads no Django."""
