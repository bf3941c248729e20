"""Which of the warrants' documents only secretaries may read."""

from django.db.models import Q

from issuers.models import Company
from issuers.services.documents import only_for_secretaries
from warrants.models import Subscription


@only_for_secretaries
def signed_forms(company: Company) -> Q:
    return Q(pk__in=Subscription.history.filter(company=company.pk, form__isnull=False).values("form"))
