"""Netmiko's login, held to what a dry run prints. Left alone, some of its drivers say yes to a router's questions."""

import re
from functools import partial
from typing import Any

from ospfweb.collector.commands import NO, Dialect
from ospfweb.collector.errors import Failed

MOST_QUESTIONS = 5
_QUESTION = r"\[[Yy]/[Nn]\]"
_PROMPT = r"[>\]]\s*$"


def log_in(connection: Any, dialect: Dialect) -> None:
    write = connection.write_channel

    def write_if_listed(text: str) -> None:
        if text.strip() not in ("", *dialect.at_login):
            raise Failed("The login needs an answer that the collector does not give. Log in with ssh to see which.")
        write(text)

    if dialect.driver == "huawei_vrp":
        # Netmiko's own would agree to save the configuration.
        connection.special_login_handler = partial(_decline_questions, connection)
    connection.write_channel = write_if_listed
    connection._open()
    connection.write_channel = write


def _decline_questions(connection: Any) -> None:
    for _ in range(MOST_QUESTIONS):
        if not re.search(_QUESTION, connection.read_until_pattern(f"{_QUESTION}|{_PROMPT}")):
            return
        connection.write_channel(connection.normalize_cmd(NO))
    raise Failed("The router keeps asking at login. Log in with ssh to see what.")
