import pytest

from issuers.base.errors import Refusal
from issuers.models import Job
from issuers.services import jobs
from issuers.services.jobs import run_due
from tests.register import APR, FEB, JAN, MAR, Register, person_number
from warrants.models import Holder
from warrants.services import holder_lists
from warrants.services.holdings import Totals, totals

ANN, BO, CY = map(person_number, range(3))
HEAD = "Namn;Personnummer;Antal"


@pytest.fixture
def register(cast):
    return Register(cast, with_euroclear=True, max_warrants=1000)


def asked(record):
    assert record.reading["is_question"]
    return {ask["key"]: ask["suggested"] for ask in record.reading["columns"]}


def test_the_differences_are_posted_on_the_lists_day_and_a_second_import_changes_nothing(register):
    register.holder("Ann", 500, identity_number=ANN)
    register.holder("Bo", 100, identity_number=BO)
    lines = (HEAD, f"Ann;{ANN};200", f"Cy;{CY};400", f"ANN;{ANN};50")

    record = register.upload(*lines)
    assert [(name, before, after) for name, _number, before, after, _new in record.differences] == [
        ("Cy", 0, 400), ("Ann", 500, 250), ("Bo", 100, 0),
    ]  # fmt: skip
    assert register.held() == {"Ann": 500, "Bo": 100}
    register.post(record)
    assert (register.held(FEB), register.held(MAR)) == ({"Ann": 500, "Bo": 100}, {"Ann": 250, "Cy": 400})
    assert totals(register.series) == Totals(issued=650)

    counts = register.series.movements.count(), Holder.history.count()
    assert register.upload(*lines).differences == []
    register.post(register.upload(*lines))
    assert (register.series.movements.count(), Holder.history.count()) == counts


def test_warrants_that_the_list_lacks_must_be_accounted_for(register):
    register.holder("Ann", 500, identity_number=ANN)
    record = register.upload(HEAD, f"Ann;{ANN};300", f"Bo;{BO};120")
    with pytest.raises(Refusal, match="what became of"):
        register.post(record)
    register.post(record, way_out="exercise")
    assert totals(register.series) == Totals(issued=500, exercised=80)
    assert register.held() == {"Ann": 300, "Bo": 120}


def test_a_match_by_name_alone_is_confirmed_by_the_user(register):
    ann = register.holder("Ann Berg", 100)
    register.holder("Bo Ek", 100)
    register.holder("Cy Al", 100, identity_number=CY)
    record = register.upload(HEAD, f"Berg, Ann;{ANN};100", "Bo Ek;;100", f"Cy Al;{BO};100")
    assert list(asked(record)) == ["match.2", "match.3"]  # the two called Cy have different numbers
    with pytest.raises(Refusal, match="not ready"):
        register.post(record)

    register.answer(record, {"match.2": str(ann.pk), "match.3": "new"})
    register.post(record)
    ann.refresh_from_db()
    assert (ann.identity_number, ann.history.count(), Holder.objects.count()) == (ANN, 2, 5)


def test_many_matches_by_name_are_confirmed_at_once_and_an_account_needs_none(register):
    lines = ["Namn;VP-konto;Adress;Antal", "Ann;000123;;5", "Twin;;Gatan 1;1", "Twin;;Gatan 2;2"]
    lines += [f"Holder {chr(97 + index % 26)}{chr(97 + index // 26)};;;10" for index in range(40)]
    register.post(register.upload(*lines))

    again = register.upload(*lines)
    assert asked(again) == {"match.all": None}
    register.answer(again, {"match.all": "same"})
    assert (again.summary["holders"], again.differences) == (43, [])


def test_owners_behind_a_nominee_are_not_counted_twice(register):
    record = register.upload(
        "Namn;Förvaltare;Antal",
        "Exempelbanken AB;Ja;500",
        "Provbanken Sverige AB;Ja;200",
        "Ann;Exempelbanken AB;300",
        "Bo;Provbanken;200",
        "Cy;Tredje banken;40",
    )
    assert asked(record) == {"nominee.5": "ab provbanken sverige", "nominee.6": None}
    register.answer(record, {"nominee.5": "ab provbanken sverige", "nominee.6": "none"})
    register.post(record)
    assert register.held() == {"Exempelbanken AB": 500, "Provbanken Sverige AB": 200, "Cy": 40}


