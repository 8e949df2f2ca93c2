"""What the environment configures, with a clear error for a bad value. Loads no Django."""

import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path


class SetupError(Exception):
    """The installation cannot start or go on; the message says why and what to do."""


def data_dir() -> Path:
    folder = Path(os.environ.get("OSPFWEB_DATA_DIR") or user_data_path("ospfweb")).expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SetupError(f"cannot use {folder} for data: {error.strerror}. Set OSPFWEB_DATA_DIR.") from None
    return folder


def secret_key() -> str:
    """OSPFWEB_SECRET_KEY, or else a key generated once and kept in the data folder."""
    if key := os.environ.get("OSPFWEB_SECRET_KEY"):
        return key
    path = data_dir() / "secret-key"
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                # A link fails if the name exists, so processes that start together agree on one key.
                os.link(draft.name, path)
    except FileExistsError:
        pass
    except OSError as error:
        raise SetupError(f"cannot write {path}: {error.strerror}. Set OSPFWEB_DATA_DIR.") from None
    return path.read_text().strip()


def number(name: str, default: float, minimum: float = 0) -> float:
    text = os.environ.get(name, "").strip()
    try:
        if minimum <= (value := float(text or default)) < 1e12:
            return value
    except ValueError:
        pass
    raise SetupError(f"{name} must be a number of at least {minimum:g}, not {text!r}.")


def words(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()
