"""Setting up a company and its classes of shares."""

from datetime import date
from fractions import Fraction
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from issuers.base.errors import Refusal
from issuers.base.identity import parse_organisation_number
from issuers.models import Company, Market, Membership, Security, ShareClass, User
from issuers.services.access import act_on, assign, store
from issuers.services.capital import Holding, record_capital
from issuers.services.decisions import facts_changed

DETAILS = (
    "name", "organisation_number", "is_public", "market", "marketplace", "with_euroclear",
    "financial_year_end",
)  # fmt: skip
ADDRESS = ("address", "postcode", "city")
ARTICLES = ("min_capital", "max_capital", "min_shares", "max_shares", "board_quorum", "board_majority")


def may_add_companies(user: User) -> bool:
    return user.is_superuser or Company.objects.kept_by(user).exists()


@transaction.atomic
def create_company(
    *,
    user: User,
    share_class: str,
    shares: int,
    share_capital: Fraction,
    since: date,
    currency: str = "SEK",
    votes: Fraction = Fraction(1),
    treasury_shares: int = 0,
    **details: Any,
) -> Company:
    """With its first class of shares and their number. The user becomes its secretary."""
    if not may_add_companies(user):
        raise PermissionDenied
    company = _save(Company(currency=currency), user, details)
    store(Membership(company=company, user=user, is_secretary=True), user)
    first_class = add_share_class(user=user, company=company, name=share_class, votes=votes)
    holdings = {first_class: Holding(shares, treasury_shares)}
    record_capital(user=user, company=company, day=since, share_capital=share_capital, holdings=holdings)
    return company


@transaction.atomic
def update_company(*, user: User, company: Company, **details: Any) -> Company:
    act_on(company, user)
    _save(company, user, details)
    facts_changed(company)
    return company


@transaction.atomic
def add_share_class(*, user: User, company: Company, name: str, votes: Fraction) -> ShareClass:
    act_on(company, user)
    share_class = _save_class(ShareClass(company=company), user, name, votes)
    store(Security(company=company, kind=Security.Kind.SHARE, share_class=share_class, name=name), user)
    facts_changed(company)
    return share_class


@transaction.atomic
def update_share_class(*, user: User, share_class: ShareClass, name: str, votes: Fraction) -> ShareClass:
    act_on(share_class, user)
    _save_class(share_class, user, name, votes)
    share_class.security.name = name
    store(share_class.security, user)
    facts_changed(share_class.company)
    return share_class


def _save_class(share_class: ShareClass, user: User, name: str, votes: Fraction) -> ShareClass:
    if share_class.company.shareclass_set.filter(name=name).exclude(pk=share_class.pk).exists():
        raise Refusal(_("The company already has a share class with this name."), field="name")
    share_class.name, share_class.votes = name, votes
    return store(share_class, user)


def _save(company: Company, user: User, details: dict[str, Any]) -> Company:
    assign(company, details, DETAILS + ADDRESS + ARTICLES)
    try:
        company.organisation_number = parse_organisation_number(company.organisation_number)
    except ValueError as error:
        raise Refusal(str(error), field="organisation_number") from None
    # Only the user's own companies are compared, so that nobody can probe for a firm's other clients.
    twins = Company.objects.visible_to(user).filter(organisation_number=company.organisation_number)
    if twin := twins.exclude(pk=company.pk).first():
        raise Refusal(_("%(name)s already has this number.") % {"name": twin}, field="organisation_number")
    if company.is_listed and not company.is_public:
        raise Refusal(_("Only a public company's shares can be traded on a marketplace."), field="is_public")
    if company.market == Market.UNLISTED:
        company.marketplace = ""
    _check_articles(company)
    return store(company, user)


def _check_articles(company: Company) -> None:
    ranges = {
        "max_capital": (company.min_capital, company.max_capital),
        "max_shares": (company.min_shares, company.max_shares),
    }
    for field, (lowest, highest) in ranges.items():
        if lowest and highest and not lowest <= highest <= 4 * lowest:
            raise Refusal(_("The upper limit must lie between the lower one and four times it."), field=field)
    if company.board_majority is not None and not Fraction(1, 2) < company.board_majority <= 1:
        raise Refusal(_("Give a share above 1/2 and at most 1, such as 2/3."), field="board_majority")
