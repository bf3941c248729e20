"""The admin site. It has the pages registered here, and none of Django's add, edit or delete views."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar

from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.views import LogoutView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from issuers.models import User

if TYPE_CHECKING:
    from issuers.admin.kit.lists import ListAdmin
    from issuers.admin.kit.pages import Page

P = TypeVar("P", bound="type[Page]")


class Site(admin.AdminSite):
    site_title = site_header = "Optionsbok"

    def __init__(self) -> None:
        super().__init__()
        self.pages: dict[str, tuple[str, type[Page]]] = {}

    def get_urls(self) -> list[URLPattern | URLResolver]:
        routes: list[URLPattern | URLResolver] = [
            path("login/", self.login, name="login"),
            path("logout/", self.admin_view(self.logout), name="logout"),
        ]
        for name, (route, view) in self.pages.items():
            routes.append(path(route, self.admin_view(view.as_view()), name=name))
        for listing in self.lists():
            route = f"{listing.opts.app_label}/{listing.opts.model_name}/"
            routes.append(path(route, self.admin_view(listing.changelist_view), name=listing.url_name))
        return routes

    def lists(self) -> list["ListAdmin"]:
        registered: list[Any] = list(self._registry.values())
        return sorted(registered, key=lambda listing: listing.menu_position)

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        """Django's own would admit on a password alone."""
        from issuers.admin.sign_in import SignIn  # it is built from this kit

        return SignIn.as_view()(request) if User.objects.exists() else redirect("setup")

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        @wraps(view)
        def leading_to_second_factor(request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
            try:
                return view(request, *args, **kwargs)
            except Http404:
                # The same answer whether the record exists or not, so that it gives nothing away.
                if not request.user.locked_memberships.exists():
                    raise
                messages.warning(request, _("Set up two-factor sign-in, and then follow the link again."))
                return redirect("mfa_index")

        return super().admin_view(leading_to_second_factor, cacheable)

    def logout(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        return LogoutView.as_view(next_page="admin:login")(request)

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        home = reverse("admin:index")
        menu = [{"label": _("Home"), "icon": "home", "url": home, "is_current": request.path == home}]
        for listing in self.lists():
            if listing.menu_icon:
                url = reverse(f"admin:{listing.url_name}")
                label = capfirst(str(listing.opts.verbose_name_plural))
                is_current = request.path.startswith(url)
                menu.append({"label": label, "icon": listing.menu_icon, "url": url, "is_current": is_current})
        return {"menu": menu, "is_demo": settings.DEMO}


site = Site()


def page(name: str, route: str | None = None) -> Callable[[P], P]:
    """Give a page its address. A page about a record gets `app/model/<pk>/name/`, as `page_url` expects."""

    def register(view: P) -> P:
        own_route = name.replace("_", "-") + "/" if route is None else route
        if view.model is None:
            site.pages[name] = (own_route, view)
        else:
            app, model = view.model._meta.app_label, view.model._meta.model_name
            site.pages[f"{app}_{model}_{name}"] = (f"{app}/{model}/<int:pk>/{own_route}", view)
        return view

    return register
