"""Pages: fetch a record that the user may see, check the role, and show it or call a service."""

import secrets
from dataclasses import dataclass
from typing import Any, ClassVar, cast

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.generic import TemplateView

from issuers.admin.kit import activity, errands
from issuers.admin.kit.site import site
from issuers.base.errors import Refusal
from issuers.base.limits import MAX_UPLOAD_BYTES
from issuers.models import Errand, Role, User
from issuers.models.base import page_url
from issuers.services.access import lock
from issuers.services.submissions import once


@dataclass(frozen=True)
class Link:
    label: Any
    url: str
    is_primary: bool = False


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name)
    return HttpResponse(
        content, content_type=content_type, headers={"Content-Disposition": disposition or ""}
    )


class Page(TemplateView):
    """An outsider gets 404, and a member without `role` gets 403."""

    model: ClassVar[Any] = None
    role: ClassVar[Role] = Role.READER
    title: Any = ""
    record: Any = None
    roles: frozenset[Role] = frozenset()
    # The activity log's sentence for a save or a download here, with %(who)s and %(subject)s. Without one
    # it is made from `title`. "" is for a page whose service writes the entry.
    logged_as: Any = None
    # A page whose `get_size` is over this gets its answer from a job. Set it to about a second's work.
    most_at_once: ClassVar[int | None] = None
    errand: Errand | None = None  # while a job does so

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.user = cast(User, request.user)
        if errand := errands.asked_for(self):
            # The work may have removed the record.
            self.record = self.model.objects.filter(pk=kwargs["pk"]).first() or errand.company
            response = errands.show(self, errand)
        else:
            self._open_record(kwargs.get("pk"))
            if not self.errand and request.method in ("GET", "POST") and self.is_long():
                return errands.hand_over(self)
            response = super().dispatch(request, *args, **kwargs)
        if response.get("Content-Disposition") and not self.errand:
            activity.log_download(self)
        return response

    def _open_record(self, pk: int | None) -> None:
        if self.model is not None:
            self.record = get_object_or_404(self.model.objects.visible_to(self.user), pk=pk)
            self.roles = frozenset(self.user.roles_in(self.record.company))
            if self.role not in self.roles:
                raise PermissionDenied

    def get_size(self) -> int:
        """How many rows, or the like, the page has to work through. It must be quick to tell."""
        raise NotImplementedError

    def is_long(self) -> bool:
        return self.most_at_once is not None and self.get_size() > self.most_at_once

    def get_return_url(self) -> str:
        return self.record.get_absolute_url() if self.record else reverse("admin:index")

    def get_title(self) -> Any:
        return self.title or str(self.record)

    def get_trail(self) -> list[Any]:
        """The records above this page, outermost first."""
        if self.record is None:
            return []
        trail = list(dict.fromkeys([self.record.company, self.record]))
        return [record for record in trail if record.get_absolute_url() != self.request.path]

    def get_buttons(self) -> list[Link]:
        return []

    def link(self, label: Any, name: str, record: models.Model | None = None, **style: bool) -> list[Link]:
        """A button to a page about `record`, or none if the user's role does not reach it."""
        record = record or self.record
        _route, view = site.pages[f"{record._meta.app_label}_{record._meta.model_name}_{name}"]
        return [Link(label, page_url(record, name), **style)] if view.role in self.roles else []

    def get_content(self) -> dict[str, Any]:
        return {}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return {
            **site.each_context(self.request),
            "view": self,
            "title": self.get_title(),
            "trail": self.get_trail(),
            "buttons": self.get_buttons(),
            "record": self.record,
            "is_secretary": Role.SECRETARY in self.roles,
            **self.get_content(),
            **kwargs,
        }


class FormPage(Page):
    """GET shows the form. POST calls `save` once, however often it is sent, and shows any Refusal."""

    role = Role.SECRETARY
    template_name = "admin/form.html"
    form_class: ClassVar[Any]
    introduction: Any = ""
    submit_label: Any = gettext_lazy("Save")
    success_message: Any = gettext_lazy("Saved.")
    is_dangerous = False
    # Set on pages that edit the record: saving is refused if someone else has changed it meanwhile.
    edits_record = False
    is_slow_to_show = False  # `most_at_once` is otherwise about saving only

    def get_form_options(self) -> dict[str, Any]:
        return {}

    def save(self, values: dict[str, Any]) -> Any:
        """Call a service. Return the record or address to go to, or None for the page's own record."""
        raise NotImplementedError

    def get_form(self) -> forms.BaseForm:
        sent = (
            {"data": self.request.POST, "files": self.request.FILES} if self.request.method == "POST" else {}
        )
        return self.form_class(**sent, **self.get_form_options())

    def is_long(self) -> bool:
        return self.can_hand_over() and super().is_long()

    def can_hand_over(self) -> bool:
        files = [file for _field, sent in self.request.FILES.lists() for file in sent]
        if len(files) > 1 or any((file.size or 0) > MAX_UPLOAD_BYTES for file in files):
            return False  # an errand takes one file, and one that is too large is refused at once
        return self.request.method == "POST" or self.is_slow_to_show

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.show(self.get_form(), seen=self.get_version())

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self.get_form()
        self._seen = request.POST.get("seen", "")
        if form.is_valid():
            try:
                key = request.POST.get("submission", "").strip()[:32] or secrets.token_hex()[:32]
                return redirect(once(user=self.user, key=key, act=lambda: self._carry_out(form)))
            except Refusal as refusal:
                if self.record:
                    self.record = self.model.objects.get(pk=self.kwargs["pk"])
                self.show_refusal(form, refusal)
        return self.show(form, seen=self._seen)

    def show_refusal(self, form: forms.BaseForm, refusal: Refusal) -> None:
        for problem in refusal.problems:
            form.add_error(refusal.field if refusal.field in form.fields else None, problem)

    def show(self, form: forms.BaseForm, **more: Any) -> HttpResponse:
        context = {"form": form, "submission": secrets.token_hex(16), "return_url": self.get_return_url()}
        return self.render_to_response(self.get_context_data(**context, **more))

    def _carry_out(self, form: forms.BaseForm) -> str:
        if self.edits_record:
            lock(self.record.company)
            self._refuse_if_changed_meanwhile()
        return_url = self.get_return_url()
        target = activity.log_save(self, lambda: self.save(form.cleaned_data))
        if self.success_message:
            messages.success(self.request, self.success_message)
        return target.get_absolute_url() if isinstance(target, models.Model) else target or return_url  # type: ignore[attr-defined]

    def get_version(self) -> str:
        latest = self.record.history.first() if self.edits_record else None
        return str(latest.pk) if latest else ""

    def _refuse_if_changed_meanwhile(self) -> None:
        seen, self._seen = self._seen, self.get_version()
        if seen and seen != self._seen:
            raise Refusal(
                _(
                    "%(name)s changed this while you had the form open, so nothing was saved. "
                    "Look at the change in another tab, or save again to replace it."
                )
                % {"name": self.record.history.first().history_user or _("Someone")}
            )
