"""Giving people roles in a company."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import ConfirmForm, FormPage, Link, ModelForm, field_of, page
from issuers.models import Company, Membership, User
from issuers.services import people, sign_in

ROLES = (
    _("Roles"),
    people.ROLE_FIELDS,
    _("With none ticked, the person is a reader: they see everything and change nothing."),
)


class RolesForm(ModelForm):
    groups = [ROLES]

    class Meta:
        model = Membership
        fields = people.ROLE_FIELDS


class NewPersonForm(RolesForm):
    name = field_of(User, "name")
    email = field_of(User, "email")
    language = field_of(User, "language", required=False)
    groups = [("", ["name", "email", "language"]), ROLES]


class InvitingPage(FormPage):
    success_message = logged_as = ""

    def report_invitation(self, person: User) -> None:
        if not settings.EMAIL_BACKEND.endswith(".FolderBackend"):
            messages.success(
                self.request, _("An invitation is on its way to %(email)s.") % {"email": person.email}
            )
            return
        text = _("No mail server is set up, so the invitation is saved in the server's mail folder.")
        messages.warning(self.request, text)
        # Whoever holds the link can sign in as the person, who may later join another company.
        if self.user.is_superuser and not person.has_usable_password():
            names = {"name": person, "link": sign_in.invitation_link(person)}
            messages.info(self.request, _("Give %(name)s this link to choose a password: %(link)s") % names)


@page("new_person")
class NewPerson(InvitingPage):
    model = Company
    title = _("Add a person")
    introduction = _("Add every director, also those who will never sign in: the quorum is counted on all.")
    template_name = "admin/issuers/new_person.html"
    form_class = NewPersonForm

    def get_form_options(self) -> dict[str, Any]:
        return {"initial": {"is_director": "director" in self.request.GET}}

    def save(self, values: dict[str, Any]) -> str | None:
        self.report_invitation(people.add_member(user=self.user, company=self.record, **values).user)
        return self.request.get_full_path() if "another" in self.request.POST else None


@page("change", route="")
class ChangeRoles(FormPage):
    model = Membership
    form_class = RolesForm
    edits_record = True
    logged_as = ""

    def get_title(self) -> str:
        return f"{self.record.user} ({self.record.user.email})"

    def get_buttons(self) -> list[Link]:
        return [
            *self.link(_("Send the invitation again"), "invite"),
            *self.link(_("Remove the person"), "remove"),
        ]

    def get_form_options(self) -> dict[str, Any]:
        return {"instance": self.record}

    def get_return_url(self) -> str:
        return self.record.company.get_absolute_url()

    def save(self, values: dict[str, Any]) -> None:
        people.change_roles(user=self.user, membership=self.record, **values)


@page("invite")
class InviteAgain(InvitingPage):
    model = Membership
    title = submit_label = _("Send the invitation again")
    form_class = ConfirmForm

    def save(self, values: dict[str, Any]) -> Company:
        people.send_welcome(user=self.user, membership=self.record)
        self.report_invitation(self.record.user)
        return self.record.company


@page("remove")
class RemovePerson(FormPage):
    model = Membership
    title = submit_label = _("Remove the person")
    introduction = _("They lose access to the company. What they have done stays in the history.")
    form_class = ConfirmForm
    success_message = _("Removed.")
    is_dangerous = True
    logged_as = ""

    def save(self, values: dict[str, Any]) -> Company | str:
        people.remove_member(user=self.user, membership=self.record)
        return reverse("admin:index") if self.record.user == self.user else self.record.company
