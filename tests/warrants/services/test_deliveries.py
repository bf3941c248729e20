"""Sending, against a real SMTP server. Every recipient is accounted for exactly once."""

import io
from datetime import date

import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

from issuers.base import mail, pdf
from issuers.base.errors import Refusal
from issuers.models import Job
from issuers.models.base import FrozenError, page_url
from issuers.services import jobs
from issuers.services.jobs import run_due
from tests.cast import TODAY
from tests.notices import ADDRESS, BY_MAIL, MailServer, Office, pages_of, states
from tests.register import JAN
from warrants.models import Holder
from warrants.services import deliveries, letters
from warrants.services.holders import update_holder
from warrants.services.letters import make_print_file, mark_posted
from warrants.services.notice_mail import queue_mail
from warrants.services.pledges import record_pledge

NAMES = ["Anna", "Bo", "Cia", "Dan", "Eva", "Fia"]
EVERYONE = [f"{name.lower()}@example.com" for name in NAMES]
MM = 72 / 25.4


@pytest.fixture
def smtp(settings):
    server = MailServer()
    server.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    yield server
    server.stop()


@pytest.fixture
def office(cast):
    office = Office(cast, BY_MAIL)
    for name in NAMES:
        office.person(name)
    return office


def given_on(dispatch):
    dispatch.notice.refresh_from_db()
    return dispatch.notice.given_on


def printed(dispatch):
    return pages_of(dispatch.print_files.last().document.read())


def but(**exceptions):
    return dict.fromkeys(NAMES, "mailed") | exceptions


def test_each_holder_gets_one_message_with_their_own_figures_alone(office, smtp):
    office.person("Grace", 1234, language="en")
    dispatch = office.send(channel="email", reply_to="sara@example.com")
    assert set(states(dispatch).values()) == {"to_mail"} and not smtp.envelopes
    run_due()
    queue_mail(dispatch)
    run_due()
    assert smtp.recipients == [*EVERYONE, "grace@example.com"]
    assert given_on(dispatch) == TODAY
    message = smtp.message_to("grace@example.com")
    (attachment,) = message.iter_attachments()
    assert (message["Subject"], message["Reply-To"]) == ("Hello", "sara@example.com")
    for text in (message.get_body().get_content().replace("\xa0", " "), *pages_of(attachment.get_content())):
        assert "24 680.00 SEK" in text  # 1 234 x 20
        assert not any(name in text for name in NAMES)
    assert "2\xa0000,00\xa0SEK" in smtp.message_to("bo@example.com").get_body().get_content()


def test_a_refused_address_falls_back_to_a_letter(office, smtp):
    office.holder("Gun", 5, email="gun@example.com")
    smtp.answers = {"bo@example.com": ["550 No such user"], "gun@example.com": ["550 No such user"]}
    dispatch = office.send(channel="email")
    run_due()
    assert states(dispatch) == but(Bo="to_post", Gun="unreachable")
    assert dispatch.deliveries.get(name="Bo").log[0][1:] == ["refused", "550 No such user"]
    (letter,) = printed(dispatch)
    assert "Bo" in letter.split()
    mark_posted(user=office.user, print_file=dispatch.print_files.get(), day=TODAY)
    assert given_on(dispatch) is None
    deliveries.accept_unreachable(user=office.user, dispatch=dispatch, reason="Searched.")
    assert (given_on(dispatch), states(dispatch)) == (TODAY, but(Bo="posted", Gun="no_address"))


def test_a_temporary_failure_is_tried_again_but_not_for_ever(office, smtp):
    smtp.answers = {"bo@example.com": ["451 Later"], "cia@example.com": ["452 Full"] * 9}
    dispatch = office.send(channel="email")
    office.wait(0)
    office.wait(1)
    assert states(dispatch) == but(Bo="to_mail", Cia="to_mail")
    for minutes in (2, 6, 16, 61, 600):
        office.wait(minutes)
    assert states(dispatch) == but(Cia="to_post")
    assert len(smtp.answers["cia@example.com"]) == 4  # five were used
    assert smtp.recipients == [each for each in EVERYONE if each != "cia@example.com"]


def test_a_server_that_goes_away_leaves_one_uncertain_and_the_rest_for_later(office, smtp):
    smtp.hangs_up_on = "eva@example.com"
    dispatch = office.send(channel="email")
    run_due()
    assert set(states(dispatch).values()) == {"mailed", "uncertain", "to_mail"}
    smtp.stop()
    smtp.hangs_up_on = None
    smtp.start()
    office.wait(3)
    office.wait(600)
    assert states(dispatch) == but(Eva="uncertain")
    assert (smtp.recipients, given_on(dispatch)) == (EVERYONE, None)

    uncertain = dispatch.deliveries.filter(state="uncertain")
    deliveries.send_again(user=office.user, dispatch=dispatch, deliveries=uncertain, channel="email")
    run_due()
    assert (states(dispatch), given_on(dispatch)) == (but(), TODAY)
    assert smtp.recipients.count("eva@example.com") == 2


