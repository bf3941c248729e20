import pkgutil
from importlib import import_module


def import_all(package: str) -> None:
    """Import a package's modules, for what they register."""
    for module in pkgutil.iter_modules(import_module(package).__path__, f"{package}."):
        import_module(module.name)
