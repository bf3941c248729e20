from django.apps import AppConfig

from issuers.base.jobs import import_services


class WarrantsConfig(AppConfig):
    name = "warrants"

    def ready(self) -> None:
        # Services register the matters that a board decides, and the checks that other services call.
        import_services()
