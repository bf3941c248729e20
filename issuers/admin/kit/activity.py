"""Every save and every download on a page is logged here, so that no page can forget it.

Only a page's fixed `title` is stored. `get_title` and file names may hold a holder's name.
"""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Any

from django.utils.translation import gettext_lazy as _

from issuers.models import Company
from issuers.models.activity import Topic
from issuers.services.activity import log

_sentences: dict[str, Any] = {}


def describe(sentences: Mapping[str, Any]) -> None:
    """Sentences by route name. They work as a page's `logged_as`, which goes before them."""
    _sentences.update(sentences)


def log_save(page: Any, save: Callable[[], Any]) -> Any:
    """Call `save` and log it, in the caller's transaction."""
    subject = copy(page.record)  # a removed record loses its key
    target = save()
    if hasattr(target, "company") and (subject is None or isinstance(subject, Company)):
        subject = target  # what was just added says more than the company that it was added to
    if subject is None:
        return target  # the user's own settings
    if getattr(page, "upload", True) is None:
        sentence = _("%(who)s uploaded a file under “%(page)s” for %(subject)s.")
    elif page.title:
        sentence = _own(page, _("%(who)s carried out “%(page)s” for %(subject)s."))
    else:
        sentence = _own(page, _("%(who)s changed %(subject)s."))
    if sentence:
        log(sentence, company=subject.company, user=page.user, subject=subject, page=page.title)
    return target


def log_download(page: Any) -> None:
    """A file from a page without a record may draw on any of the user's companies, so each is told."""
    titled = _("%(who)s downloaded “%(page)s” for %(subject)s.")
    if sentence := _own(page, titled if page.title else _("%(who)s downloaded a file about %(subject)s.")):
        for subject in [page.record] if page.record else Company.objects.visible_to(page.user):
            log(
                sentence,
                company=subject.company,
                user=page.user,
                subject=subject,
                topic=Topic.DOWNLOAD,
                page=page.title,
            )


def _own(page: Any, otherwise: Any) -> Any:
    if page.logged_as is not None:
        return page.logged_as
    return _sentences.get(page.request.resolver_match.url_name, otherwise)
