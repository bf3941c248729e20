import django.db.models.deletion
import django.db.models.expressions
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import issuers.models.fields
import warrants.models.holders
import warrants.models.payments
from issuers.base.initial_schema import InitialSchema


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("issuers", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        InitialSchema(
            [
                migrations.CreateModel(
                    name="BankLine",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "format",
                            models.CharField(
                                choices=[
                                    ("bgmax", "BgMax"),
                                    ("camt.053", "camt.053"),
                                    ("camt.054", "camt.054"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="day of payment")),
                        ("amount", warrants.models.payments.MoneyField(verbose_name="amount")),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        ("payer", models.CharField(blank=True, max_length=200, verbose_name="payer")),
                        ("references", models.TextField(blank=True, verbose_name="reference given")),
                        ("message", models.TextField(blank=True)),
                        ("address", models.TextField(blank=True)),
                        ("organisation_number", models.TextField(blank=True)),
                        ("account", models.TextField(blank=True)),
                        ("instructed_amount", issuers.models.fields.AmountField(blank=True, null=True)),
                        ("instructed_currency", models.CharField(blank=True, max_length=3)),
                        ("is_reversal", models.BooleanField(default=False)),
                        ("booked", warrants.models.payments.MoneyField()),
                        ("bookings", models.TextField(blank=True)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "payment from the bank",
                        "verbose_name_plural": "payments from the bank",
                        "ordering": ["-day", "-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="BankMark",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "format",
                            models.CharField(
                                choices=[
                                    ("bgmax", "BgMax"),
                                    ("camt.053", "camt.053"),
                                    ("camt.054", "camt.054"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("kind", models.CharField(max_length=12)),
                        ("digest", models.CharField(max_length=32)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "line",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="marks",
                                to="warrants.bankline",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="BankNote",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("set_aside", "Set aside"),
                                    ("brought_back", "Brought back"),
                                    ("unmatched", "Match undone"),
                                ],
                                max_length=12,
                            ),
                        ),
                        ("reason", models.JSONField(blank=True, default=dict)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "line",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="notes",
                                to="warrants.bankline",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="DailyMail",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("is_on", models.BooleanField(default=True)),
                        ("queued_on", models.DateField(null=True)),
                        ("sent_on", models.DateField(null=True)),
                        (
                            "user",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="daily_mail",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Derivation",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("last_job", models.BigIntegerField(default=0)),
                        ("last_subscription", models.BigIntegerField(default=0)),
                        (
                            "company",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="derivation",
                                to="issuers.company",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Feed",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("secret_hash", models.CharField(max_length=64, unique=True)),
                        ("second_factor", models.BigIntegerField(null=True)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "user",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="HistoricalSeries",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100, verbose_name="name")),
                        (
                            "max_warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most warrants in the series",
                            ),
                        ),
                        (
                            "issued_on",
                            issuers.models.fields.DayField(
                                help_text="Events with a later ex-date lead to a recalculation.",
                                verbose_name="issue resolved on",
                            ),
                        ),
                        (
                            "with_euroclear",
                            models.BooleanField(
                                default=False, verbose_name="the warrants are registered with Euroclear"
                            ),
                        ),
                        (
                            "opening_on",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="The figures include every event with an ex-date up to and including this day.",
                                null=True,
                                verbose_name="day of the opening position",
                            ),
                        ),
                        ("opening", models.JSONField(blank=True, null=True, verbose_name="opening position")),
                        (
                            "opening_dividends",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="They count towards a dividend threshold.",
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="dividends per share so far in that financial year",
                            ),
                        ),
                        (
                            "opening_compensated",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="of which holders have been compensated for",
                            ),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "share_class",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.shareclass",
                                verbose_name="the warrants give shares of class",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical series",
                        "verbose_name_plural": "historical series",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalUnitIssue",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100, verbose_name="name of the issue")),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("draft", "Draft"),
                                    ("resolved", "Resolved"),
                                    ("allotted", "Allotted"),
                                    ("filed", "Filed"),
                                    ("registered", "Registered"),
                                    ("lapsed", "Lapsed"),
                                    ("cancelled", "Cancelled"),
                                ],
                                default="draft",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        (
                            "shares_per_unit",
                            issuers.models.fields.CountField(
                                help_text="0 for an issue of warrants alone.", verbose_name="shares in a unit"
                            ),
                        ),
                        (
                            "unit_price",
                            issuers.models.fields.AmountField(
                                help_text="0 for warrants that are free of charge.",
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per unit",
                            ),
                        ),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        (
                            "max_units",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero], verbose_name="most units"
                            ),
                        ),
                        (
                            "min_units",
                            issuers.models.fields.CountField(
                                blank=True,
                                help_text="Only if the resolution sets a minimum. It lapses if fewer are subscribed for.",
                                null=True,
                                verbose_name="fewest units",
                            ),
                        ),
                        (
                            "stated_quota_value",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="Only if a resolution that is registered with this one changes the quota value.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="quota value in the issue",
                            ),
                        ),
                        (
                            "restricted_percent",
                            issuers.models.fields.ExactField(
                                default=0,
                                help_text="The rest goes to the unrestricted share premium reserve.",
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="premium to the restricted reserve (%)",
                            ),
                        ),
                        (
                            "guarantee_percent",
                            issuers.models.fields.ExactField(
                                blank=True,
                                help_text="If the units pay a fee to guarantors. Their units then follow from their commitments.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="guarantee fee (%)",
                            ),
                        ),
                        (
                            "route",
                            models.CharField(
                                choices=[
                                    ("meeting", "The general meeting"),
                                    ("authorisation", "The board, under an authorisation"),
                                    ("approval", "The board, subject to the general meeting's approval"),
                                ],
                                default="meeting",
                                max_length=20,
                                verbose_name="who resolves",
                            ),
                        ),
                        (
                            "resolved_on",
                            issuers.models.fields.DayField(
                                help_text="The planned day, until it is resolved.",
                                verbose_name="day of the resolution",
                            ),
                        ),
                        (
                            "proposer",
                            models.CharField(
                                blank=True,
                                help_text="Leave empty if the board proposes it.",
                                max_length=200,
                                verbose_name="proposed by",
                            ),
                        ),
                        (
                            "authorised_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the authorisation was given on"
                            ),
                        ),
                        (
                            "authorisation_registered_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the authorisation was registered on"
                            ),
                        ),
                        (
                            "authorisation_ends",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day of the authorisation"
                            ),
                        ),
                        (
                            "authorises_departure",
                            models.BooleanField(
                                default=False, verbose_name="it allows a departure from pre-emption"
                            ),
                        ),
                        (
                            "authorises_set_off",
                            models.BooleanField(default=False, verbose_name="it allows payment by set-off"),
                        ),
                        (
                            "includes_insiders",
                            models.BooleanField(
                                default=False,
                                help_text="Chapter 16 of the Companies Act. Marking a row of the list has the same effect.",
                                verbose_name="directors, employees or people close to them may subscribe",
                            ),
                        ),
                        (
                            "has_public_parent",
                            models.BooleanField(
                                default=False, verbose_name="the company is a subsidiary of a public company"
                            ),
                        ),
                        (
                            "amends_articles",
                            models.BooleanField(
                                default=False,
                                verbose_name="the articles' limits are amended at the same meeting",
                            ),
                        ),
                        (
                            "eligible",
                            models.TextField(
                                blank=True,
                                help_text="Leave empty if it is those on the allotment list (Bilaga A), and nobody else.",
                                verbose_name="who may subscribe",
                            ),
                        ),
                        (
                            "reasons",
                            models.TextField(
                                blank=True, verbose_name="reasons for departing from pre-emption"
                            ),
                        ),
                        ("price_basis", models.TextField(blank=True, verbose_name="basis for the price")),
                        (
                            "allotment_basis",
                            models.TextField(
                                blank=True,
                                help_text="Leave empty for pro rata to the subscriptions.",
                                verbose_name="basis for allotment",
                            ),
                        ),
                        (
                            "dividend_terms",
                            models.TextField(
                                blank=True,
                                help_text="Leave empty for the first record date after they are registered.",
                                verbose_name="when new shares carry dividends",
                            ),
                        ),
                        (
                            "other_terms",
                            models.TextField(
                                blank=True,
                                help_text="For example clauses in the articles that bind the shares.",
                                verbose_name="other terms",
                            ),
                        ),
                        (
                            "subscription_start",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="Leave empty for the resolution's day.",
                                null=True,
                                verbose_name="first day to subscribe",
                            ),
                        ),
                        (
                            "subscription_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day to subscribe"
                            ),
                        ),
                        (
                            "subscription_bank_days",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="or bank days to subscribe"
                            ),
                        ),
                        (
                            "payment_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day to pay"
                            ),
                        ),
                        (
                            "payment_bank_days",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="or bank days to pay"
                            ),
                        ),
                        (
                            "may_extend",
                            models.BooleanField(
                                default=True, verbose_name="the board may extend the periods"
                            ),
                        ),
                        (
                            "pays_by",
                            models.CharField(
                                choices=[
                                    ("cash", "In cash"),
                                    ("set_off", "By set-off"),
                                    ("both", "In cash or by set-off"),
                                ],
                                default="cash",
                                max_length=10,
                                verbose_name="payment is made",
                            ),
                        ),
                        (
                            "set_off_cap",
                            warrants.models.payments.MoneyField(
                                blank=True,
                                help_text="Leave empty if only the recorded claims set the limit.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most that may be set off in all",
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True,
                                help_text="For example a bankgiro number.",
                                max_length=100,
                                verbose_name="account to pay to",
                            ),
                        ),
                        (
                            "quota_value",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="quota value"
                            ),
                        ),
                        (
                            "shares_before",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="shares before the issue"
                            ),
                        ),
                        (
                            "votes_before",
                            issuers.models.fields.ExactField(
                                blank=True, null=True, verbose_name="votes before the issue"
                            ),
                        ),
                        (
                            "capital_before",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="share capital before the issue"
                            ),
                        ),
                        (
                            "votes_cast",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="votes cast",
                            ),
                        ),
                        (
                            "votes_for",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="votes in favour",
                            ),
                        ),
                        (
                            "shares_represented",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares represented",
                            ),
                        ),
                        (
                            "shares_for",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="shares in favour"
                            ),
                        ),
                        (
                            "approved_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="approved by the general meeting on"
                            ),
                        ),
                        (
                            "parent_approved_on",
                            issuers.models.fields.DayField(
                                blank=True,
                                null=True,
                                verbose_name="approved by the parent's general meeting on",
                            ),
                        ),
                        (
                            "extended_subscription_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="new last day to subscribe"
                            ),
                        ),
                        (
                            "extended_payment_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="new last day to pay"
                            ),
                        ),
                        (
                            "allotted_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="allotted on"),
                        ),
                        (
                            "filed_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the filing reached Bolagsverket on"
                            ),
                        ),
                        (
                            "case_number",
                            models.CharField(
                                blank=True, max_length=50, verbose_name="Bolagsverket's case number"
                            ),
                        ),
                        (
                            "registered_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="registered by Bolagsverket on"
                            ),
                        ),
                        (
                            "ended_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="ended on"),
                        ),
                        ("end_reason", models.TextField(blank=True, verbose_name="reason")),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "approval_minutes",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="minutes of the approval",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "increase",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.capitalrecord",
                                verbose_name="shares and capital",
                            ),
                        ),
                        (
                            "minutes",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="The minutes",
                            ),
                        ),
                        (
                            "share_class",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.shareclass",
                                verbose_name="share class",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical issue",
                        "verbose_name_plural": "historical issues",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Holder",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "identity_number",
                            models.CharField(
                                blank=True,
                                help_text="Personnummer, samordningsnummer or organisationsnummer.",
                                max_length=20,
                                verbose_name="Swedish identity number",
                            ),
                        ),
                        (
                            "foreign_id",
                            models.CharField(
                                blank=True,
                                help_text="For one who has no Swedish number.",
                                max_length=50,
                                verbose_name="foreign identity number",
                            ),
                        ),
                        (
                            "is_nominee",
                            models.BooleanField(default=False, verbose_name="nominee, holding for others"),
                        ),
                        (
                            "is_own",
                            models.BooleanField(
                                default=False, verbose_name="the company itself, or a subsidiary"
                            ),
                        ),
                        ("care_of", models.CharField(blank=True, max_length=200, verbose_name="c/o")),
                        (
                            "address",
                            models.CharField(blank=True, max_length=300, verbose_name="street address"),
                        ),
                        ("postcode", models.CharField(blank=True, max_length=20, verbose_name="postcode")),
                        ("city", models.CharField(blank=True, max_length=100, verbose_name="city")),
                        (
                            "country",
                            models.CharField(
                                blank=True,
                                help_text="Leave empty for Sweden.",
                                max_length=100,
                                verbose_name="country",
                            ),
                        ),
                        ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                        (
                            "language",
                            models.CharField(
                                choices=[("sv", "Svenska"), ("en", "English")],
                                default="sv",
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="securities or custody account"
                            ),
                        ),
                        ("name_key", models.CharField(blank=True, editable=False, max_length=250)),
                        ("sort_key", models.CharField(blank=True, editable=False, max_length=250)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "merged_into",
                            models.ForeignKey(
                                blank=True,
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="duplicates",
                                to="warrants.holder",
                                verbose_name="merged into",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "holder",
                        "verbose_name_plural": "holders",
                        "ordering": ["sort_key", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalHolder",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "identity_number",
                            models.CharField(
                                blank=True,
                                help_text="Personnummer, samordningsnummer or organisationsnummer.",
                                max_length=20,
                                verbose_name="Swedish identity number",
                            ),
                        ),
                        (
                            "foreign_id",
                            models.CharField(
                                blank=True,
                                help_text="For one who has no Swedish number.",
                                max_length=50,
                                verbose_name="foreign identity number",
                            ),
                        ),
                        (
                            "is_nominee",
                            models.BooleanField(default=False, verbose_name="nominee, holding for others"),
                        ),
                        (
                            "is_own",
                            models.BooleanField(
                                default=False, verbose_name="the company itself, or a subsidiary"
                            ),
                        ),
                        ("care_of", models.CharField(blank=True, max_length=200, verbose_name="c/o")),
                        (
                            "address",
                            models.CharField(blank=True, max_length=300, verbose_name="street address"),
                        ),
                        ("postcode", models.CharField(blank=True, max_length=20, verbose_name="postcode")),
                        ("city", models.CharField(blank=True, max_length=100, verbose_name="city")),
                        (
                            "country",
                            models.CharField(
                                blank=True,
                                help_text="Leave empty for Sweden.",
                                max_length=100,
                                verbose_name="country",
                            ),
                        ),
                        ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                        (
                            "language",
                            models.CharField(
                                choices=[("sv", "Svenska"), ("en", "English")],
                                default="sv",
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="securities or custody account"
                            ),
                        ),
                        ("name_key", models.CharField(blank=True, editable=False, max_length=250)),
                        ("sort_key", models.CharField(blank=True, editable=False, max_length=250)),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "merged_into",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="merged into",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical holder",
                        "verbose_name_plural": "historical holders",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Claim",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "basis",
                            models.CharField(
                                help_text="For example a loan agreement and its date.",
                                max_length=300,
                                verbose_name="what the claim rests on",
                            ),
                        ),
                        (
                            "amount",
                            warrants.models.payments.MoneyField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="amount of the claim",
                            ),
                        ),
                        (
                            "limit",
                            warrants.models.payments.MoneyField(
                                validators=[issuers.models.fields.not_negative], verbose_name="may be set off"
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="claims",
                                to="warrants.holder",
                                verbose_name="creditor",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "claim",
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Anonymisation",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="anonymisations",
                                to="warrants.holder",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Notice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("strike_fixed", "Strike fixed"),
                                    ("recalculated", "Terms recalculated"),
                                    ("exercise_opens", "Exercise opens"),
                                    ("last_days", "Last days to subscribe"),
                                    ("take_part", "Last day to take part in an issue"),
                                    ("pre_emption", "Holders' pre-emption right"),
                                    ("bonus_issue", "Bonus issue or split"),
                                    ("liquidation", "Liquidation"),
                                    ("merger", "Merger"),
                                    ("demerger", "Demerger"),
                                    ("buy_out", "Compulsory buy-out"),
                                    ("new_last_day", "New last day"),
                                    ("restored", "Right to subscribe restored"),
                                    ("amended", "Terms amended"),
                                    ("free_text", "Other notice"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "period",
                            models.PositiveSmallIntegerField(
                                blank=True, null=True, verbose_name="number of the exercise period"
                            ),
                        ),
                        ("cause", models.CharField(blank=True, max_length=50)),
                        ("essence", models.CharField(blank=True, max_length=64)),
                        ("due", models.DateField(blank=True, null=True, verbose_name="to be given by")),
                        ("wording", models.JSONField(blank=True, default=dict)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("draft", "Draft"),
                                    ("sent", "Sent"),
                                    ("set_aside", "Set aside"),
                                    ("withdrawn", "Withdrawn"),
                                ],
                                default="draft",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("given_on", models.DateField(blank=True, null=True, verbose_name="given on")),
                        (
                            "action",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.corporateaction",
                                verbose_name="event",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "corrects",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="corrections",
                                to="warrants.notice",
                                verbose_name="corrects",
                            ),
                        ),
                        (
                            "procedure",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.procedure",
                                verbose_name="procedure",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "notice",
                        "verbose_name_plural": "notices",
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Dispatch",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("day", models.DateField()),
                        ("register_day", models.DateField()),
                        ("sheet", models.JSONField()),
                        (
                            "channel",
                            models.CharField(
                                choices=[
                                    ("letter", "Letter"),
                                    ("email", "E-mail"),
                                    ("newspaper", "Daily newspaper"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("allowed", models.JSONField()),
                        ("to_pledgees", models.BooleanField()),
                        ("to_marketplace", models.BooleanField()),
                        ("reply_to", models.EmailField(blank=True, max_length=254)),
                        ("mails_per_minute", models.PositiveSmallIntegerField()),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "notice",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT, to="warrants.notice"
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Payable",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("reference", models.CharField(max_length=25, verbose_name="OCR reference")),
                        ("amount", warrants.models.payments.MoneyField(default=0, verbose_name="to pay")),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        ("due", issuers.models.fields.DayField(blank=True, null=True, verbose_name="due")),
                        ("is_attested", models.BooleanField(default=False)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Payment",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("day", issuers.models.fields.DayField(verbose_name="day of payment")),
                        ("amount", warrants.models.payments.MoneyField(verbose_name="amount")),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        ("payer", models.CharField(blank=True, max_length=200, verbose_name="payer")),
                        (
                            "reference",
                            models.CharField(blank=True, max_length=200, verbose_name="reference given"),
                        ),
                        ("reason", models.TextField(blank=True, verbose_name="reason")),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "reverses",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reversal",
                                to="warrants.payment",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "payment",
                        "ordering": ["day", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Credit",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("amount", warrants.models.payments.MoneyField(verbose_name="amount")),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "payable",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="credits",
                                to="warrants.payable",
                            ),
                        ),
                        (
                            "payment",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="credits",
                                to="warrants.payment",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="BankMatch",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("amount", warrants.models.payments.MoneyField()),
                        ("was_recorded_by_hand", models.BooleanField(default=False)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "line",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="matches",
                                to="warrants.bankline",
                            ),
                        ),
                        (
                            "payment",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bank_match",
                                to="warrants.payment",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="PaymentEntry",
                    fields=[],
                    options={
                        "verbose_name": "payment",
                        "verbose_name_plural": "payments",
                        "proxy": True,
                        "indexes": [],
                        "constraints": [],
                    },
                    bases=("warrants.payment",),
                ),
                migrations.CreateModel(
                    name="Pledge",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="number of warrants",
                            ),
                        ),
                        ("pledgee", models.CharField(max_length=200, verbose_name="pledgee")),
                        (
                            "address",
                            models.TextField(
                                blank=True,
                                help_text="Notices go here too.",
                                max_length=500,
                                verbose_name="the pledgee's postal address",
                            ),
                        ),
                        (
                            "email",
                            models.EmailField(
                                blank=True, max_length=254, verbose_name="the pledgee's e-mail"
                            ),
                        ),
                        ("pledged_on", issuers.models.fields.DayField(verbose_name="pledged on")),
                        (
                            "released_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="released on"),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="pledges",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "pledge",
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="PrintFile",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("letters", issuers.models.fields.CountField()),
                        ("pages", issuers.models.fields.CountField(null=True)),
                        ("posted_on", models.DateField(null=True)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "dispatch",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="print_files",
                                to="warrants.dispatch",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                            ),
                        ),
                        (
                            "posted_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Delivery",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("number", issuers.models.fields.CountField()),
                        (
                            "capacity",
                            models.CharField(
                                choices=[
                                    ("holder", "Holder"),
                                    ("nominee", "Nominee"),
                                    ("pledgee", "Pledgee"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("name", models.CharField(max_length=200)),
                        ("address", models.TextField(blank=True)),
                        ("email", models.EmailField(blank=True, max_length=254)),
                        ("language", models.CharField(max_length=2)),
                        ("warrants", issuers.models.fields.CountField()),
                        ("pledgor", models.CharField(blank=True, max_length=200)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("unreachable", "Cannot be reached"),
                                    ("uncertain", "Uncertain"),
                                    ("to_mail", "E-mail waiting"),
                                    ("mailing", "E-mail on its way"),
                                    ("to_post", "Letter to post"),
                                    ("to_publish", "Awaiting the advertisement"),
                                    ("mailed", "E-mail sent"),
                                    ("posted", "Letter posted"),
                                    ("published", "Advertised"),
                                    ("confirmed", "Receipt confirmed"),
                                    ("no_address", "No address is known"),
                                    ("own", "The company's own holding"),
                                ],
                                max_length=12,
                            ),
                        ),
                        ("told_on", models.DateField(null=True)),
                        ("later_address", models.TextField(blank=True)),
                        ("later_email", models.EmailField(blank=True, max_length=254)),
                        ("attempts", models.PositiveSmallIntegerField(default=0)),
                        ("tried_at", models.DateTimeField(null=True)),
                        ("next_at", models.DateTimeField(null=True)),
                        ("unprintable", models.CharField(blank=True, max_length=50)),
                        ("log", models.JSONField(default=list)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "dispatch",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="deliveries",
                                to="warrants.dispatch",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="deliveries",
                                to="warrants.holder",
                            ),
                        ),
                        (
                            "pledge",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.pledge",
                            ),
                        ),
                        (
                            "print_file",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.printfile",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["number"],
                    },
                ),
                migrations.CreateModel(
                    name="PrintPart",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("first", issuers.models.fields.CountField()),
                        ("last", issuers.models.fields.CountField()),
                        ("content", models.BinaryField(null=True)),
                        (
                            "print_file",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="parts",
                                to="warrants.printfile",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["first"],
                    },
                ),
                migrations.CreateModel(
                    name="Publication",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "outlet",
                            models.CharField(
                                choices=[
                                    ("newspaper", "Newspaper"),
                                    ("marketplace", "Marketplace or press release"),
                                ],
                                max_length=12,
                                verbose_name="published through",
                            ),
                        ),
                        (
                            "name",
                            models.CharField(
                                max_length=200, verbose_name="name of the newspaper or marketplace"
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="published on")),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "dispatch",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="publications",
                                to="warrants.dispatch",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["day", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Recalculation",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("is_reversal", models.BooleanField(default=False)),
                        ("case", models.JSONField()),
                        ("result", models.JSONField()),
                        ("workings", models.JSONField()),
                        (
                            "action",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="recalculations",
                                to="issuers.corporateaction",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "corrects",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="corrections",
                                to="warrants.recalculation",
                            ),
                        ),
                        (
                            "decision",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT, to="issuers.boarddecision"
                            ),
                        ),
                        ("documents", models.ManyToManyField(related_name="+", to="issuers.document")),
                    ],
                    options={
                        "verbose_name": "recalculation",
                        "verbose_name_plural": "recalculations",
                        "ordering": ["pk"],
                    },
                ),
                migrations.AddField(
                    model_name="notice",
                    name="recalculation",
                    field=models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warrants.recalculation",
                        verbose_name="recalculation",
                    ),
                ),
                migrations.CreateModel(
                    name="SearchWord",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("word", warrants.models.holders.BytewiseField(max_length=250)),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="search_words",
                                to="warrants.holder",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Series",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100, verbose_name="name")),
                        (
                            "max_warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most warrants in the series",
                            ),
                        ),
                        (
                            "issued_on",
                            issuers.models.fields.DayField(
                                help_text="Events with a later ex-date lead to a recalculation.",
                                verbose_name="issue resolved on",
                            ),
                        ),
                        (
                            "with_euroclear",
                            models.BooleanField(
                                default=False, verbose_name="the warrants are registered with Euroclear"
                            ),
                        ),
                        (
                            "opening_on",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="The figures include every event with an ex-date up to and including this day.",
                                null=True,
                                verbose_name="day of the opening position",
                            ),
                        ),
                        ("opening", models.JSONField(blank=True, null=True, verbose_name="opening position")),
                        (
                            "opening_dividends",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="They count towards a dividend threshold.",
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="dividends per share so far in that financial year",
                            ),
                        ),
                        (
                            "opening_compensated",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="of which holders have been compensated for",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "share_class",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.shareclass",
                                verbose_name="the warrants give shares of class",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "series",
                        "verbose_name_plural": "series",
                        "ordering": ["company__name", "issued_on", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Reservation",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("warrants", issuers.models.fields.CountField()),
                        ("origin", models.CharField(max_length=100)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reservations",
                                to="warrants.holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reservations",
                                to="warrants.series",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ReportDate",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "period",
                            models.PositiveSmallIntegerField(verbose_name="number of the exercise period"),
                        ),
                        (
                            "published",
                            issuers.models.fields.DayField(verbose_name="the report is published on"),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="report_dates",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "report date",
                    },
                ),
                migrations.AddField(
                    model_name="recalculation",
                    name="series",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recalculations",
                        to="warrants.series",
                        verbose_name="series",
                    ),
                ),
                migrations.CreateModel(
                    name="Progress",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("up_to_date", "Up to date"),
                                    ("waiting", "Waiting for the period to end"),
                                    ("missing_prices", "Prices are missing"),
                                    ("needs_input", "Something must be entered"),
                                    ("with_board", "Awaiting the board"),
                                    ("rejected", "Rejected by the board"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("problems", models.JSONField(default=dict)),
                        ("missing", models.JSONField(default=dict)),
                        ("ready_on", models.DateField(null=True)),
                        ("due", models.DateField(null=True)),
                        ("review_on", models.DateField(db_index=True, null=True)),
                        (
                            "action",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="issuers.corporateaction",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "series",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE, to="warrants.series"
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.AddField(
                    model_name="pledge",
                    name="series",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pledges",
                        to="warrants.series",
                        verbose_name="series",
                    ),
                ),
                migrations.AddField(
                    model_name="notice",
                    name="series",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="warrants.series",
                        verbose_name="series",
                    ),
                ),
                migrations.CreateModel(
                    name="NewLastDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="new last day")),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "procedure",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.procedure",
                                verbose_name="procedure",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="new_last_days",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "new last day",
                    },
                ),
                migrations.CreateModel(
                    name="Movement",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("number", issuers.models.fields.CountField()),
                        ("day", issuers.models.fields.DayField(verbose_name="day")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("issue", "Issue"),
                                    ("transfer", "Transfer"),
                                    ("buy_back", "Buy-back"),
                                    ("cancellation", "Cancellation"),
                                    ("exercise", "Exercise"),
                                    ("lapse", "Lapse"),
                                    ("list_change", "Change by holder list"),
                                    ("reversal", "Reversal"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("warrants", issuers.models.fields.CountField(verbose_name="number of warrants")),
                        (
                            "price",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="price per warrant"
                            ),
                        ),
                        ("note", models.TextField(blank=True)),
                        ("origin", models.CharField(blank=True, max_length=100)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "reverses",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reversal",
                                to="warrants.movement",
                            ),
                        ),
                        (
                            "source",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.holder",
                            ),
                        ),
                        (
                            "target",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="movements",
                                to="warrants.series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "movement",
                        "ordering": ["day", "number"],
                    },
                ),
                migrations.CreateModel(
                    name="Lapse",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("review_on", models.DateField(db_index=True, null=True)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "series",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE, to="warrants.series"
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Judgement",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "reading",
                            models.CharField(blank=True, max_length=30, verbose_name="clause or reading"),
                        ),
                        ("adjustment", models.JSONField(blank=True, null=True, verbose_name="adjustment")),
                        (
                            "action",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.corporateaction",
                                verbose_name="event",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="document",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="judgements",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "judgement",
                    },
                ),
                migrations.CreateModel(
                    name="InsiderExtension",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("barred_from", issuers.models.fields.DayField(verbose_name="barred from")),
                        (
                            "bar_ended",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="The first day on which the holder may subscribe again. Leave empty while the bar lasts.",
                                null=True,
                                verbose_name="the bar ended on",
                            ),
                        ),
                        (
                            "until",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="Leave empty to give all the time that the terms allow.",
                                null=True,
                                verbose_name="may subscribe until",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="extensions",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "extension for inside information",
                        "ordering": ["barred_from", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="HolderList",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "day",
                            issuers.models.fields.DayField(verbose_name="the list shows the holdings on"),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("comparing", "Being compared"),
                                    ("compared", "Not posted"),
                                    ("posting", "Being posted"),
                                    ("posted", "Posted"),
                                    ("reversed", "Reversed"),
                                ],
                                default="comparing",
                                max_length=10,
                            ),
                        ),
                        ("request", models.PositiveIntegerField(default=0)),
                        ("compared_with", models.CharField(blank=True, max_length=100)),
                        ("summary", models.JSONField(blank=True, default=dict)),
                        ("reading", models.JSONField(blank=True, default=dict)),
                        ("differences", models.JSONField(blank=True, default=list)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "handled_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "job",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to="issuers.job",
                            ),
                        ),
                        (
                            "upload",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.import",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="holder_lists",
                                to="warrants.series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "holder list",
                        "ordering": ["day", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalReportDate",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "period",
                            models.PositiveSmallIntegerField(verbose_name="number of the exercise period"),
                        ),
                        (
                            "published",
                            issuers.models.fields.DayField(verbose_name="the report is published on"),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical report date",
                        "verbose_name_plural": "historical report dates",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPledge",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="number of warrants",
                            ),
                        ),
                        ("pledgee", models.CharField(max_length=200, verbose_name="pledgee")),
                        (
                            "address",
                            models.TextField(
                                blank=True,
                                help_text="Notices go here too.",
                                max_length=500,
                                verbose_name="the pledgee's postal address",
                            ),
                        ),
                        (
                            "email",
                            models.EmailField(
                                blank=True, max_length=254, verbose_name="the pledgee's e-mail"
                            ),
                        ),
                        ("pledged_on", issuers.models.fields.DayField(verbose_name="pledged on")),
                        (
                            "released_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="released on"),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical pledge",
                        "verbose_name_plural": "historical pledges",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalNewLastDay",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="new last day")),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "procedure",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.procedure",
                                verbose_name="procedure",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical new last day",
                        "verbose_name_plural": "historical new last days",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalJudgement",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "reading",
                            models.CharField(blank=True, max_length=30, verbose_name="clause or reading"),
                        ),
                        ("adjustment", models.JSONField(blank=True, null=True, verbose_name="adjustment")),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "action",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.corporateaction",
                                verbose_name="event",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="document",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical judgement",
                        "verbose_name_plural": "historical judgements",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalInsiderExtension",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("barred_from", issuers.models.fields.DayField(verbose_name="barred from")),
                        (
                            "bar_ended",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="The first day on which the holder may subscribe again. Leave empty while the bar lasts.",
                                null=True,
                                verbose_name="the bar ended on",
                            ),
                        ),
                        (
                            "until",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="Leave empty to give all the time that the terms allow.",
                                null=True,
                                verbose_name="may subscribe until",
                            ),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical extension for inside information",
                        "verbose_name_plural": "historical extension for inside informations",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalFixingInput",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "period_start",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="first day measured"
                            ),
                        ),
                        (
                            "period_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day measured"
                            ),
                        ),
                        (
                            "average",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="The marketplace's published average, or a valuation. It is used instead of daily prices.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="average price",
                            ),
                        ),
                        (
                            "valued_by",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="source of the average"
                            ),
                        ),
                        ("reason", models.TextField(verbose_name="reason")),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="document",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical fixing of the strike",
                        "verbose_name_plural": "historical fixing of the strikes",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalFiling",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("number", issuers.models.fields.CountField(verbose_name="number in the series")),
                        (
                            "filed_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the filing reached Bolagsverket on"
                            ),
                        ),
                        (
                            "case_number",
                            models.CharField(
                                blank=True, max_length=50, verbose_name="Bolagsverket's case number"
                            ),
                        ),
                        (
                            "registered_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="registered by Bolagsverket on"
                            ),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "increase",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.capitalrecord",
                                verbose_name="shares and capital",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical filing of new shares",
                        "verbose_name_plural": "historical filing of new sharess",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalExerciseDetails",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True,
                                help_text="For example a bankgiro number.",
                                max_length=100,
                                verbose_name="account to pay to",
                            ),
                        ),
                        (
                            "send_to",
                            models.TextField(
                                blank=True, max_length=500, verbose_name="where the form is sent"
                            ),
                        ),
                        (
                            "papers_at",
                            models.CharField(
                                blank=True,
                                max_length=300,
                                verbose_name="where the articles and the annual report are kept available",
                            ),
                        ),
                        (
                            "resolution",
                            models.TextField(
                                blank=True,
                                help_text="The form and the list must contain it. Left empty, they refer to it as an annex.",
                                max_length=20000,
                                verbose_name="the text of the issue resolution",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical details for the subscription form",
                        "verbose_name_plural": "historical details for the subscription forms",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalCertificate",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("number", issuers.models.fields.CountField(verbose_name="certificate number")),
                        ("made_out_to", models.CharField(max_length=200, verbose_name="made out to")),
                        (
                            "warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="number of warrants",
                            ),
                        ),
                        ("issued_on", issuers.models.fields.DayField(verbose_name="issued on")),
                        (
                            "replaces",
                            models.JSONField(blank=True, default=list, verbose_name="replaces certificates"),
                        ),
                        (
                            "ended_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="no longer valid from"
                            ),
                        ),
                        (
                            "ending",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("exchanged", "Exchanged"),
                                    ("withdrawn", "Withdrawn"),
                                    ("transferred", "Transferred"),
                                    ("cancelled", "Cancelled"),
                                    ("exercised", "Exercised"),
                                    ("lapsed", "Lapsed"),
                                    ("corrected", "Void after a correction"),
                                ],
                                max_length=20,
                                verbose_name="why it is no longer valid",
                            ),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical certificate",
                        "verbose_name_plural": "historical certificates",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="FixingInput",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "period_start",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="first day measured"
                            ),
                        ),
                        (
                            "period_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day measured"
                            ),
                        ),
                        (
                            "average",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="The marketplace's published average, or a valuation. It is used instead of daily prices.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="average price",
                            ),
                        ),
                        (
                            "valued_by",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="source of the average"
                            ),
                        ),
                        ("reason", models.TextField(verbose_name="reason")),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="document",
                            ),
                        ),
                        (
                            "series",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="fixing_input",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "fixing of the strike",
                    },
                ),
                migrations.CreateModel(
                    name="Filing",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("number", issuers.models.fields.CountField(verbose_name="number in the series")),
                        (
                            "filed_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the filing reached Bolagsverket on"
                            ),
                        ),
                        (
                            "case_number",
                            models.CharField(
                                blank=True, max_length=50, verbose_name="Bolagsverket's case number"
                            ),
                        ),
                        (
                            "registered_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="registered by Bolagsverket on"
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "increase",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.capitalrecord",
                                verbose_name="shares and capital",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="filings",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "filing of new shares",
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="ExerciseDetails",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True,
                                help_text="For example a bankgiro number.",
                                max_length=100,
                                verbose_name="account to pay to",
                            ),
                        ),
                        (
                            "send_to",
                            models.TextField(
                                blank=True, max_length=500, verbose_name="where the form is sent"
                            ),
                        ),
                        (
                            "papers_at",
                            models.CharField(
                                blank=True,
                                max_length=300,
                                verbose_name="where the articles and the annual report are kept available",
                            ),
                        ),
                        (
                            "resolution",
                            models.TextField(
                                blank=True,
                                help_text="The form and the list must contain it. Left empty, they refer to it as an annex.",
                                max_length=20000,
                                verbose_name="the text of the issue resolution",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "series",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="exercise_details",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "details for the subscription form",
                    },
                ),
                migrations.CreateModel(
                    name="Enactment",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("day", models.DateField()),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "replaces",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="replaced_by",
                                to="warrants.enactment",
                            ),
                        ),
                        (
                            "recalculation",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT, to="warrants.recalculation"
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="enactments",
                                to="warrants.series",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["day", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Certificate",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("number", issuers.models.fields.CountField(verbose_name="certificate number")),
                        ("made_out_to", models.CharField(max_length=200, verbose_name="made out to")),
                        (
                            "warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="number of warrants",
                            ),
                        ),
                        ("issued_on", issuers.models.fields.DayField(verbose_name="issued on")),
                        (
                            "replaces",
                            models.JSONField(blank=True, default=list, verbose_name="replaces certificates"),
                        ),
                        (
                            "ended_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="no longer valid from"
                            ),
                        ),
                        (
                            "ending",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("exchanged", "Exchanged"),
                                    ("withdrawn", "Withdrawn"),
                                    ("transferred", "Transferred"),
                                    ("cancelled", "Cancelled"),
                                    ("exercised", "Exercised"),
                                    ("lapsed", "Lapsed"),
                                    ("corrected", "Void after a correction"),
                                ],
                                max_length=20,
                                verbose_name="why it is no longer valid",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="certificates",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="certificates",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "certificate",
                        "ordering": ["series_id", "number"],
                    },
                ),
                migrations.CreateModel(
                    name="Balance",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("current", issuers.models.fields.CountField()),
                        ("changed_on", issuers.models.fields.DayField()),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="balances",
                                to="warrants.holder",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="balances",
                                to="warrants.series",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="AgentList",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "day",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="day of receipt for rows without one"
                            ),
                        ),
                        ("request", models.PositiveIntegerField(default=0)),
                        ("result", models.JSONField(blank=True, default=dict)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "handled_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "job",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to="issuers.job",
                            ),
                        ),
                        (
                            "upload",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.import",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="agent_lists",
                                to="warrants.series",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="SetOff",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("day", issuers.models.fields.DayField(verbose_name="day of the set-off")),
                        ("amount", warrants.models.payments.MoneyField(verbose_name="amount")),
                        ("reason", models.TextField(blank=True, verbose_name="reason")),
                        (
                            "claim",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="set_offs",
                                to="warrants.claim",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "payable",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="set_offs",
                                to="warrants.payable",
                            ),
                        ),
                        (
                            "reverses",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reversal",
                                to="warrants.setoff",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["day", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="ShareAllotment",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("rows", models.JSONField()),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "decision",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT, to="issuers.boarddecision"
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="share_allotments",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalSubscription",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "price",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="price per share"
                            ),
                        ),
                        (
                            "shares_per_warrant",
                            issuers.models.fields.ExactField(verbose_name="shares per warrant"),
                        ),
                        ("quota_value", issuers.models.fields.AmountField(verbose_name="quota value")),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        ("shares", issuers.models.fields.CountField(verbose_name="new shares")),
                        ("amount", warrants.models.payments.MoneyField(verbose_name="subscription amount")),
                        (
                            "leftover",
                            issuers.models.fields.ExactField(verbose_name="leftover fraction of a share"),
                        ),
                        (
                            "leftover_rule",
                            models.CharField(
                                choices=[
                                    ("unstated", "The terms do not say; only whole shares can be issued"),
                                    ("whole_shares", "Only whole shares can be subscribed for"),
                                    ("disregarded", "The fraction is disregarded"),
                                    (
                                        "sold",
                                        "With Euroclear, the bank sells it if possible and pays out the price less costs",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="the terms on a leftover fraction",
                            ),
                        ),
                        ("number", issuers.models.fields.CountField(verbose_name="number in the series")),
                        ("received_on", issuers.models.fields.DayField(verbose_name="received on")),
                        ("period", issuers.models.fields.CountField(verbose_name="exercise period number")),
                        (
                            "warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="number of warrants",
                            ),
                        ),
                        (
                            "earlier_warrants",
                            issuers.models.fields.CountField(
                                default=0, verbose_name="warrants in the holder's earlier notices of that day"
                            ),
                        ),
                        (
                            "net_strike",
                            models.BooleanField(default=False, verbose_name="the holder asks for net strike"),
                        ),
                        (
                            "market_price",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="market price set by a valuer",
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="account for the new shares"
                            ),
                        ),
                        (
                            "certificates",
                            models.JSONField(blank=True, default=list, verbose_name="certificates handed in"),
                        ),
                        (
                            "agent_reference",
                            models.CharField(
                                blank=True, max_length=100, verbose_name="the issuing agent's reference"
                            ),
                        ),
                        ("list_key", models.CharField(blank=True, editable=False, max_length=64)),
                        (
                            "late_reason",
                            models.TextField(blank=True, verbose_name="why it is entered after the last day"),
                        ),
                        (
                            "claim_amount",
                            warrants.models.payments.MoneyField(
                                default=0, verbose_name="to be paid by set-off"
                            ),
                        ),
                        (
                            "claim",
                            models.CharField(
                                blank=True, max_length=300, verbose_name="the claim that is set off"
                            ),
                        ),
                        (
                            "stage",
                            models.CharField(
                                choices=[
                                    ("received", "Received"),
                                    ("allotted", "Allotted"),
                                    ("executed", "Executed"),
                                    ("registered", "Registered"),
                                    ("rejected", "Rejected"),
                                    ("annulled", "Annulled"),
                                ],
                                default="received",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("is_held", models.BooleanField(default=False, verbose_name="held")),
                        ("is_preliminary", models.BooleanField(default=False, verbose_name="preliminary")),
                        (
                            "is_outdated",
                            models.BooleanField(
                                default=False, verbose_name="differs from the terms as they now stand"
                            ),
                        ),
                        (
                            "difference_note",
                            models.TextField(blank=True, verbose_name="how the difference was dealt with"),
                        ),
                        (
                            "executed_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="executed on"),
                        ),
                        (
                            "interim_shares",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="interim shares at execution"
                            ),
                        ),
                        ("end_reason", models.TextField(blank=True, verbose_name="why it does not stand")),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "filing",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.filing",
                                verbose_name="filing of new shares",
                            ),
                        ),
                        (
                            "form",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="the signed form",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                        (
                            "movement",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.movement",
                            ),
                        ),
                        (
                            "payable",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.payable",
                                verbose_name="OCR reference",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                        (
                            "allotment",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_index=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.shareallotment",
                                verbose_name="the board's allotment",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical subscription notice",
                        "verbose_name_plural": "historical subscription notices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Subscription",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "price",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="price per share"
                            ),
                        ),
                        (
                            "shares_per_warrant",
                            issuers.models.fields.ExactField(verbose_name="shares per warrant"),
                        ),
                        ("quota_value", issuers.models.fields.AmountField(verbose_name="quota value")),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        ("shares", issuers.models.fields.CountField(verbose_name="new shares")),
                        ("amount", warrants.models.payments.MoneyField(verbose_name="subscription amount")),
                        (
                            "leftover",
                            issuers.models.fields.ExactField(verbose_name="leftover fraction of a share"),
                        ),
                        (
                            "leftover_rule",
                            models.CharField(
                                choices=[
                                    ("unstated", "The terms do not say; only whole shares can be issued"),
                                    ("whole_shares", "Only whole shares can be subscribed for"),
                                    ("disregarded", "The fraction is disregarded"),
                                    (
                                        "sold",
                                        "With Euroclear, the bank sells it if possible and pays out the price less costs",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="the terms on a leftover fraction",
                            ),
                        ),
                        ("number", issuers.models.fields.CountField(verbose_name="number in the series")),
                        ("received_on", issuers.models.fields.DayField(verbose_name="received on")),
                        ("period", issuers.models.fields.CountField(verbose_name="exercise period number")),
                        (
                            "warrants",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="number of warrants",
                            ),
                        ),
                        (
                            "earlier_warrants",
                            issuers.models.fields.CountField(
                                default=0, verbose_name="warrants in the holder's earlier notices of that day"
                            ),
                        ),
                        (
                            "net_strike",
                            models.BooleanField(default=False, verbose_name="the holder asks for net strike"),
                        ),
                        (
                            "market_price",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="market price set by a valuer",
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="account for the new shares"
                            ),
                        ),
                        (
                            "certificates",
                            models.JSONField(blank=True, default=list, verbose_name="certificates handed in"),
                        ),
                        (
                            "agent_reference",
                            models.CharField(
                                blank=True, max_length=100, verbose_name="the issuing agent's reference"
                            ),
                        ),
                        ("list_key", models.CharField(blank=True, editable=False, max_length=64)),
                        (
                            "late_reason",
                            models.TextField(blank=True, verbose_name="why it is entered after the last day"),
                        ),
                        (
                            "claim_amount",
                            warrants.models.payments.MoneyField(
                                default=0, verbose_name="to be paid by set-off"
                            ),
                        ),
                        (
                            "claim",
                            models.CharField(
                                blank=True, max_length=300, verbose_name="the claim that is set off"
                            ),
                        ),
                        (
                            "stage",
                            models.CharField(
                                choices=[
                                    ("received", "Received"),
                                    ("allotted", "Allotted"),
                                    ("executed", "Executed"),
                                    ("registered", "Registered"),
                                    ("rejected", "Rejected"),
                                    ("annulled", "Annulled"),
                                ],
                                default="received",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("is_held", models.BooleanField(default=False, verbose_name="held")),
                        ("is_preliminary", models.BooleanField(default=False, verbose_name="preliminary")),
                        (
                            "is_outdated",
                            models.BooleanField(
                                default=False, verbose_name="differs from the terms as they now stand"
                            ),
                        ),
                        (
                            "difference_note",
                            models.TextField(blank=True, verbose_name="how the difference was dealt with"),
                        ),
                        (
                            "executed_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="executed on"),
                        ),
                        (
                            "interim_shares",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="interim shares at execution"
                            ),
                        ),
                        ("end_reason", models.TextField(blank=True, verbose_name="why it does not stand")),
                        (
                            "allotment",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="subscriptions",
                                to="warrants.shareallotment",
                                verbose_name="the board's allotment",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "filing",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="subscriptions",
                                to="warrants.filing",
                                verbose_name="filing of new shares",
                            ),
                        ),
                        (
                            "form",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="the signed form",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="subscriptions",
                                to="warrants.holder",
                                verbose_name="holder",
                            ),
                        ),
                        (
                            "movement",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.movement",
                            ),
                        ),
                        (
                            "payable",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="warrants.payable",
                                verbose_name="OCR reference",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="subscriptions",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "subscription notice",
                        "verbose_name_plural": "subscription notices",
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Settlement",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "price",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="price per share"
                            ),
                        ),
                        (
                            "shares_per_warrant",
                            issuers.models.fields.ExactField(verbose_name="shares per warrant"),
                        ),
                        ("quota_value", issuers.models.fields.AmountField(verbose_name="quota value")),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        ("shares", issuers.models.fields.CountField(verbose_name="new shares")),
                        ("amount", warrants.models.payments.MoneyField(verbose_name="subscription amount")),
                        (
                            "leftover",
                            issuers.models.fields.ExactField(verbose_name="leftover fraction of a share"),
                        ),
                        (
                            "leftover_rule",
                            models.CharField(
                                choices=[
                                    ("unstated", "The terms do not say; only whole shares can be issued"),
                                    ("whole_shares", "Only whole shares can be subscribed for"),
                                    ("disregarded", "The fraction is disregarded"),
                                    (
                                        "sold",
                                        "With Euroclear, the bank sells it if possible and pays out the price less costs",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="the terms on a leftover fraction",
                            ),
                        ),
                        ("warrants", issuers.models.fields.CountField()),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "recalculation",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.recalculation",
                            ),
                        ),
                        (
                            "subscription",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="settlements",
                                to="warrants.subscription",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Tally",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("issued", issuers.models.fields.CountField(default=0)),
                        ("exercised", issuers.models.fields.CountField(default=0)),
                        ("cancelled", issuers.models.fields.CountField(default=0)),
                        ("lapsed", issuers.models.fields.CountField(default=0)),
                        ("holders", issuers.models.fields.CountField(default=0)),
                        ("movements", issuers.models.fields.CountField(default=0)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "series",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.series",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="TermsVersion",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("data", models.JSONField()),
                        ("follows_reports", models.BooleanField(default=False, editable=False)),
                        (
                            "applies_from",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="applies from"
                            ),
                        ),
                        ("reason", models.TextField(blank=True)),
                        (
                            "amends",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.termsversion",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "decision",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.boarddecision",
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="versions",
                                to="warrants.series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "terms",
                        "ordering": ["pk"],
                    },
                ),
                migrations.AddField(
                    model_name="recalculation",
                    name="version",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warrants.termsversion",
                    ),
                ),
                migrations.AddField(
                    model_name="notice",
                    name="version",
                    field=models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warrants.termsversion",
                        verbose_name="terms",
                    ),
                ),
                migrations.CreateModel(
                    name="HistoricalNotice",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("strike_fixed", "Strike fixed"),
                                    ("recalculated", "Terms recalculated"),
                                    ("exercise_opens", "Exercise opens"),
                                    ("last_days", "Last days to subscribe"),
                                    ("take_part", "Last day to take part in an issue"),
                                    ("pre_emption", "Holders' pre-emption right"),
                                    ("bonus_issue", "Bonus issue or split"),
                                    ("liquidation", "Liquidation"),
                                    ("merger", "Merger"),
                                    ("demerger", "Demerger"),
                                    ("buy_out", "Compulsory buy-out"),
                                    ("new_last_day", "New last day"),
                                    ("restored", "Right to subscribe restored"),
                                    ("amended", "Terms amended"),
                                    ("free_text", "Other notice"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "period",
                            models.PositiveSmallIntegerField(
                                blank=True, null=True, verbose_name="number of the exercise period"
                            ),
                        ),
                        ("cause", models.CharField(blank=True, max_length=50)),
                        ("essence", models.CharField(blank=True, max_length=64)),
                        ("due", models.DateField(blank=True, null=True, verbose_name="to be given by")),
                        ("wording", models.JSONField(blank=True, default=dict)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("draft", "Draft"),
                                    ("sent", "Sent"),
                                    ("set_aside", "Set aside"),
                                    ("withdrawn", "Withdrawn"),
                                ],
                                default="draft",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("given_on", models.DateField(blank=True, null=True, verbose_name="given on")),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "action",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.corporateaction",
                                verbose_name="event",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "procedure",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.procedure",
                                verbose_name="procedure",
                            ),
                        ),
                        (
                            "corrects",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.notice",
                                verbose_name="corrects",
                            ),
                        ),
                        (
                            "recalculation",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.recalculation",
                                verbose_name="recalculation",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                        (
                            "version",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.termsversion",
                                verbose_name="terms",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical notice",
                        "verbose_name_plural": "historical notices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="UnitIssue",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100, verbose_name="name of the issue")),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("draft", "Draft"),
                                    ("resolved", "Resolved"),
                                    ("allotted", "Allotted"),
                                    ("filed", "Filed"),
                                    ("registered", "Registered"),
                                    ("lapsed", "Lapsed"),
                                    ("cancelled", "Cancelled"),
                                ],
                                default="draft",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        (
                            "shares_per_unit",
                            issuers.models.fields.CountField(
                                help_text="0 for an issue of warrants alone.", verbose_name="shares in a unit"
                            ),
                        ),
                        (
                            "unit_price",
                            issuers.models.fields.AmountField(
                                help_text="0 for warrants that are free of charge.",
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per unit",
                            ),
                        ),
                        ("currency", models.CharField(max_length=3, verbose_name="currency")),
                        (
                            "max_units",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero], verbose_name="most units"
                            ),
                        ),
                        (
                            "min_units",
                            issuers.models.fields.CountField(
                                blank=True,
                                help_text="Only if the resolution sets a minimum. It lapses if fewer are subscribed for.",
                                null=True,
                                verbose_name="fewest units",
                            ),
                        ),
                        (
                            "stated_quota_value",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="Only if a resolution that is registered with this one changes the quota value.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="quota value in the issue",
                            ),
                        ),
                        (
                            "restricted_percent",
                            issuers.models.fields.ExactField(
                                default=0,
                                help_text="The rest goes to the unrestricted share premium reserve.",
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="premium to the restricted reserve (%)",
                            ),
                        ),
                        (
                            "guarantee_percent",
                            issuers.models.fields.ExactField(
                                blank=True,
                                help_text="If the units pay a fee to guarantors. Their units then follow from their commitments.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="guarantee fee (%)",
                            ),
                        ),
                        (
                            "route",
                            models.CharField(
                                choices=[
                                    ("meeting", "The general meeting"),
                                    ("authorisation", "The board, under an authorisation"),
                                    ("approval", "The board, subject to the general meeting's approval"),
                                ],
                                default="meeting",
                                max_length=20,
                                verbose_name="who resolves",
                            ),
                        ),
                        (
                            "resolved_on",
                            issuers.models.fields.DayField(
                                help_text="The planned day, until it is resolved.",
                                verbose_name="day of the resolution",
                            ),
                        ),
                        (
                            "proposer",
                            models.CharField(
                                blank=True,
                                help_text="Leave empty if the board proposes it.",
                                max_length=200,
                                verbose_name="proposed by",
                            ),
                        ),
                        (
                            "authorised_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the authorisation was given on"
                            ),
                        ),
                        (
                            "authorisation_registered_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the authorisation was registered on"
                            ),
                        ),
                        (
                            "authorisation_ends",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day of the authorisation"
                            ),
                        ),
                        (
                            "authorises_departure",
                            models.BooleanField(
                                default=False, verbose_name="it allows a departure from pre-emption"
                            ),
                        ),
                        (
                            "authorises_set_off",
                            models.BooleanField(default=False, verbose_name="it allows payment by set-off"),
                        ),
                        (
                            "includes_insiders",
                            models.BooleanField(
                                default=False,
                                help_text="Chapter 16 of the Companies Act. Marking a row of the list has the same effect.",
                                verbose_name="directors, employees or people close to them may subscribe",
                            ),
                        ),
                        (
                            "has_public_parent",
                            models.BooleanField(
                                default=False, verbose_name="the company is a subsidiary of a public company"
                            ),
                        ),
                        (
                            "amends_articles",
                            models.BooleanField(
                                default=False,
                                verbose_name="the articles' limits are amended at the same meeting",
                            ),
                        ),
                        (
                            "eligible",
                            models.TextField(
                                blank=True,
                                help_text="Leave empty if it is those on the allotment list (Bilaga A), and nobody else.",
                                verbose_name="who may subscribe",
                            ),
                        ),
                        (
                            "reasons",
                            models.TextField(
                                blank=True, verbose_name="reasons for departing from pre-emption"
                            ),
                        ),
                        ("price_basis", models.TextField(blank=True, verbose_name="basis for the price")),
                        (
                            "allotment_basis",
                            models.TextField(
                                blank=True,
                                help_text="Leave empty for pro rata to the subscriptions.",
                                verbose_name="basis for allotment",
                            ),
                        ),
                        (
                            "dividend_terms",
                            models.TextField(
                                blank=True,
                                help_text="Leave empty for the first record date after they are registered.",
                                verbose_name="when new shares carry dividends",
                            ),
                        ),
                        (
                            "other_terms",
                            models.TextField(
                                blank=True,
                                help_text="For example clauses in the articles that bind the shares.",
                                verbose_name="other terms",
                            ),
                        ),
                        (
                            "subscription_start",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="Leave empty for the resolution's day.",
                                null=True,
                                verbose_name="first day to subscribe",
                            ),
                        ),
                        (
                            "subscription_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day to subscribe"
                            ),
                        ),
                        (
                            "subscription_bank_days",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="or bank days to subscribe"
                            ),
                        ),
                        (
                            "payment_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day to pay"
                            ),
                        ),
                        (
                            "payment_bank_days",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="or bank days to pay"
                            ),
                        ),
                        (
                            "may_extend",
                            models.BooleanField(
                                default=True, verbose_name="the board may extend the periods"
                            ),
                        ),
                        (
                            "pays_by",
                            models.CharField(
                                choices=[
                                    ("cash", "In cash"),
                                    ("set_off", "By set-off"),
                                    ("both", "In cash or by set-off"),
                                ],
                                default="cash",
                                max_length=10,
                                verbose_name="payment is made",
                            ),
                        ),
                        (
                            "set_off_cap",
                            warrants.models.payments.MoneyField(
                                blank=True,
                                help_text="Leave empty if only the recorded claims set the limit.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most that may be set off in all",
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                blank=True,
                                help_text="For example a bankgiro number.",
                                max_length=100,
                                verbose_name="account to pay to",
                            ),
                        ),
                        (
                            "quota_value",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="quota value"
                            ),
                        ),
                        (
                            "shares_before",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="shares before the issue"
                            ),
                        ),
                        (
                            "votes_before",
                            issuers.models.fields.ExactField(
                                blank=True, null=True, verbose_name="votes before the issue"
                            ),
                        ),
                        (
                            "capital_before",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="share capital before the issue"
                            ),
                        ),
                        (
                            "votes_cast",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="votes cast",
                            ),
                        ),
                        (
                            "votes_for",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="votes in favour",
                            ),
                        ),
                        (
                            "shares_represented",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares represented",
                            ),
                        ),
                        (
                            "shares_for",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="shares in favour"
                            ),
                        ),
                        (
                            "approved_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="approved by the general meeting on"
                            ),
                        ),
                        (
                            "parent_approved_on",
                            issuers.models.fields.DayField(
                                blank=True,
                                null=True,
                                verbose_name="approved by the parent's general meeting on",
                            ),
                        ),
                        (
                            "extended_subscription_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="new last day to subscribe"
                            ),
                        ),
                        (
                            "extended_payment_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="new last day to pay"
                            ),
                        ),
                        (
                            "allotted_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="allotted on"),
                        ),
                        (
                            "filed_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the filing reached Bolagsverket on"
                            ),
                        ),
                        (
                            "case_number",
                            models.CharField(
                                blank=True, max_length=50, verbose_name="Bolagsverket's case number"
                            ),
                        ),
                        (
                            "registered_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="registered by Bolagsverket on"
                            ),
                        ),
                        (
                            "ended_on",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="ended on"),
                        ),
                        ("end_reason", models.TextField(blank=True, verbose_name="reason")),
                        (
                            "approval_minutes",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="minutes of the approval",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "increase",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.capitalrecord",
                                verbose_name="shares and capital",
                            ),
                        ),
                        (
                            "minutes",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="The minutes",
                            ),
                        ),
                        (
                            "share_class",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.shareclass",
                                verbose_name="share class",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "issue",
                        "verbose_name_plural": "issues",
                        "ordering": ["-resolved_on", "-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="TermsDocument",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("clauses", models.JSONField()),
                        ("evidence", models.JSONField(blank=True)),
                        ("warnings", models.JSONField()),
                        ("confirmed_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "confirmed_by",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                            ),
                        ),
                        (
                            "series",
                            models.OneToOneField(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.series",
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="warrants.unitissue",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "terms document",
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="IssueProposal",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("content", models.JSONField()),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "decision",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT, to="issuers.boarddecision"
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="proposals",
                                to="warrants.unitissue",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalUnitPart",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "per_unit",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="warrants in a unit",
                            ),
                        ),
                        (
                            "price",
                            issuers.models.fields.AmountField(
                                default=0,
                                help_text="0 if they are free of charge. It is a part of the price per unit.",
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per warrant",
                            ),
                        ),
                        (
                            "enlarges",
                            models.BooleanField(
                                default=False,
                                help_text="Otherwise the series is new, and takes its size and its day from this issue.",
                                verbose_name="the series already has warrants, and this issue adds to them",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.unitissue",
                                verbose_name="the issue",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical warrants in a unit",
                        "verbose_name_plural": "historical warrants in a units",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalClaim",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "basis",
                            models.CharField(
                                help_text="For example a loan agreement and its date.",
                                max_length=300,
                                verbose_name="what the claim rests on",
                            ),
                        ),
                        (
                            "amount",
                            warrants.models.payments.MoneyField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="amount of the claim",
                            ),
                        ),
                        (
                            "limit",
                            warrants.models.payments.MoneyField(
                                validators=[issuers.models.fields.not_negative], verbose_name="may be set off"
                            ),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="creditor",
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.unitissue",
                                verbose_name="the issue",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical claim",
                        "verbose_name_plural": "historical claims",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalAllotment",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "person_behind",
                            models.CharField(
                                blank=True,
                                max_length=200,
                                verbose_name="person who subscribes through the company",
                            ),
                        ),
                        ("max_units", issuers.models.fields.CountField(verbose_name="may subscribe for")),
                        (
                            "commitment",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="guarantee commitment",
                            ),
                        ),
                        (
                            "is_insider",
                            models.BooleanField(
                                default=False,
                                help_text="Also a spouse, cohabitant or child in custody, and a company that any of them controls.",
                                verbose_name="director, employee or close to one",
                            ),
                        ),
                        (
                            "subscribed_units",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="units subscribed for"
                            ),
                        ),
                        (
                            "subscribed_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="day of the subscription"
                            ),
                        ),
                        (
                            "fixed_units",
                            issuers.models.fields.CountField(
                                blank=True,
                                help_text="Only if the board is to depart from pro rata. The others share what is left.",
                                null=True,
                                verbose_name="units to allot",
                            ),
                        ),
                        (
                            "allotted_units",
                            issuers.models.fields.CountField(default=0, verbose_name="units allotted"),
                        ),
                        (
                            "forfeited_units",
                            issuers.models.fields.CountField(default=0, verbose_name="units forfeited"),
                        ),
                        (
                            "taken_over_units",
                            issuers.models.fields.CountField(default=0, verbose_name="units taken over"),
                        ),
                        ("history_change_reason", models.TextField(null=True)),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.holder",
                                verbose_name="subscriber",
                            ),
                        ),
                        (
                            "payable",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.payable",
                                verbose_name="OCR reference",
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="warrants.unitissue",
                                verbose_name="the issue",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical row of the allotment list",
                        "verbose_name_plural": "historical row of the allotment lists",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Deadline",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("key", models.CharField(max_length=80)),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("notice", "Tell the holders"),
                                    ("reminder", "Remind the holders of the new last day"),
                                    ("new_last_day", "Set a new last day"),
                                    ("new_terms", "Fix the recalculated terms"),
                                    ("payment", "Payment is due"),
                                    ("filing", "File with Bolagsverket"),
                                    ("event_filing", "File the rights issue with Bolagsverket"),
                                    ("advised_filing", "Advised day to file with Bolagsverket"),
                                    ("disclosure", "Publish the number of shares and votes"),
                                    ("opens", "Exercise opens"),
                                    ("closes", "Last day to subscribe"),
                                    ("early_closes", "Last day for early exercise"),
                                ],
                                max_length=20,
                            ),
                        ),
                        ("day", models.DateField()),
                        ("is_provisional", models.BooleanField(default=False)),
                        ("clause", models.CharField(max_length=60)),
                        ("section", models.CharField(max_length=60)),
                        ("texts", models.JSONField()),
                        ("url", models.CharField(max_length=200)),
                        ("is_done", models.BooleanField(default=False)),
                        ("done_on", models.DateField(null=True)),
                        ("revision", models.PositiveIntegerField(default=0)),
                        ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("basis", models.CharField(max_length=64)),
                        ("ticked_at", models.DateTimeField(null=True)),
                        ("remark", models.TextField(blank=True)),
                        (
                            "action",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="issuers.corporateaction",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "ticked_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="warrants.series",
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="warrants.unitissue",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "deadline",
                        "verbose_name_plural": "deadlines",
                        "ordering": ["day", "pk"],
                    },
                ),
                migrations.AddField(
                    model_name="claim",
                    name="issue",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="warrants.unitissue",
                        verbose_name="the issue",
                    ),
                ),
                migrations.CreateModel(
                    name="Allotment",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "person_behind",
                            models.CharField(
                                blank=True,
                                max_length=200,
                                verbose_name="person who subscribes through the company",
                            ),
                        ),
                        ("max_units", issuers.models.fields.CountField(verbose_name="may subscribe for")),
                        (
                            "commitment",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="guarantee commitment",
                            ),
                        ),
                        (
                            "is_insider",
                            models.BooleanField(
                                default=False,
                                help_text="Also a spouse, cohabitant or child in custody, and a company that any of them controls.",
                                verbose_name="director, employee or close to one",
                            ),
                        ),
                        (
                            "subscribed_units",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="units subscribed for"
                            ),
                        ),
                        (
                            "subscribed_on",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="day of the subscription"
                            ),
                        ),
                        (
                            "fixed_units",
                            issuers.models.fields.CountField(
                                blank=True,
                                help_text="Only if the board is to depart from pro rata. The others share what is left.",
                                null=True,
                                verbose_name="units to allot",
                            ),
                        ),
                        (
                            "allotted_units",
                            issuers.models.fields.CountField(default=0, verbose_name="units allotted"),
                        ),
                        (
                            "forfeited_units",
                            issuers.models.fields.CountField(default=0, verbose_name="units forfeited"),
                        ),
                        (
                            "taken_over_units",
                            issuers.models.fields.CountField(default=0, verbose_name="units taken over"),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "directors",
                            models.ManyToManyField(blank=True, related_name="+", to=settings.AUTH_USER_MODEL),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="allotments",
                                to="warrants.holder",
                                verbose_name="subscriber",
                            ),
                        ),
                        (
                            "payable",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="warrants.payable",
                                verbose_name="OCR reference",
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="rows",
                                to="warrants.unitissue",
                                verbose_name="the issue",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "row of the allotment list",
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="UnitPart",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "per_unit",
                            issuers.models.fields.CountField(
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="warrants in a unit",
                            ),
                        ),
                        (
                            "price",
                            issuers.models.fields.AmountField(
                                default=0,
                                help_text="0 if they are free of charge. It is a part of the price per unit.",
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per warrant",
                            ),
                        ),
                        (
                            "enlarges",
                            models.BooleanField(
                                default=False,
                                help_text="Otherwise the series is new, and takes its size and its day from this issue.",
                                verbose_name="the series already has warrants, and this issue adds to them",
                            ),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "issue",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="parts",
                                to="warrants.unitissue",
                                verbose_name="the issue",
                            ),
                        ),
                        (
                            "series",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="unit_parts",
                                to="warrants.series",
                                verbose_name="series",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "warrants in a unit",
                        "ordering": ["pk"],
                    },
                ),
                migrations.AddIndex(
                    model_name="bankline",
                    index=models.Index(fields=["company", "day"], name="bank_line_by_day"),
                ),
                migrations.AddConstraint(
                    model_name="bankmark",
                    constraint=models.UniqueConstraint(
                        fields=("company", "digest"), name="a_bank_payment_counts_once"
                    ),
                ),
                migrations.AddIndex(
                    model_name="holder",
                    index=models.Index(
                        condition=models.Q(("merged_into", None)),
                        fields=["company", "sort_key"],
                        name="holder_sorted",
                    ),
                ),
                migrations.AddIndex(
                    model_name="holder",
                    index=models.Index(
                        condition=models.Q(("merged_into__isnull", False)),
                        fields=["merged_into"],
                        name="holder_duplicates",
                    ),
                ),
                migrations.AddIndex(
                    model_name="holder",
                    index=models.Index(fields=["company", "name_key"], name="holder_by_name"),
                ),
                migrations.AddIndex(
                    model_name="holder",
                    index=models.Index(fields=["company", "identity_number"], name="holder_by_number"),
                ),
                migrations.AddConstraint(
                    model_name="holder",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(
                            ("merged_into", None), models.Q(("identity_number", ""), _negated=True)
                        ),
                        fields=("company", "identity_number"),
                        name="holder_numbers_differ",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="holder",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(
                            ("merged_into", None), models.Q(("foreign_id", ""), _negated=True)
                        ),
                        fields=("company", "foreign_id", "country"),
                        name="holder_foreign_numbers_differ",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="payable",
                    constraint=models.UniqueConstraint(
                        fields=("company", "reference"), name="references_differ"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="payable",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("amount__gte", 0)), name="payable_is_not_negative"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="payment",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("amount", 0), _negated=True), name="payment_is_not_zero"
                    ),
                ),
                migrations.AddIndex(
                    model_name="credit",
                    index=models.Index(fields=["payable", "amount"], name="credit_sums"),
                ),
                migrations.AddIndex(
                    model_name="delivery",
                    index=models.Index(fields=["dispatch", "state", "number"], name="delivery_by_state"),
                ),
                migrations.AddIndex(
                    model_name="delivery",
                    index=models.Index(
                        condition=models.Q(("tried_at__isnull", False)),
                        fields=["tried_at"],
                        name="delivery_tried",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="delivery",
                    constraint=models.UniqueConstraint(
                        fields=("dispatch", "number"), name="delivery_numbers_differ"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="delivery",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("pledge", None)),
                        fields=("dispatch", "holder"),
                        name="one_delivery_per_holder",
                    ),
                ),
                migrations.AddIndex(
                    model_name="searchword",
                    index=models.Index(fields=["word", "holder"], name="holder_by_word"),
                ),
                migrations.AddConstraint(
                    model_name="series",
                    constraint=models.UniqueConstraint(
                        fields=("company", "name"), name="series_names_differ"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="reservation",
                    constraint=models.UniqueConstraint(
                        fields=("origin", "series"), name="one_reservation_for_a_record"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="reportdate",
                    constraint=models.UniqueConstraint(
                        fields=("series", "period"), name="one_report_per_period"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="newlastday",
                    constraint=models.UniqueConstraint(
                        fields=("series", "procedure"), name="one_new_last_day"
                    ),
                ),
                migrations.AddIndex(
                    model_name="movement",
                    index=models.Index(fields=["series", "day", "number"], name="movement_order"),
                ),
                migrations.AddIndex(
                    model_name="movement",
                    index=models.Index(fields=["origin"], name="movement_origin"),
                ),
                migrations.AddConstraint(
                    model_name="movement",
                    constraint=models.UniqueConstraint(
                        fields=("series", "number"), name="movement_numbers_differ"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="movement",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            ("warrants__gt", 0), models.Q(("source", None), ("target", None), _negated=True)
                        ),
                        name="movement_moves_something",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="movement",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("kind", "reversal"), ("reverses__isnull", False)),
                            models.Q(models.Q(("kind", "reversal"), _negated=True), ("reverses", None)),
                            _connector="OR",
                        ),
                        name="reversal_names_its_movement",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="judgement",
                    constraint=models.UniqueConstraint(
                        fields=("series", "action"), name="one_judgement_per_step"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="filing",
                    constraint=models.UniqueConstraint(
                        fields=("series", "number"), name="filing_numbers_differ"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="filing",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("increase", None), ("registered_on", None)),
                            models.Q(
                                ("filed_on__isnull", False),
                                ("increase__isnull", False),
                                ("registered_on__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="registration_follows_filing",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="certificate",
                    constraint=models.UniqueConstraint(
                        fields=("series", "number"), name="certificate_numbers_differ"
                    ),
                ),
                migrations.AddIndex(
                    model_name="balance",
                    index=models.Index(
                        models.F("series"),
                        models.OrderBy(models.F("current"), descending=True),
                        models.F("holder"),
                        name="balance_by_size",
                    ),
                ),
                migrations.AddIndex(
                    model_name="balance",
                    index=models.Index(fields=["series", "holder"], name="balance_by_holder"),
                ),
                migrations.AddConstraint(
                    model_name="balance",
                    constraint=models.UniqueConstraint(
                        fields=("holder", "series"), name="one_balance_for_a_holder"
                    ),
                ),
                migrations.AddIndex(
                    model_name="subscription",
                    index=models.Index(fields=["series", "stage"], name="subscription_by_stage"),
                ),
                migrations.AddIndex(
                    model_name="subscription",
                    index=models.Index(
                        condition=models.Q(("is_outdated", True)),
                        fields=["series", "stage"],
                        name="subscription_outdated",
                    ),
                ),
                migrations.AddIndex(
                    model_name="subscription",
                    index=models.Index(fields=["company", "stage"], name="subscription_for_company"),
                ),
                migrations.AddConstraint(
                    model_name="subscription",
                    constraint=models.UniqueConstraint(
                        fields=("series", "number"), name="subscription_numbers_differ"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="subscription",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("list_key", ""), _negated=True),
                        fields=("series", "list_key"),
                        name="a_listed_row_is_entered_once",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="subscription",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("warrants__gt", 0)), name="subscription_uses_warrants"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="subscription",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("executed_on__isnull", False), ("stage__in", ["executed", "registered"])
                            ),
                            models.Q(
                                models.Q(("stage__in", ["executed", "registered"]), _negated=True),
                                ("executed_on", None),
                                ("filing", None),
                            ),
                            _connector="OR",
                        ),
                        name="execution_has_a_day",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="termsversion",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("amends", None), ("applies_from", None), ("decision", None)),
                            models.Q(
                                ("amends__isnull", False),
                                ("applies_from__isnull", False),
                                ("decision__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="amendments_are_decided_and_dated",
                    ),
                ),
                migrations.AddIndex(
                    model_name="notice",
                    index=models.Index(fields=["company", "state", "given_on"], name="notice_by_state"),
                ),
                migrations.AddConstraint(
                    model_name="unitissue",
                    constraint=models.UniqueConstraint(fields=("company", "name"), name="issue_names_differ"),
                ),
                migrations.AddConstraint(
                    model_name="termsdocument",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("confirmed_at", None), ("confirmed_by", None), ("series", None)),
                            models.Q(
                                ("confirmed_at__isnull", False),
                                ("confirmed_by__isnull", False),
                                ("series__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="confirmed_terms_have_a_series",
                    ),
                ),
                migrations.AddIndex(
                    model_name="deadline",
                    index=models.Index(fields=["company", "day"], name="deadline_by_day"),
                ),
                migrations.AddConstraint(
                    model_name="deadline",
                    constraint=models.UniqueConstraint(
                        fields=("series", "key"), name="one_deadline_per_duty"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="deadline",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("series", None)),
                        fields=("company", "key"),
                        name="one_deadline_per_company_duty",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="claim",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("limit__lte", models.F("amount"))), name="limit_within_claim"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="allotment",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("subscribed_units__lte", models.F("max_units"))),
                        name="subscribed_within_the_row",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="allotment",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            (
                                "forfeited_units__lte",
                                django.db.models.expressions.CombinedExpression(
                                    models.F("allotted_units"), "+", models.F("taken_over_units")
                                ),
                            )
                        ),
                        name="forfeited_within_the_row",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="unitpart",
                    constraint=models.UniqueConstraint(
                        fields=("issue", "series"), name="one_part_per_series"
                    ),
                ),
            ]
        )
    ]
