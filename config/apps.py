from django.apps import AppConfig
from django.core import checks

from config.checks import configuration


class RuntimeConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        checks.register(configuration, "optionsbok")
