"""Events: recording, trying, correcting and cancelling corporate actions."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from issuers.admin.action_forms import KIND_DESCRIPTIONS, LABELS, ActionForm, CorrectionForm
from issuers.admin.history import show_value
from issuers.admin.kit import (
    Form,
    FormPage,
    Link,
    ListAdmin,
    Page,
    ReasonForm,
    badge,
    column,
    company_button,
    field_of,
    page,
    site,
)
from issuers.admin.kit.lists import CompanyFilter
from issuers.base.errors import Refusal
from issuers.base.numbers import show
from issuers.models import ActionKind, Company, CorporateAction, ShareClass
from issuers.models.action_fields import SHAPES
from issuers.services import actions
from issuers.services.capital import capital_on


@admin.register(CorporateAction, site=site)
class ActionList(ListAdmin):
    menu_position = 40
    menu_icon = "event"
    introduction = _("An event is entered once, and reaches every live series of the company.")
    when_empty = _("No events yet. Record rights issues, dividends, splits and the like here.")
    list_display = ["kind", "company", "ex_date", "remark"]
    list_filter = [CompanyFilter, "kind"]
    list_select_related = ["company"]
    ordering = ["-ex_date", "-pk"]

    @column(_("note"))
    def remark(self, action: CorporateAction) -> str:
        return badge(_("Cancelled")) if action.is_cancelled else action.note

    def get_buttons(self, request: Any) -> list[Link]:
        return company_button(request, _("Record an event"), "new_event")


def doubt_about_shares(action: CorporateAction) -> str:
    """The form offers today's number of shares, which is wrong for an event from before a later change."""
    eve = action.ex_date - timedelta(days=1)
    capital = capital_on(action.company, eve)
    if not (capital and action.shares_before) or capital.shares in (
        action.shares_before,
        action.shares_after,
    ):
        return ""
    return _(
        "The event counts %(entered)s shares before, but the company's record has %(recorded)s on %(day)s. "
        "Check which is right."
    ) % {"entered": show(action.shares_before), "recorded": show(capital.shares), "day": eve}


@page("change", route="")
class Overview(Page):
    model = CorporateAction
    template_name = "admin/issuers/action.html"

    def get_buttons(self) -> list[Link]:
        if self.record.is_cancelled:
            return [*self.link(_("History"), "history"), *self.link(_("Reinstate the event"), "reinstate")]
        return [
            *self.link(_("History"), "history"),
            *self.link(_("Cancel the event"), "cancel"),
            *self.link(_("Correct the event"), "correct"),
        ]

    def get_content(self) -> dict[str, Any]:
        action, shape = self.record, SHAPES[self.record.kind]
        classes = list(action.company.shareclass_set.all())
        own = {figures.share_class: figures for figures in action.class_figures.all()}
        by_class = [
            (each, self._facts(own[each], shape.class_fields) if each in own else []) for each in classes
        ]
        return {
            "facts": self._facts(
                action, [name for name in shape.fields if name not in ("right", "security")]
            ),
            "doubt": not action.is_cancelled and doubt_about_shares(action),
            "securities": [security for security in (action.right, action.security) if security],
            "by_class": by_class if len(classes) > 1 and shape.class_fields else [],
        }

    def _facts(self, source: Any, names: Any) -> list[tuple[Any, str]]:
        facts = []
        for name in dict.fromkeys(names):
            field, value = source._meta.get_field(name), getattr(source, name)
            if (text := show_value(field, value)) and (value is not False or field.null):
                facts.append((LABELS.get((self.record.kind, name), capfirst(field.verbose_name)), text))
        return facts


