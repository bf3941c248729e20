"""Drafts of press releases, as text to copy."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from issuers.admin.kit import Page, page
from issuers.base.languages import in_every_language
from warrants.models import Recalculation, Series
from warrants.rules.press_releases import Release
from warrants.services import press_releases
from warrants.services.notices import LANGUAGES
from warrants.services.terms import valid_enactments


class ReleasePage(Page):
    template_name = "admin/warrants/notices/to_copy.html"
    introduction = _(
        "A draft with the record's figures. Add contact details, and the statement that the market abuse "
        "rules call for if this is inside information."
    )

    def get_releases(self) -> list[Release]:
        raise NotImplementedError

    def get_content(self) -> dict[str, Any]:
        versions = in_every_language(self.get_releases)
        alike = zip(*versions.values(), strict=True)
        copies = [
            (code, LANGUAGES[code], str(release))
            for releases in alike
            for code, release in zip(versions, releases, strict=True)
        ]
        return {"copies": copies}


@page("press_release")
class OnNewFigures(ReleasePage):
    model = Recalculation
    title = _("Press release")
    when_empty = _("There is nothing to announce until the board has approved figures that come into force.")

    def get_releases(self) -> list[Release]:
        enactment = valid_enactments(self.record.series).filter(recalculation=self.record).first()
        return [press_releases.on_new_figures(enactment)] if enactment else []


@page("outcome_release")
class OnTheOutcome(ReleasePage):
    model = Series
    title = _("Press release on the outcome")
    when_empty = _("There is no outcome until someone has subscribed.")

    def get_releases(self) -> list[Release]:
        return press_releases.on_outcomes(self.record)
