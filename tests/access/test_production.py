import pytest
from django.http import HttpResponse
from django.urls import reverse

from issuers.admin.middleware import allow_inline_styles, protective_headers
from issuers.services import documents
from tests.cast import a_file
from tests.product import Installation


def test_the_deployment_check_is_clean_with_production_settings_only(tmp_path):
    production = Installation(
        tmp_path,
        OPTIONSBOK_URL="https://optioner.example.se",
        EMAIL_URL="smtp+tls://mail.example.se",
        OPTIONSBOK_SENDER="optioner@example.se",
    )
    check = ("check", "--deploy", "--fail-level", "WARNING")

    assert "no issues (0 silenced)" in production.manage(*check)
    assert "security.W004" in Installation(tmp_path).run(*check).stderr


@pytest.mark.parametrize("address", ["/admin/login/", "/admin/", "/no-such-page/"])
def test_no_page_is_cached_or_may_load_from_outside(cast, address):
    response = cast.client(cast.reader).get(address)

    assert "no-store" in response["Cache-Control"]
    assert response["Content-Security-Policy"].startswith("default-src 'self';")
    assert "unsafe" not in response["Content-Security-Policy"]


def test_a_page_can_relax_styles_and_nothing_else(rf):
    def policy(view):
        return set(protective_headers(view)(rf.get("/"))["Content-Security-Policy"].split("; "))

    def view(request):
        return HttpResponse()

    assert policy(allow_inline_styles(view)) ^ policy(view) == {"style-src 'self' 'unsafe-inline'"}


def test_an_uploaded_file_is_reached_only_through_its_permission_check(cast, client):
    file = a_file("page.html", b"<script>alert(1)</script>")
    document = documents.attach(user=cast.secretary, company=cast.company, file=file)
    address, reader = document.get_absolute_url(), cast.client(cast.reader)

    response = reader.get(address)
    assert (response["Content-Type"], response["X-Content-Type-Options"]) == (
        "application/octet-stream",
        "nosniff",
    )
    assert response["Content-Disposition"].startswith("attachment")
    assert client.get(address)["Location"].startswith(reverse("admin:login"))
    assert cast.client(cast.outsider()).get(address).status_code == 404
    for folder in ("", "/documents", "/media", "/static"):
        assert reader.get(f"{folder}/{document.file.name}").status_code == 404


def test_an_imported_list_is_for_secretaries_since_it_has_full_identity_numbers(cast):
    upload = documents.begin_import(user=cast.secretary, company=cast.company, target="/", file=a_file())
    address = upload.document.get_absolute_url()

    assert [cast.client(user).get(address).status_code for user in (cast.secretary, cast.chair)] == [200, 403]