def test_letters_take_over_from_a_server_that_stays_away(office, smtp):
    smtp.stop()
    dispatch = office.send(channel="email")
    for minutes in (0, 3, 6, 16, 61):
        office.wait(minutes)
    assert states(dispatch) == dict.fromkeys(NAMES, "to_post")
    assert len(printed(dispatch)) == 6


def test_a_killed_worker_is_resumed_without_a_second_message(office, smtp, monkeypatch):
    hand_over = mail.Courier.hand_over

    def die_afterwards(courier, message):
        hand_over(courier, message)
        raise SystemExit

    run_due()
    dispatch = office.send(channel="email")
    with monkeypatch.context() as patch:
        patch.setattr(mail.Courier, "hand_over", die_afterwards)
        with pytest.raises(SystemExit):
            run_due()
    office.wait(6)
    assert sorted(states(dispatch).values()) == ["mailed"] * 5 + ["uncertain"]
    assert smtp.recipients == EVERYONE
    uncertain = dispatch.deliveries.get(state="uncertain")
    deliveries.confirm_receipt(user=office.user, delivery=uncertain, day=TODAY, reason="In the log.")
    assert given_on(dispatch) == TODAY


def test_the_rate_limit_holds_across_notices(office, smtp):
    office.send(channel="email", mails_per_minute=5)
    office.send(channel="email", mails_per_minute=5)
    sent = []
    for minutes in (0, 0.5, 0.7, 1.2):
        office.wait(minutes)
        sent.append(len(smtp.envelopes))
    assert sent == [5, 5, 10, 12]


def test_the_terms_and_the_lack_of_a_server_rule_out_mail(cast, office):
    with pytest.raises(Refusal, match="No mail server"):
        office.send(channel="email")
    office.holder("Gun", 5, email="gun@example.com")
    assert states(office.send())["Gun"] == "unreachable"
    with pytest.raises(Refusal, match="terms do not allow"):
        Office(cast, "premium-net-strike", name="LTI").send(channel="email")


def test_an_advertisement_counts_only_where_the_terms_allow_it(cast, office, smtp):
    paper = {"user": office.user, "outlet": "newspaper", "name": "Provbladet", "day": TODAY}
    deliveries.record_publication(dispatch=(by_letter := office.send()), **paper)
    assert given_on(by_letter) is None
    measured = {"period": {"start": date(2026, 5, 4), "end": date(2026, 5, 8)}}
    logistea_like = Office(cast, "premium-net-strike", strike=measured, name="LTI")
    logistea_like.holder("Gun", 5, email="gun@example.com")
    assert states(logistea_like.send()) == {"Gun": "unreachable"}  # never by e-mail
    dispatch = logistea_like.send(channel="newspaper")
    assert given_on(dispatch) is None
    deliveries.record_publication(dispatch=dispatch, **paper)
    assert (given_on(dispatch), states(dispatch)) == (TODAY, {"Gun": "published"})


@pytest.mark.parametrize(
    ("preset", "with_euroclear", "is_told"),
    [
        ("fixed-all-dividends", False, True),
        ("discount-floor-and-cap", False, False),
        ("discount-floor-and-cap", True, True),
    ],
)
def test_pledgees_are_told_as_the_terms_say(cast, preset, with_euroclear, is_told):
    office = Office(cast, preset)
    nominee = office.person("Banken", is_nominee=True)
    office.person("Dotterbolaget", is_own=True)
    record_pledge(
        **office.acting,
        holder=nominee,
        warrants=40,
        pledged_on=JAN,
        pledgee="Pant AB",
        address="Box 1\n999 99 Ort",
    )
    type(office.series).objects.update(with_euroclear=with_euroclear)
    dispatch = office.send()
    run_due()
    assert states(dispatch) == {"Banken": "to_post", "Dotterbolaget": "own"} | (
        {"Pant AB": "to_post"} if is_told else {}
    )
    first, *rest = printed(dispatch)
    assert "registrerad som förvaltare" in first
    assert all("Antal teckningsoptioner 40" in page and "Att betala" not in page for page in rest)


