from django.urls import reverse

from tests.pages import send


def test_a_user_changes_her_name_and_language(cast):
    client = cast.client(cast.reader)
    assert send(client, client.get(reverse("admin:profile")), name="Rut Ny", language="sv").status_code == 302
    cast.reader.refresh_from_db()
    assert (cast.reader.name, cast.reader.language) == ("Rut Ny", "sv")