class ActionFormPage(FormPage):
    """Its second button tries the event, through the `action_trial` slot, and saves nothing."""

    template_name = "admin/issuers/action_form.html"
    trial: CorporateAction | None = None

    def get_action(self) -> CorporateAction:
        raise NotImplementedError

    def get_form_options(self) -> dict[str, Any]:
        return {"action": self.get_action()}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "try" not in request.POST:
            return super().post(request)
        form = self.get_form()
        form.fields.get("reason", forms.Field()).required = False
        if form.is_valid():
            self.assumed_price = form.cleaned_data["assumed_price"]
            figures = {name: value for name, value in form.cleaned_data.items() if name != "reason"}
            try:
                self.trial = actions.trial_action(self.get_action(), **self.details(figures))
            except Refusal as refusal:
                self.show_refusal(form, refusal)
        return self.show(form, seen=request.POST.get("seen", ""))

    def details(self, values: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in values.items() if name != "assumed_price"}


@page("new_event")
class NewAction(ActionFormPage):
    """Without `?kind=` it asks for the kind."""

    model = Company
    form_class = ActionForm
    submit_label = _("Record the event")
    success_message = _("The event has been recorded.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "kind" in request.GET:
            return super().get(request)
        self.template_name = "admin/choose.html"
        choices = [
            {"label": kind.label, "description": KIND_DESCRIPTIONS[kind], "url": f"?kind={kind}"}
            for kind in ActionKind
        ]
        return self.render_to_response(self.get_context_data(choices=choices))

    def get_title(self) -> Any:
        return dict(ActionKind.choices).get(self.request.GET.get("kind", ""), _("Record an event"))

    def get_action(self) -> CorporateAction:
        if (kind := self.request.GET.get("kind")) not in ActionKind.values:
            raise Http404
        action = CorporateAction(company=self.record, kind=kind)
        capital = capital_on(self.record, timezone.localdate())
        if capital and self.request.method == "GET":
            action.shares_before, action.treasury_before = capital.shares, capital.treasury_shares
        return action

    def save(self, values: dict[str, Any]) -> CorporateAction:
        kind = self.get_action().kind
        return actions.record_action(user=self.user, company=self.record, kind=kind, **self.details(values))


@page("correct")
class CorrectAction(ActionFormPage):
    model = CorporateAction
    title = _("Correct the event")
    introduction = _(
        "Votes on an open proposal become void. "
        "What the board has approved stands until it approves a correction."
    )
    form_class = CorrectionForm
    edits_record = True

    def get_action(self) -> CorporateAction:
        return self.record

    def save(self, values: dict[str, Any]) -> None:
        actions.correct_action(user=self.user, action=self.record, **self.details(values))


@page("cancel")
class CancelAction(FormPage):
    model = CorporateAction
    title = submit_label = _("Cancel the event")
    introduction = _("If the board has approved a recalculation for it, the board is asked to undo that.")
    form_class = ReasonForm
    is_dangerous = True

    def save(self, values: dict[str, Any]) -> None:
        actions.cancel_action(user=self.user, action=self.record, **values)


@page("reinstate")
class ReinstateAction(FormPage):
    model = CorporateAction
    title = submit_label = _("Reinstate the event")
    form_class = ReasonForm

    def save(self, values: dict[str, Any]) -> None:
        actions.reinstate_action(user=self.user, action=self.record, **values)


class ClassFiguresForm(Form):
    def __init__(self, *, action: CorporateAction, share_class: ShareClass, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        shape = SHAPES[ActionKind(action.kind)]
        stored = action.class_figures.filter(share_class=share_class).first()
        for name in shape.class_fields:
            self.fields[name] = field_of(CorporateAction, name, required=name in shape.required)
            self.initial[name] = getattr(stored, name, None)


@page("class_figures")
class EnterClassFigures(FormPage):
    model = CorporateAction
    introduction = _("These figures replace the company's for series whose terms count this class alone.")
    form_class = ClassFiguresForm

    def get_share_class(self) -> ShareClass:
        classes = {str(each.pk): each for each in self.record.company.shareclass_set.all()}
        return classes.get(self.request.GET.get("class", ""), next(iter(classes.values())))

    def get_title(self) -> Any:
        return _("Figures for %(share_class)s") % {"share_class": self.get_share_class()}

    def get_form_options(self) -> dict[str, Any]:
        return {"action": self.record, "share_class": self.get_share_class()}

    def save(self, values: dict[str, Any]) -> None:
        actions.set_class_figures(user=self.user, **self.get_form_options(), **values)
