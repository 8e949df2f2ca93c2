"""How reading or pushing fails."""


class Failed(Exception):
    """A source could not be read, or the dashboard not reached. The text is a sentence for people."""
