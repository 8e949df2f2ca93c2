"""Refusals that services raise, beside `checker.InputError`. Pages and the API each show them their own way."""


class Refused(Exception):
    """The request is well formed, but the present state does not allow it."""

    code = "refused"


class StaleParent(Refused):
    """Somebody saved a revision after the one that this edit started from."""

    code = "stale_parent"

    def __init__(self, parent: int, newest: int) -> None:
        super().__init__(f"This edit starts from revision {parent}, but the newest is revision {newest}.")
        self.newest = newest
