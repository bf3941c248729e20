"""Demo data. Every company, person, number and price in it is invented; its days are relative to today."""

from config.demo import (
    api_tokens,
    deadlines,
    issues,
    notices,
    payments,
    recalculations,
    register,
    subscriptions,
    terms_documents,
    windows,
)
from config.demo.cast import PASSWORD, SIGN_INS, Cast
from issuers.services.jobs import run_due

__all__ = ["PASSWORD", "SIGN_INS", "load"]

# Each story builds on those before it.
STORIES = [
    recalculations,
    register,
    issues,
    windows,
    subscriptions,
    payments,
    notices,
    deadlines,
    terms_documents,
    api_tokens,
]


def load() -> None:
    cast = Cast()
    for story in STORIES:
        story.load(cast)
        run_due()
