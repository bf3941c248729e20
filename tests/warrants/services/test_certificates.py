import pytest

from issuers.base.errors import Refusal
from tests.cast import TODAY
from tests.register import Register
from warrants.services import certificates, ledger


@pytest.fixture
def register(cast):
    return Register(cast)


def valid(register):
    register.held()
    papers = register.series.certificates.filter(ended_on=None)
    return list(papers.values_list("number", "made_out_to", "warrants"))


def test_certificates_are_split_and_joined_under_new_numbers(register):
    ann = register.holder("Ann", 1000)
    (whole,) = certificates.issue_certificates(**register.acting, holder=ann, parts=[900])
    with pytest.raises(Refusal, match="100 warrants without"):
        certificates.issue_certificates(**register.acting, holder=ann, parts=[50, 51])
    with pytest.raises(Refusal, match="add up to 901"):
        certificates.exchange(user=register.user, certificates=[whole], parts=[600, 301])

    parts = certificates.exchange(user=register.user, certificates=[whole], parts=[600, 200, 100])
    (joined,) = certificates.exchange(user=register.user, certificates=parts[1:], parts=[300])
    assert (valid(register), joined.replaces) == ([(2, "Ann", 600), (5, "Ann", 300)], [3, 4])
    with pytest.raises(Refusal, match="no longer valid"):
        certificates.exchange(user=register.user, certificates=[whole], parts=[900])


def test_certificates_follow_the_warrants(register):
    ann, bo = register.holder("Ann", 1000), register.holder("Bo")
    certificates.issue_certificates(**register.acting, holder=ann, parts=[600, 300])

    register.transfer(ann, bo, 100)
    assert valid(register) == [(1, "Ann", 600), (2, "Ann", 300)]
    register.transfer(ann, bo, 250)
    assert valid(register) == [(1, "Ann", 600), (3, "Ann", 50), (4, "Bo", 250)]
    ledger.exercise(**register.acting, source=ann, warrants=50, day=TODAY, certificates=[1])
    assert valid(register) == [(3, "Ann", 50), (4, "Bo", 250), (5, "Ann", 550)]
    ledger.cancel(**register.acting, source=bo, warrants=350, day=TODAY)
    endings = dict(register.series.certificates.exclude(ending="").values_list("number", "ending"))
    assert endings == {1: "exercised", 2: "transferred", 4: "cancelled"}


def test_a_reversed_transfer_voids_the_receivers_certificate(register):
    ann, bo = register.holder("Ann", 100), register.holder("Bo")
    certificates.certify_all(**register.acting)
    register.reverse(register.transfer(ann, bo, 100))
    assert valid(register) == [(3, "Ann", 100)]


def test_someone_elses_certificate_cannot_be_handed_in(register):
    ann, bo = register.holder("Ann", 100), register.holder("Bo", 100)
    certificates.certify_all(**register.acting)
    with pytest.raises(Refusal, match=r"no\. 2 is not one of"):
        register.transfer(ann, bo, 10, certificates=[2])
    assert register.held() == {"Ann": 100, "Bo": 100}

    certificates.withdraw_all(**register.acting, reason="To Euroclear.")
    assert valid(register) == []


def test_warrants_with_euroclear_get_no_certificate(cast):
    register = Register(cast, with_euroclear=True)
    ann = register.holder("Ann", 100)
    with pytest.raises(Refusal, match="11:5"):
        certificates.issue_certificates(**register.acting, holder=ann, parts=[100])
    with pytest.raises(Refusal, match="11:5"):
        certificates.certify_all(**register.acting)
