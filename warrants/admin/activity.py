"""The activity log's sentences for downloads of holder data, and for the everyday work on warrants."""

from django.utils.translation import gettext_lazy as _

from issuers.admin.kit.activity import describe

DATA_SHEET = _("%(who)s downloaded the data for Bolagsverket on %(subject)s.")
SUBSCRIPTION_FORM = _("%(who)s downloaded a subscription form for %(subject)s.")
# Every member reads the log, and must not learn from it who has inside information.
CONFIDENTIAL = _("%(who)s changed a record that only secretaries see.")

describe(
    {
        "issuers_company_holders_export": _("%(who)s exported the details of all holders."),
        "warrants_series_register_export": _("%(who)s exported the register of holders of %(subject)s."),
        "warrants_series_register_full_export": _(
            "%(who)s exported the register of holders of %(subject)s, with full identity numbers."
        ),
        "warrants_series_movements_export": _("%(who)s exported the movements of %(subject)s."),
        "warrants_series_extract": _("%(who)s downloaded an extract from the register for %(subject)s."),
        "warrants_holder_extract": _("%(who)s downloaded an extract from the register for %(subject)s."),
        "warrants_certificate_paper": _("%(who)s downloaded the certificate %(subject)s."),
        "warrants_series_certificates_paper": _("%(who)s downloaded certificates of %(subject)s."),
        "warrants_recalculation_paper": _("%(who)s downloaded the board paper on %(subject)s."),
        "warrants_recalculation_case": _("%(who)s downloaded the case file of %(subject)s."),
        "warrants_unitissue_resolution": _("%(who)s downloaded the resolution on %(subject)s."),
        "warrants_unitissue_annex": _("%(who)s downloaded the allotment list of %(subject)s."),
        "warrants_unitissue_subscription_list": _("%(who)s downloaded the subscription list of %(subject)s."),
        "warrants_unitissue_set_off_statement": _("%(who)s downloaded the set-off statement of %(subject)s."),
        "warrants_allotment_contract_note": _("%(who)s downloaded the contract note of %(subject)s."),
        "warrants_unitissue_data_sheet": DATA_SHEET,
        "warrants_filing_data_sheet": DATA_SHEET,
        "warrants_series_subscription_form": SUBSCRIPTION_FORM,
        "warrants_subscription_form": SUBSCRIPTION_FORM,
        "warrants_shareallotment_minutes": _("%(who)s downloaded the minutes on %(subject)s."),
        "warrants_series_extend": CONFIDENTIAL,
        "warrants_insiderextension_edit": CONFIDENTIAL,
        "warrants_insiderextension_withdraw": CONFIDENTIAL,
        "issuers_company_new_series": _("%(who)s added the series %(subject)s."),
        "issuers_company_new_issue": _("%(who)s started the issue %(subject)s."),
        "issuers_company_new_holder": _("%(who)s added the holder %(subject)s."),
        "issuers_company_import_payments": _("%(who)s imported a bank file."),
        "warrants_holder_edit": _("%(who)s changed the details of %(subject)s."),
        "warrants_series_edit": _("%(who)s changed the details of %(subject)s."),
        "warrants_holder_merge": _("%(who)s merged %(subject)s with a duplicate."),
        "warrants_series_adjust": _("%(who)s proposed figures of their own for %(subject)s."),
        "warrants_series_new_movement": _("%(who)s recorded a movement in %(subject)s."),
        "warrants_movement_reverse": _("%(who)s reversed the movement %(subject)s."),
        "warrants_series_import_holders": _("%(who)s imported a holder list for %(subject)s."),
        "warrants_unitissue_import_list": _("%(who)s imported an allotment list for %(subject)s."),
        "warrants_payable_pay": _("%(who)s recorded a payment with the reference %(subject)s."),
        "warrants_payable_refund": _("%(who)s recorded a refund with the reference %(subject)s."),
    }
)
