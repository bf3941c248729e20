"""Erasing who a former holder was. No day, count or amount is touched, nor anything that a hash covers."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from issuers.base.errors import Refusal
from issuers.base.languages import in_every_language
from issuers.models import BoardDecision, Document, Errand, Import, Job, User
from issuers.models.activity import Topic
from issuers.models.base import page_url
from issuers.services import activity, api_writes, jobs, verification
from issuers.services.access import act_on, lock, sign
from warrants.models import (
    AgentList,
    Allotment,
    Anonymisation,
    Balance,
    Claim,
    Delivery,
    Holder,
    HolderList,
    IssueProposal,
    PrintFile,
    Subscription,
    UnitIssue,
)
from warrants.models.subscriptions import RESERVING, Stage
from warrants.rules.deliveries import State as DeliveryState
from warrants.rules.names import name_key, sort_key
from warrants.services.holder_search import index_again
from warrants.services.holders import require_unmerged
from warrants.services.issue_forfeitures import Forfeit, TakeOver, title_of
from warrants.services.payments import with_balance
from warrants.services.personal_data import RULES, Keys, Rule, payables_of

DELETE_FILES = "delete_files"
ISSUE_IS_OVER = (UnitIssue.State.REGISTERED, UnitIssue.State.LAPSED, UnitIssue.State.CANCELLED)
UNDER_WAY = (Job.State.WAITING, Job.State.RUNNING)
ON_ITS_WAY = (DeliveryState.TO_MAIL, DeliveryState.MAILING, DeliveryState.TO_POST)


def obstacles(holder: Holder) -> list[str]:
    """Why the company still needs to know who this is."""
    keys = _keys(holder)
    own = {"holder__in": keys}
    letters = Delivery.objects.filter(print_file__in=_print_files(keys))
    checks: list[tuple[Any, str]] = [
        (holder.is_own, _("This is the company itself, or a subsidiary.")),
        (Balance.objects.filter(**own).exclude(current=0).exists(), _("The holder still has warrants.")),
        (
            Subscription.objects.filter(**own, stage__in=(*RESERVING, Stage.EXECUTED)).exists(),
            _("A subscription of theirs has not yet been registered."),
        ),
        (
            _issues(keys).exclude(state__in=ISSUE_IS_OVER).exists()
            or _proposals(holder).filter(decision__state=BoardDecision.State.OPEN).exists(),
            _("They take part in an issue that is not finished."),
        ),
        (
            with_balance(payables_of(keys)).exclude(owed=0).exists(),
            _("They have something left to pay, or to be refunded."),
        ),
        (
            Delivery.objects.filter(**own, state__in=ON_ITS_WAY).exists()
            or letters.filter(state=DeliveryState.TO_POST).exists(),
            _("A notice to them has not yet been sent or posted to everyone."),
        ),
        (
            any(
                model.objects.filter(upload__in=_uploads(keys), job__state__in=UNDER_WAY).exists()
                for model in (HolderList, AgentList)
            ),
            _("A list that may name them is being read. Try again when that is done."),
        ),
        (
            Errand.objects.filter(company=holder.company, outcome="", job__state__in=UNDER_WAY).exists(),
            _("Work that may name them is under way in the background. Try again when that is done."),
        ),
    ]
    return [sentence for applies, sentence in checks if applies]


def files_to_delete(holder: Holder) -> QuerySet[Document]:
    """Their signed forms, and the lists and print files that may name them. Those name others too."""
    keys = _keys(holder)
    forms = Subscription.history.filter(holder__in=keys).exclude(form=None).values("form")
    shared = Subscription.objects.filter(form__in=forms, holder__anonymisations=None).exclude(holder__in=keys)
    return holder.company.document_set.exclude(file="").filter(
        (Q(pk__in=forms) & ~Q(pk__in=shared.values("form")))
        | Q(pk__in=_uploads(keys).values("document"))
        | Q(pk__in=_print_files(keys).values("document"))
    )


@transaction.atomic
def anonymise(*, user: User, holder: Holder) -> Holder:
    """With the duplicates that were merged into it. It can be repeated, if details are entered again."""
    act_on(holder, user)
    require_unmerged(holder)
    if problems := obstacles(holder):
        raise Refusal(*problems)
    keys = _keys(holder)
    Anonymisation.objects.create(company=holder.company, holder=holder, created_by=user)
    first = holder.anonymisations.earliest("pk")
    with translation.override(settings.LANGUAGE_CODE):  # a name has one language
        number = Anonymisation.objects.filter(company=holder.company, pk__lte=first.pk).count()
        name, erased = _("Anonymised holder %(number)s") % {"number": number}, _("(erased)")
    _forget_jobs(holder, keys, erased)
    verification.reword_findings(holder.company)
    api_writes.erase_answers(holder.company)
    _delete_files(holder, keys, erased)
    _retitle_decisions(holder, name)
    for model, rule in RULES.items():
        if rule.renamed or rule.emptied or rule.struck or hasattr(model, "history"):
            _apply(rule, model, keys, name, erased)
    holder.refresh_from_db()
    holder.name_key, holder.sort_key = name_key(name), sort_key(name)
    sign(holder, user).save()
    index_again({one.pk: vars(one) for one in holder.aliases()})
    sentence = gettext_lazy("%(who)s erased the personal data of %(subject)s.")
    activity.log(sentence, company=holder.company, user=user, subject=holder, topic=Topic.ACCESS)
    return holder


def _unfrozen(model: Any) -> QuerySet[Any]:
    """Erasure is the one change that reaches permanent records."""
    return QuerySet(model)


def _apply(rule: Rule, model: Any, keys: Keys, name: str, erased: str) -> None:
    tables = [_unfrozen(model).filter(rule.about(keys))]
    if hasattr(model, "history"):
        tables.append(_unfrozen(model.history.model).filter(rule.about(keys)))
        tables[-1].update(history_change_reason=None)
    for rows in tables:
        fields = {field.name: field for field in rows.model._meta.concrete_fields}
        if blanks := {field: fields[field].get_default() for field in rule.emptied if field in fields}:
            rows.update(**blanks)
        for field, text in (dict.fromkeys(rule.renamed, name) | dict.fromkeys(rule.struck, erased)).items():
            rows.exclude(**{field: ""}).update(**{field: text})


def _keys(holder: Holder) -> Keys:
    return list(holder.aliases().values_list("pk", flat=True))


def _issues(keys: Keys) -> QuerySet[UnitIssue]:
    rows, claims = Allotment.objects.filter(holder__in=keys), Claim.objects.filter(holder__in=keys)
    return UnitIssue.objects.filter(Q(pk__in=rows.values("issue")) | Q(pk__in=claims.values("issue")))


def _proposals(holder: Holder) -> QuerySet[IssueProposal]:
    keys = _keys(holder)
    rows = Allotment.objects.filter(holder__in=keys).values_list("pk", flat=True)
    about = Q(content__holder__in=keys) | Q(content__row__in=list(rows))
    matters = (Forfeit.name, TakeOver.name)
    return IssueProposal.objects.filter(about, company=holder.company, decision__matter__in=matters)


def _print_files(keys: Keys) -> QuerySet[PrintFile]:
    """A letter that was sent again has left its first print file, so all of the notice's are taken."""
    return PrintFile.objects.filter(dispatch__in=Delivery.objects.filter(holder__in=keys).values("dispatch"))


