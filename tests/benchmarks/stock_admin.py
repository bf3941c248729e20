"""The baseline of the register page: the URL configuration of a plain Django admin that lists the holders."""

from pathlib import Path

from django.conf import settings
from django.contrib import admin
from django.urls import path

from warrants.admin.ledger import PER_PAGE
from warrants.models import Holder

URL = "/admin/warrants/holder/"


class Holders(admin.ModelAdmin):
    list_display = ["name", "identity_number", "city"]
    list_per_page = PER_PAGE
    ordering = ["-pk"]  # the cheapest order, and the admin's own default


def take_over():
    """Call it before the process has shown any page. Django's own templates take the product's place."""
    settings.ROOT_URLCONF = __name__
    settings.TEMPLATES[0]["DIRS"][:] = [Path(admin.__file__).parent / "templates"]


site = admin.AdminSite()
site.register(Holder, Holders)
urlpatterns = [path("admin/", site.urls)]
