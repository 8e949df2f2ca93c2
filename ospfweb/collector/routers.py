"""One router's database and interfaces, as the dashboard takes them."""

import re
from dataclasses import asdict
from typing import Any

from ntc_templates.parse import ParsingException
from textfsm import TextFSMError

from checker.formats.interfaces import Inventory
from ospfweb.collector import commands
from ospfweb.collector.config import Router
from ospfweb.collector.errors import Failed
from ospfweb.collector.sessions import Session, session_with


def read_router(router: Router, protocol: str) -> dict[str, Any]:
    """A database that has come whole is kept, even if the interfaces then fail."""
    report: dict[str, Any] = {"router": router.id}
    try:
        with session_with(router) as session:
            printed = [session.output_of(command) for command in commands.for_the_database(router, protocol)]
            report["database"] = "\n".join(printed)
            report["inventory"] = asdict(_inventory(session, commands.DIALECTS[router.platform]))
    except Failed as failure:
        report["error"] = str(failure)
    return report


def _inventory(session: Session, dialect: commands.Dialect) -> Inventory:
    outputs = [session.output_of(command) for command in dialect.interfaces]
    try:
        interfaces = tuple(dialect.read(*outputs))
    except (ValueError, LookupError, TypeError, AttributeError, TextFSMError, ParsingException):
        interfaces = ()
    if not interfaces:
        raise Failed(f'No interfaces could be read from "{dialect.interfaces[0]}".')
    if dialect.driver == commands.SHELL:
        return Inventory(session.output_of(commands.HOSTNAME).strip(), interfaces)
    return Inventory(hostname_in(session.prompt), interfaces)


def hostname_in(prompt: str) -> str:
    """From "RP/0/RP0/CPU0:oslo#", "<oslo>", "noc@oslo>" or "[noc@oslo] >"."""
    return re.split("[:@]", prompt.strip("*<[]>#$% "))[-1]
