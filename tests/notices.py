"""A real SMTP server on loopback, and the everyday things that are done with notices."""

import socket
from datetime import timedelta
from email import message_from_bytes, policy

import pypdfium2
from aiosmtpd.controller import Controller
from django.utils import translation

from issuers.services.jobs import run_due, sweep
from tests.register import Register
from warrants.rules.letters import as_plain_text
from warrants.services.deliveries import send_notice
from warrants.services.notices import draft_of, write_notice

ADDRESS = {"address": "Provgatan 1", "postcode": "999 99", "city": "Provköping"}
WORDING = {
    "sv": {"subject": "Hej", "text": "Om {Serie}."},
    "en": {"subject": "Hello", "text": "On {Series}."},
}
BY_MAIL = "fixed-large-dividends"  # its terms allow e-mail


class MailServer:
    """`answers` holds, by address, the replies to give in turn. `hangs_up_on` takes a message in silence."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.answers, self.hangs_up_on, self.envelopes, self.controller = {}, None, [], None

    def start(self):
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    @property
    def recipients(self):
        return sorted(address for envelope in self.envelopes for address in envelope.rcpt_tos)

    def message_to(self, address):
        (envelope,) = (each for each in self.envelopes if each.rcpt_tos == [address])
        return message_from_bytes(envelope.content, policy=policy.default)

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.answers.get(address):
            return self.answers[address].pop(0)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.envelopes.append(envelope)
        if envelope.rcpt_tos == [self.hangs_up_on]:
            self.controller.server.close()  # and it takes no new connection
            server.transport.abort()
        return "250 Queued"


class Office(Register):
    def __init__(self, cast, preset="fixed-all-dividends", **terms):
        super().__init__(cast, {"preset": preset, **terms})

    def person(self, name, warrants=100, **details):
        return self.holder(name, warrants, **ADDRESS | {"email": f"{name.lower()}@example.com"} | details)

    def drafts(self):
        self.cast.work()
        return list(self.series.notices.filter(state="draft").order_by("pk"))

    def draft(self, kind):
        (notice,) = (each for each in self.drafts() if each.kind == kind)
        return notice

    def send(self, notice=None, channel="letter", **options):
        notice = notice or write_notice(**self.acting, wording=WORDING)
        return send_notice(user=self.user, notice=notice, channel=channel, **options)

    def wait(self, minutes):
        self.cast.clock.shift(timedelta(minutes=minutes))
        sweep()
        run_due()


def said(notice, language="en"):
    with translation.override(language):
        return as_plain_text(draft_of(notice).sheet["texts"][language], "").replace("\xa0", " ")


def states(dispatch):
    rows = list(dispatch.deliveries.values_list("name", "state"))
    assert len(rows) == len(dict(rows))
    return dict(rows)


def pages_of(content):
    return [
        page.get_textpage().get_text_range().replace("\xa0", " ") for page in pypdfium2.PdfDocument(content)
    ]
