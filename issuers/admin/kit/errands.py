"""A request that would take too long is handed to a job, which puts the same request to the same page.

The user waits at the page's own address with `errand=` added, and gets the page's own answer there.
"""

import io
import secrets
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.contrib.messages.storage.base import BaseStorage
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.urls import resolve
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from simple_history.middleware import HistoryRequestMiddleware

from issuers.admin.kit.progress import job_progress
from issuers.admin.kit.sections import Task, task_source
from issuers.admin.kit.site import site
from issuers.models import Errand, Job, Role, User
from issuers.services import errands

Outcome = Errand.Outcome
KEPT_HEADERS = ("Content-Type", "Content-Disposition", "Location")


def hand_over(page: Any) -> HttpResponse:
    request, form = page.request, page.request.POST.copy()
    form.pop("csrfmiddlewaretoken", None)
    file = {}
    for field, sent in request.FILES.items():  # there is at most one
        file = {"file_field": field, "file_name": sent.name, "file_content": sent.read()}
    errand = errands.begin(
        user=page.user,
        company=page.record.company,
        title=capfirst(str(page.get_title())),
        subject=str(page.record),
        return_url=page.get_return_url(),
        method="POST" if request.method == "POST" else "GET",
        path=request.path,
        query=request.GET.urlencode(),
        form=form.urlencode(),
        **file,
    )
    return redirect(errand)


def asked_for(page: Any) -> Errand | None:
    """The user's errand that the address names. One that is gone leaves the page as it usually is."""
    request = page.request
    if "errand" not in request.GET:
        return None
    request.GET = request.GET.copy()
    number = request.GET.pop("errand")[-1]
    page.wants_file = bool(request.GET.pop("download", None))
    request.META["QUERY_STRING"] = request.GET.urlencode()
    if request.method != "GET" or not (number.isascii() and number.isdigit() and len(number) < 18):
        return None
    errand = errands.of(page.user).filter(pk=number, path=request.path).select_related("job").first()
    return errand if errand and _may_see(page.user, errand, page.role) else None


def _may_see(user: User, errand: Errand, *roles: Role) -> bool:
    """An answer may hold what only a role that the user then had is shown, such as whole identity numbers."""
    return {*roles, *errand.answer.get("roles", ())} <= user.roles_in(errand.company)


def show(page: Any, errand: Errand) -> HttpResponseBase:
    request, answer = page.request, errand.answer
    if errand.outcome == Outcome.REDIRECT:
        if errands.note_fetched(errand):
            for level, text in answer["messages"]:
                messages.add_message(request, level, text)
        return redirect(answer["headers"]["Location"])
    if errand.outcome == Outcome.PAGE:
        errands.note_fetched(errand)
        html = bytes(errand.content).decode().replace(answer["csrf_mark"], get_token(request))
        return HttpResponse(html, headers=answer["headers"])
    if errand.outcome == Outcome.FILE and page.wants_file:
        errands.note_fetched(errand)
        file = FileResponse(io.BytesIO(errand.content), content_type=answer["headers"]["Content-Type"])
        file["Content-Disposition"] = answer["headers"]["Content-Disposition"]
        return file
    assert errand.job
    if errand.job.state == Job.State.FAILED:
        errands.note_fetched(errand)
    context = {"title": errand.title, "trail": [errand.company], "errand": errand}
    progress = job_progress(errand.job, _("This takes a while")).context
    return render(request, "admin/errand.html", site.each_context(request) | context | progress)


def carry_out(errand: Errand) -> None:
    """Safe to repeat: a form is saved once, however often it is sent."""
    request = _Request(errand)
    try:
        if not site.has_permission(request):
            raise PermissionDenied
        with translation.override(errand.user.language):
            HistoryRequestMiddleware(_answer)(request)
    except (Http404, PermissionDenied):  # the record is gone, or the user's role is
        errand.delete()


def _answer(request: Any) -> None:
    errand, match = request.errand, request.resolver_match
    roles = errand.user.roles_in(errand.company)
    response: Any = site.pages[match.url_name][1].as_view(errand=errand)(request, **match.kwargs)
    answer: dict[str, Any] = {"headers": {name: response[name] for name in KEPT_HEADERS if name in response}}
    answer["roles"] = sorted(roles)
    if "Location" in response:
        answer["messages"] = [(one.level, str(one)) for one in messages.get_messages(request)]
        errands.finish(errand, Outcome.REDIRECT, answer)
    elif "Content-Disposition" in response:
        errands.finish(errand, Outcome.FILE, answer, response.getvalue())
        if file := getattr(response, "file_to_stream", None):
            file.close()
    else:
        # The page's forms get a token of the browser that fetches it.
        answer["csrf_mark"] = response.context_data["csrf_token"] = secrets.token_hex()
        errands.finish(errand, Outcome.PAGE, answer, response.render().content)


class _Messages(BaseStorage):
    def _get(self, *args: Any, **kwargs: Any) -> tuple[list[Any], bool]:
        return [], True


class _Request(HttpRequest):
    def __init__(self, errand: Errand) -> None:
        super().__init__()
        self.errand, self.user, self.method = errand, errand.user, errand.method
        self.path = self.path_info = errand.path
        self.resolver_match = resolve(errand.path)
        self.META["QUERY_STRING"] = errand.query
        form: Any = QueryDict(errand.form, mutable=True)
        if errand.method == "POST" and not form.get("submission", "").strip():
            form["submission"] = f"errand-{errand.pk}"  # or a second attempt would save it again
        self.GET, self.POST = QueryDict(errand.query), form
        if errand.file_field:
            self.FILES[errand.file_field] = SimpleUploadedFile(errand.file_name, bytes(errand.file_content))
        self._messages = _Messages(self)


@task_source
def unfetched(user: User) -> Iterator[Task]:
    """So that one who has left the page still gets the file, or learns that a form was refused."""
    for errand in errands.of(user).filter(fetched_at=None).select_related("company", "job").order_by("pk"):
        if not _may_see(user, errand):
            continue
        if errand.outcome == Outcome.FILE:
            state, tone = _("The file is ready."), "waiting"
        elif errand.outcome:
            state, tone = _("See how it went."), "waiting"
        elif errand.job and errand.job.state == Job.State.FAILED:
            state, tone = _("The work could not be finished."), "bad"
        else:
            state, tone = _("The work is under way."), "neutral"
        detail, url = f"{errand.subject}. {state}", errand.get_absolute_url()
        yield Task(errand.company, errand.title, detail, _("Show"), url, icon="hourglass_top", tone=tone)
