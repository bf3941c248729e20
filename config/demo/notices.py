"""One notice that has been given, and one whose letters wait to be posted. The rest are left as drafts."""

from django.utils import timezone

from config.demo.cast import Cast
from issuers.services.jobs import run_due
from warrants.models import Dispatch, Series
from warrants.rules.choices import Channel
from warrants.services.deliveries import send_notice
from warrants.services.letters import mark_posted
from warrants.services.notices import write_notice

WORDING = {
    "sv": {
        "subject": "Har vi rätt adress till dig?",
        "text": "{Bolag} skickar meddelanden om {Serie} till adressen ovan. Hör av dig om den har ändrats.",
    },
    "en": {
        "subject": "Do we have your right address?",
        "text": "{Company} sends notices about {Series} to the address above. Tell us if it has changed.",
    },
}


def load(cast: Cast) -> None:
    given = post(cast, "Personalprogram")
    mark_posted(user=cast.secretary, print_file=given.print_files.get(), day=timezone.localdate())
    post(cast, "TO A")


def post(cast: Cast, name: str) -> Dispatch:
    notice = write_notice(user=cast.secretary, series=Series.objects.get(name=name), wording=WORDING)
    dispatch = send_notice(user=cast.secretary, notice=notice, channel=Channel.LETTER)
    run_due()
    return dispatch
