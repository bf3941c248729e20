import tomllib
from pathlib import Path

from tests.product import ROOT

VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
THIS_RELEASE = Path(__file__).with_name(f"{VERSION}.zip")