def test_a_sent_notice_keeps_its_addresses_and_a_new_one_is_used_only_when_asked(office):
    gun = office.holder("Gun", 5)
    dispatch = office.send()
    for holder in (gun, Holder.objects.get(name="Anna")):
        update_holder(
            user=office.user, holder=holder, reason="Moved.", **ADDRESS | {"address": "Nya vägen 2"}
        )
    run_due()
    assert len(printed(dispatch)) == 6 and "Nya vägen" not in "".join(printed(dispatch))
    unreachable = dispatch.deliveries.filter(state="unreachable")
    deliveries.send_again(user=office.user, dispatch=dispatch, deliveries=unreachable, channel="letter")
    make_print_file(user=office.user, dispatch=dispatch)
    run_due()
    (letter,) = printed(dispatch)
    assert "Nya vägen 2" in letter and dispatch.deliveries.get(name="Gun").address == ""
    row = dispatch.deliveries.first()
    for change in (row.save, row.delete, dispatch.save, lambda: dispatch.deliveries.update(address="")):
        with pytest.raises(FrozenError):
            change()


def test_a_long_register_is_listed_and_printed_by_jobs_that_may_run_twice_in_any_order(office, monkeypatch):
    monkeypatch.setattr(deliveries, "LISTED_AT_ONCE", 5)
    monkeypatch.setattr(letters, "LETTERS_PER_JOB", 4)
    monkeypatch.setattr(letters, "LETTERS_PER_CALL", 3)
    dispatch = office.send()
    assert states(dispatch) == {}
    with pytest.raises(Refusal, match="has been sent"):
        office.send(dispatch.notice)
    for _round in range(4):
        deliveries.jobs_of(dispatch).update(state=Job.State.WAITING)
        for job in deliveries.jobs_of(dispatch).order_by("-pk"):
            jobs.run(job.pk)
    assert not deliveries.jobs_of(dispatch).exclude(error="").exists()
    assert [[name for name in NAMES if name in page.split()] for page in printed(dispatch)] == [
        [n] for n in NAMES
    ]
    assert not dispatch.print_files.get().parts.exists()


@pytest.mark.parametrize("more", [{}, {"care_of": "Ombudet " * 8, "country": "Storbritannien"}])
def test_the_address_and_nothing_else_is_in_the_envelopes_window(cast, more):
    office = Office(cast)
    holder = office.person("Anna", **more)
    dispatch = office.send()
    run_due()
    text = pypdfium2.PdfDocument(dispatch.print_files.get().document.read())[0].get_textpage()

    def within(left, top, right, bottom):
        return text.get_text_bounded(left * MM, (297 - bottom) * MM, right * MM, (297 - top) * MM).split()

    whole = " ".join([holder.name, *holder.address_lines]).split()
    assert within(119, 44, 191, 67) == whole == within(98, 28, 210, 79)


def test_names_stay_plain_text_in_mail_pdf_and_spreadsheet(cast, smtp):
    office = Office(cast, BY_MAIL, name="TO <b>=?utf-8?q?x?=")
    names = [
        "Åsa Öberg-Näs",
        "Иван Δήμου",
        "<b>#eval(1)</b> *x* $y$ {company}",
        "=1+1",
        "Rad\r\nBcc: x@example.com",
    ]
    for index, name in enumerate(names):
        holder = office.holder(f"N{index}", 1, email=f"n{index}@example.com", **ADDRESS)
        Holder.objects.filter(pk=holder.pk).update(name=name)
    dispatch = office.send(channel="email")
    run_due()
    plain = [" ".join(name.split()) for name in names]
    for index, name in enumerate(plain):
        message = smtp.message_to(f"n{index}@example.com")
        body = message.get_body()
        assert (body.get_content_type(), body.get_content().splitlines()[0]) == ("text/plain", name)
        assert name in pages_of(next(message.iter_attachments()).get_content())[0]
    assert len(smtp.recipients) == len(names)
    client = cast.client(cast.reader)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(client.get(page_url(dispatch, "export")).getvalue()))
    assert [row[0] for row in workbook.get_sheet_by_index(0).to_python()[1:]] == plain
    assert '"\'=1+1"' in client.get(page_url(dispatch, "export") + "?format=csv").getvalue().decode()
    assert "=1+1" in "".join(pages_of(client.get(page_url(dispatch, "report")).content))
    assert "<b>" not in client.get(page_url(dispatch, "recipients")).content.decode()


def test_a_letter_that_no_font_can_print_is_pointed_out(cast):
    rare = "\N{CJK UNIFIED IDEOGRAPH-30EDE}"
    assert pdf.unprintable("Åsa Иван Δήμου") == ""
    office = Office(cast)
    office.holder(f"Li {rare}", 1, **ADDRESS)
    dispatch = office.send()
    run_due()
    assert dispatch.deliveries.get().unprintable == rare
    assert (
        "print as empty boxes" in cast.client(cast.secretary).get(page_url(dispatch.notice)).content.decode()
    )
