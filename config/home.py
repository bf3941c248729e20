"""The data directory: the SQLite file, the secret key, uploaded documents and unsent mail."""

import os
import secrets
import sys
import tempfile
from functools import cache
from pathlib import Path


def locate() -> Path:
    if named := os.environ.get("OPTIONSBOK_HOME"):
        return Path(named).expanduser().resolve()
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home(), "Optionsbok")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "Optionsbok"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share", "optionsbok")


def create(home: Path) -> None:
    home.mkdir(mode=0o700, parents=True, exist_ok=True)


@cache
def secret_key(home: Path) -> str:
    """The installation's key, made on first use. Processes that start together get the same one."""
    path = home / "secret-key"
    if not path.exists():
        create(home)
        descriptor, draft = tempfile.mkstemp(dir=home)  # readable by its owner only
        try:
            with os.fdopen(descriptor, "w") as file:
                file.write(secrets.token_urlsafe(50))
                file.flush()
                os.fsync(descriptor)
            os.link(draft, path)  # unlike a rename, this never replaces another process's key
        except FileExistsError:
            pass
        finally:
            Path(draft).unlink()
    return path.read_text().strip()
