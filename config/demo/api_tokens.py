"""A token for a price feed. Its secret is thrown away: to try the API, make one on the company's page."""

from config.demo.cast import Cast, day
from issuers.models import Company, Role
from issuers.services.api_tokens import create_token


def load(cast: Cast) -> None:
    company = Company.objects.earliest("pk")
    create_token(
        user=cast.secretary, company=company, name="Kursflöde", role=Role.SECRETARY, valid_until=day(200)
    )