def _uploads(keys: Keys) -> QuerySet[Import]:
    series = Balance.objects.filter(holder__in=keys).values("series")
    ever_listed = UnitIssue.objects.filter(pk__in=Allotment.history.filter(holder__in=keys).values("issue"))
    return Import.objects.filter(
        Q(pk__in=HolderList.objects.filter(series__in=series).values("upload"))
        | Q(pk__in=AgentList.objects.filter(series__in=series).values("upload"))
        | Q(target__in=[page_url(issue, "import_list") for issue in ever_listed])
    )


def _delete_files(holder: Holder, keys: Keys, erased: str) -> None:
    paths = dict(files_to_delete(holder).values_list("pk", "file"))
    _unfrozen(Document).filter(pk__in=paths).update(file="", name=erased)
    uploads = Import.objects.filter(pk__in=list(_uploads(keys).values_list("pk", flat=True)))
    uploads.update(answers={})
    # A list that was never entered cannot be without its file, and its preview names people.
    entered = (HolderList.State.POSTED, HolderList.State.REVERSED)
    HolderList.objects.filter(upload__in=uploads).exclude(state__in=entered).delete()
    AgentList.objects.filter(upload__in=uploads, upload__confirmed_at=None).delete()
    uploads.filter(confirmed_at=None).exclude(pk__in=HolderList.objects.values("upload")).delete()
    if paths:
        jobs.enqueue(kind=DELETE_FILES, company=holder.company, payload={"paths": sorted(paths.values())})


def _retitle_decisions(holder: Holder, name: str) -> None:
    for proposal in _proposals(holder).select_related("decision"):
        titles = in_every_language(partial(title_of, proposal.decision.matter, proposal.issue, name))
        _unfrozen(BoardDecision).filter(pk=proposal.decision_id).update(titles=titles)


def _ever_known_as(keys: Keys) -> Iterator[str]:
    versions = Holder.history.filter(id__in=keys)
    for version in versions.values_list("name", "identity_number", "foreign_id", "email"):
        yield from (text.casefold() for text in version if text)


def _forget_jobs(holder: Holder, keys: Keys, erased: str) -> None:
    """A payload holds keys, but an error or a typed reason may name the holder."""
    Errand.objects.filter(company=holder.company).delete()  # what one was sent, or has made, may name anyone
    # Whole words or their genitives, so that the holder Bo does not take a job about the board along.
    known = re.compile(rf"(?<!\w)({'|'.join(map(re.escape, set(_ever_known_as(keys))))})s?(?!\w)")
    for job in list(holder.company.jobs.all()):
        typed = json.dumps(job.payload, ensure_ascii=False).replace("\\n", " ").casefold()
        if job.state not in UNDER_WAY and known.search(typed):
            job.delete()
        elif known.search(job.error.casefold()):
            Job.objects.filter(pk=job.pk).update(error=erased)


@jobs.handler(DELETE_FILES)
@transaction.atomic
def _delete_from_disk(job: Job) -> None:
    assert job.company
    lock(job.company)
    for path in job.payload["paths"]:
        if not job.company.document_set.filter(file=path).exists():  # documents with one content share a file
            default_storage.delete(path)