def test_details_and_pledges_come_from_the_list(register):
    ann = register.holder(
        "Ann", 100, identity_number=ANN, care_of="Old", address="Gatan 1", email="a@example.com"
    )
    lines = ("Namn;Personnummer;Adress;Panthavare;Antal", f"Ann;{ANN};Vägen 2;Banken AB;100")
    register.post(register.upload(*lines), updates_details=False)
    assert Holder.objects.get().address == "Gatan 1"
    register.post(register.upload(*lines))
    ann.refresh_from_db()
    assert (ann.address_lines, ann.email) == (["Vägen 2"], "a@example.com")
    assert list(ann.pledges.values_list("pledgee", "warrants")) == [("Banken AB", 100)]

    register.post(register.upload(HEAD, f"Bo;{BO};100", day=APR))
    assert (register.held(), ann.pledges.filter(released_on=None).count()) == ({"Bo": 100}, 0)


def test_a_list_that_cannot_be_posted_stores_nothing(register):
    assert "at most" in register.upload(HEAD, f"Ann;{ANN};1001").reading["problems"][0]
    assert "Row 2" in register.upload(HEAD, f"{'N' * 201};{ANN};1").reading["problems"][0]
    ann, bo = register.holder("Ann", 100, identity_number=ANN), register.holder("Bo")
    register.transfer(ann, bo, 100, APR)

    record = register.post(register.upload(HEAD, f"Cy;{CY};100"))
    assert "Ann would have too few warrants on 2025-04-10" in record.reading["problems"][0]
    record.refresh_from_db()
    assert (record.state, record.upload.confirmed_at, Holder.objects.count()) == ("compared", None, 2)


def test_only_what_was_shown_is_posted(register):
    record = register.upload(HEAD, f"Ann;{ANN};100")
    register.holder("Bo", 30)
    register.post(record)
    assert (record.reading["is_stale"], register.held()) == (True, {"Bo": 30})
    register.post(record)
    assert register.held() == {"Ann": 100}


def test_lists_are_posted_in_order_and_reversed_whole(register):
    first = register.post(register.upload(HEAD, f"Ann;{ANN};100", day=FEB))
    second = register.post(register.upload(HEAD, f"Bo;{BO};100"))
    with pytest.raises(Refusal, match="an older one"):
        register.upload(HEAD, f"Ann;{ANN};100", day=JAN)
    with pytest.raises(Refusal, match="Holder list of 2025-03-10"):
        register.reverse(register.series.movements.last())
    with pytest.raises(Refusal, match="later list"):
        holder_lists.reverse_list(user=register.user, record=first, reason="Wrong file.")

    holder_lists.reverse_list(user=register.user, record=second, reason="Wrong file.")
    assert register.held() == {"Ann": 100}


def test_a_long_list_goes_through_jobs_that_are_safe_to_repeat(register, monkeypatch):
    monkeypatch.setattr(holder_lists, "SHORT_FILE_BYTES", 0)
    record = register.upload(HEAD, f"Ann;{ANN};100")
    assert record.state == "comparing"
    run_due()
    register.post(record)
    assert register.held() == {}
    run_due()
    for job in Job.objects.filter(kind=holder_lists.JOB):
        holder_lists.work(job)
    record.refresh_from_db()
    assert (record.state, register.held(), register.series.movements.count()) == ("posted", {"Ann": 100}, 1)


def test_a_list_is_not_posted_later_for_one_who_lost_the_role_meanwhile(register, cast, monkeypatch):
    record = register.upload(HEAD, f"Ann;{ANN};100")
    monkeypatch.setattr(holder_lists, "SHORT_FILE_BYTES", 0)
    register.post(record)
    cast.secretary.membership_set.update(is_secretary=False)

    jobs.run(record.job_id)

    job = Job.objects.get(pk=record.job_id)
    assert (job.state, job.attempts, register.held()) == ("failed", 1, {})
