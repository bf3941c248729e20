import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import issuers.models.fields
from issuers.base.initial_schema import InitialSchema


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        InitialSchema(
            [
                migrations.CreateModel(
                    name="CacheEntry",
                    fields=[
                        ("cache_key", models.CharField(max_length=255, primary_key=True, serialize=False)),
                        ("value", models.TextField()),
                        ("expires", models.DateTimeField(db_index=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="Company",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "organisation_number",
                            models.CharField(max_length=20, verbose_name="organisation number"),
                        ),
                        (
                            "is_public",
                            models.BooleanField(default=False, verbose_name="public company (publ)"),
                        ),
                        (
                            "market",
                            models.CharField(
                                choices=[
                                    ("regulated", "On a regulated market"),
                                    ("mtf", "On an MTF, such as First North or Spotlight"),
                                    ("unlisted", "Not listed"),
                                ],
                                max_length=10,
                                verbose_name="the shares are traded",
                            ),
                        ),
                        (
                            "marketplace",
                            models.CharField(
                                blank=True,
                                help_text="For example Nasdaq Stockholm.",
                                max_length=100,
                                verbose_name="marketplace",
                            ),
                        ),
                        (
                            "with_euroclear",
                            models.BooleanField(
                                default=False,
                                verbose_name="Euroclear keeps the share register (avstämningsbolag)",
                            ),
                        ),
                        (
                            "financial_year_end",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (1, "January"),
                                    (2, "February"),
                                    (3, "March"),
                                    (4, "April"),
                                    (5, "May"),
                                    (6, "June"),
                                    (7, "July"),
                                    (8, "August"),
                                    (9, "September"),
                                    (10, "October"),
                                    (11, "November"),
                                    (12, "December"),
                                ],
                                default=12,
                                verbose_name="the financial year ends with",
                            ),
                        ),
                        (
                            "currency",
                            models.CharField(
                                choices=[("SEK", "SEK"), ("EUR", "EUR")],
                                default="SEK",
                                max_length=3,
                                verbose_name="currency",
                            ),
                        ),
                        (
                            "address",
                            models.CharField(blank=True, max_length=100, verbose_name="street address"),
                        ),
                        ("postcode", models.CharField(blank=True, max_length=20, verbose_name="postcode")),
                        ("city", models.CharField(blank=True, max_length=100, verbose_name="city")),
                        (
                            "min_capital",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="lowest share capital",
                            ),
                        ),
                        (
                            "max_capital",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="highest share capital",
                            ),
                        ),
                        (
                            "min_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="lowest number of shares",
                            ),
                        ),
                        (
                            "max_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="highest number of shares",
                            ),
                        ),
                        (
                            "board_quorum",
                            issuers.models.fields.CountField(
                                blank=True,
                                help_text="Only if the articles ask for more than the Companies Act: over half of the board.",
                                null=True,
                                verbose_name="directors needed for a quorum",
                            ),
                        ),
                        (
                            "board_majority",
                            issuers.models.fields.ExactField(
                                blank=True,
                                help_text="Only if the articles ask for more than half of those present, for example 2/3.",
                                null=True,
                                verbose_name="majority needed in the board",
                            ),
                        ),
                        (
                            "requires_two_factor",
                            models.BooleanField(default=False, verbose_name="require two-factor sign-in"),
                        ),
                    ],
                    options={
                        "verbose_name": "company",
                        "verbose_name_plural": "companies",
                        "ordering": ["name"],
                    },
                ),
                migrations.CreateModel(
                    name="Sweep",
                    fields=[
                        ("name", models.CharField(max_length=100, primary_key=True, serialize=False)),
                        ("expected_since", models.DateTimeField()),
                        ("finished_at", models.DateTimeField(null=True)),
                    ],
                ),
                migrations.CreateModel(
                    name="User",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("password", models.CharField(max_length=128, verbose_name="password")),
                        (
                            "last_login",
                            models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                        ),
                        (
                            "is_superuser",
                            models.BooleanField(
                                default=False,
                                help_text="Designates that this user has all permissions without explicitly assigning them.",
                                verbose_name="superuser status",
                            ),
                        ),
                        (
                            "email",
                            models.EmailField(max_length=254, unique=True, verbose_name="e-mail address"),
                        ),
                        ("name", models.CharField(max_length=150, verbose_name="name")),
                        (
                            "language",
                            models.CharField(
                                choices=[("sv", "Svenska"), ("en", "English")],
                                default="sv",
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        ("is_active", models.BooleanField(default=True)),
                        (
                            "groups",
                            models.ManyToManyField(
                                blank=True,
                                help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                                related_name="user_set",
                                related_query_name="user",
                                to="auth.group",
                                verbose_name="groups",
                            ),
                        ),
                        (
                            "user_permissions",
                            models.ManyToManyField(
                                blank=True,
                                help_text="Specific permissions for this user.",
                                related_name="user_set",
                                related_query_name="user",
                                to="auth.permission",
                                verbose_name="user permissions",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="ApiToken",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100, verbose_name="name")),
                        (
                            "role",
                            models.CharField(
                                choices=[("reader", "Reader"), ("secretary", "Secretary")],
                                max_length=10,
                                verbose_name="role",
                            ),
                        ),
                        ("secret_hash", models.CharField(max_length=64, unique=True)),
                        ("ends_with", models.CharField(max_length=4)),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("second_factor", models.BigIntegerField(blank=True, null=True)),
                        (
                            "valid_until",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day of use"
                            ),
                        ),
                        ("revoked_at", models.DateTimeField(blank=True, null=True)),
                        ("last_used_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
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
                    ],
                    options={
                        "verbose_name": "API token",
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="CapitalRecord",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="applies from")),
                        (
                            "share_capital",
                            issuers.models.fields.AmountField(
                                validators=[issuers.models.fields.above_zero], verbose_name="share capital"
                            ),
                        ),
                        (
                            "currency",
                            models.CharField(
                                choices=[("SEK", "SEK"), ("EUR", "EUR")],
                                max_length=3,
                                verbose_name="currency",
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=200, verbose_name="what changed")),
                        (
                            "added_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="new shares",
                            ),
                        ),
                        (
                            "added_capital",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="capital increase",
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
                    ],
                    options={
                        "verbose_name": "shares and capital",
                        "ordering": ["-day", "-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="BoardDecision",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("matter", models.CharField(max_length=50)),
                        ("titles", models.JSONField()),
                        ("fingerprint", models.CharField(max_length=64)),
                        ("not_before", models.DateField()),
                        ("due", models.DateField(blank=True, null=True, verbose_name="due")),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("open", "Awaiting the board"),
                                    ("approved", "Approved"),
                                    ("rejected", "Rejected"),
                                    ("void", "Void"),
                                ],
                                default="open",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("closed_at", models.DateTimeField(blank=True, null=True)),
                        ("decided_on", models.DateField(blank=True, null=True, verbose_name="decided")),
                        ("roll", models.JSONField(blank=True, default=list)),
                        ("by_casting_vote", models.BooleanField(default=False)),
                        ("by_sole_director", models.BooleanField(default=False)),
                        ("void_reasons", models.JSONField(blank=True, null=True)),
                        ("conflicted", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                        (
                            "prepared_by",
                            models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL),
                        ),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "board decision",
                        "verbose_name_plural": "board decisions",
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="ApiWrite",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("key_hash", models.CharField(max_length=64)),
                        ("request_hash", models.CharField(blank=True, max_length=64)),
                        ("answer", models.TextField(blank=True)),
                        ("created_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                        (
                            "token",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="writes",
                                to="issuers.apitoken",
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
                    ],
                ),
                migrations.CreateModel(
                    name="Activity",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "topic",
                            models.CharField(
                                choices=[
                                    ("change", "Changes to the records"),
                                    ("board", "Votes and decisions"),
                                    ("download", "Exports and downloads"),
                                    ("access", "People and access"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("sentences", models.JSONField()),
                        ("subject_model", models.CharField(blank=True, max_length=100)),
                        ("subject_id", models.BigIntegerField(blank=True, null=True)),
                        (
                            "user",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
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
                    ],
                ),
                migrations.CreateModel(
                    name="Document",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("name", models.CharField(max_length=200)),
                        ("file", models.FileField(max_length=200, upload_to="")),
                        ("sha256", models.CharField(max_length=64)),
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
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "document",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalCompany",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "organisation_number",
                            models.CharField(max_length=20, verbose_name="organisation number"),
                        ),
                        (
                            "is_public",
                            models.BooleanField(default=False, verbose_name="public company (publ)"),
                        ),
                        (
                            "market",
                            models.CharField(
                                choices=[
                                    ("regulated", "On a regulated market"),
                                    ("mtf", "On an MTF, such as First North or Spotlight"),
                                    ("unlisted", "Not listed"),
                                ],
                                max_length=10,
                                verbose_name="the shares are traded",
                            ),
                        ),
                        (
                            "marketplace",
                            models.CharField(
                                blank=True,
                                help_text="For example Nasdaq Stockholm.",
                                max_length=100,
                                verbose_name="marketplace",
                            ),
                        ),
                        (
                            "with_euroclear",
                            models.BooleanField(
                                default=False,
                                verbose_name="Euroclear keeps the share register (avstämningsbolag)",
                            ),
                        ),
                        (
                            "financial_year_end",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (1, "January"),
                                    (2, "February"),
                                    (3, "March"),
                                    (4, "April"),
                                    (5, "May"),
                                    (6, "June"),
                                    (7, "July"),
                                    (8, "August"),
                                    (9, "September"),
                                    (10, "October"),
                                    (11, "November"),
                                    (12, "December"),
                                ],
                                default=12,
                                verbose_name="the financial year ends with",
                            ),
                        ),
                        (
                            "currency",
                            models.CharField(
                                choices=[("SEK", "SEK"), ("EUR", "EUR")],
                                default="SEK",
                                max_length=3,
                                verbose_name="currency",
                            ),
                        ),
                        (
                            "address",
                            models.CharField(blank=True, max_length=100, verbose_name="street address"),
                        ),
                        ("postcode", models.CharField(blank=True, max_length=20, verbose_name="postcode")),
                        ("city", models.CharField(blank=True, max_length=100, verbose_name="city")),
                        (
                            "min_capital",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="lowest share capital",
                            ),
                        ),
                        (
                            "max_capital",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="highest share capital",
                            ),
                        ),
                        (
                            "min_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="lowest number of shares",
                            ),
                        ),
                        (
                            "max_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="highest number of shares",
                            ),
                        ),
                        (
                            "board_quorum",
                            issuers.models.fields.CountField(
                                blank=True,
                                help_text="Only if the articles ask for more than the Companies Act: over half of the board.",
                                null=True,
                                verbose_name="directors needed for a quorum",
                            ),
                        ),
                        (
                            "board_majority",
                            issuers.models.fields.ExactField(
                                blank=True,
                                help_text="Only if the articles ask for more than half of those present, for example 2/3.",
                                null=True,
                                verbose_name="majority needed in the board",
                            ),
                        ),
                        (
                            "requires_two_factor",
                            models.BooleanField(default=False, verbose_name="require two-factor sign-in"),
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
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical company",
                        "verbose_name_plural": "historical companies",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalMembership",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_secretary",
                            models.BooleanField(
                                default=False,
                                help_text="Keeps the records and prepares the board's decisions.",
                                verbose_name="secretary",
                            ),
                        ),
                        (
                            "is_director",
                            models.BooleanField(
                                default=False,
                                help_text="Votes, and counts towards the board's quorum.",
                                verbose_name="director",
                            ),
                        ),
                        (
                            "is_chair",
                            models.BooleanField(
                                default=False,
                                help_text="Has the casting vote when the votes are even.",
                                verbose_name="chair of the board",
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
                            "user",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="person",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical role",
                        "verbose_name_plural": "historical roles",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalProcedure",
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
                                    ("liquidation", "Liquidation"),
                                    ("merger", "Merger"),
                                    ("parent_merger", "Merger into the parent company"),
                                    ("demerger", "Full demerger"),
                                    ("buy_out", "Compulsory buy-out"),
                                    ("bankruptcy", "Bankruptcy"),
                                    ("reconstruction", "Company reconstruction"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "announced",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the intention was announced"
                            ),
                        ),
                        (
                            "convening_decided",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the board decided to convene the meeting"
                            ),
                        ),
                        (
                            "convened",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the notice of the meeting was issued"
                            ),
                        ),
                        (
                            "holders_told",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the warrant holders were told"
                            ),
                        ),
                        (
                            "meeting",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="day of the general meeting"
                            ),
                        ),
                        (
                            "by_signing",
                            models.BooleanField(
                                default=False,
                                verbose_name="all shareholders sign the plan, instead of a meeting",
                            ),
                        ),
                        (
                            "resolved",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="resolved on"),
                        ),
                        (
                            "arbitration_requested",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the majority owner requested arbitration"
                            ),
                        ),
                        (
                            "ruling_final",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the ruling became final"
                            ),
                        ),
                        (
                            "completed",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="it was completed"
                            ),
                        ),
                        (
                            "fell_away",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="it fell away"
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=500, verbose_name="note")),
                        ("is_cancelled", models.BooleanField(default=False, verbose_name="cancelled")),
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
                    ],
                    options={
                        "verbose_name": "historical procedure",
                        "verbose_name_plural": "historical procedures",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalShareClass",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "name",
                            models.CharField(
                                help_text="For example Class B or Ordinary shares.",
                                max_length=50,
                                verbose_name="name",
                            ),
                        ),
                        (
                            "votes",
                            issuers.models.fields.ExactField(
                                default=1,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="votes per share",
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
                    ],
                    options={
                        "verbose_name": "historical share class",
                        "verbose_name_plural": "historical share classs",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Import",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("target", models.CharField(max_length=200)),
                        ("answers", models.JSONField(blank=True, default=dict)),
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
                            "document",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT, to="issuers.document"
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Job",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("kind", models.CharField(max_length=100)),
                        ("payload", models.JSONField(blank=True, default=dict)),
                        ("fingerprint", models.CharField(db_index=True, max_length=64)),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("waiting", "Waiting"),
                                    ("running", "Running"),
                                    ("done", "Done"),
                                    ("failed", "Failed"),
                                ],
                                default="waiting",
                                max_length=10,
                            ),
                        ),
                        ("attempts", models.PositiveIntegerField(default=0)),
                        ("progress_done", models.PositiveBigIntegerField(default=0)),
                        ("progress_total", models.PositiveBigIntegerField(default=0)),
                        ("error", models.TextField(blank=True)),
                        ("is_dismissed", models.BooleanField(default=False)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                        ("run_after", models.DateTimeField(default=django.utils.timezone.now)),
                        ("leased_until", models.DateTimeField(blank=True, null=True)),
                        ("finished_at", models.DateTimeField(blank=True, null=True)),
                        (
                            "company",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="jobs",
                                to="issuers.company",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Errand",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("title", models.TextField()),
                        ("subject", models.TextField()),
                        ("return_url", models.TextField()),
                        ("method", models.CharField(max_length=4)),
                        ("path", models.TextField()),
                        ("query", models.TextField(blank=True)),
                        ("form", models.TextField(blank=True)),
                        ("file_field", models.TextField(blank=True)),
                        ("file_name", models.TextField(blank=True)),
                        ("file_content", models.BinaryField(default=b"")),
                        (
                            "outcome",
                            models.CharField(
                                blank=True,
                                choices=[("redirect", "Redirect"), ("page", "Page"), ("file", "File")],
                                max_length=10,
                            ),
                        ),
                        ("answer", models.JSONField(blank=True, default=dict)),
                        ("content", models.BinaryField(default=b"")),
                        ("fetched_at", models.DateTimeField(blank=True, db_index=True, null=True)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="errands",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "job",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="issuers.job",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Meeting",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("held_on", issuers.models.fields.DayField(verbose_name="day of the meeting")),
                        (
                            "reference",
                            models.CharField(
                                blank=True, max_length=100, verbose_name="number and item in the minutes"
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
                            "decision",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="meetings",
                                to="issuers.boarddecision",
                            ),
                        ),
                        (
                            "minutes",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT, to="issuers.document"
                            ),
                        ),
                        (
                            "recorded_by",
                            models.ForeignKey(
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
                    name="MeetingCheck",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("confirms", models.BooleanField()),
                        ("comment", models.TextField(blank=True)),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "director",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "meeting",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="answer",
                                to="issuers.meeting",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Membership",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_secretary",
                            models.BooleanField(
                                default=False,
                                help_text="Keeps the records and prepares the board's decisions.",
                                verbose_name="secretary",
                            ),
                        ),
                        (
                            "is_director",
                            models.BooleanField(
                                default=False,
                                help_text="Votes, and counts towards the board's quorum.",
                                verbose_name="director",
                            ),
                        ),
                        (
                            "is_chair",
                            models.BooleanField(
                                default=False,
                                help_text="Has the casting vote when the votes are even.",
                                verbose_name="chair of the board",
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
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="person",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "role",
                        "ordering": ["-is_chair", "-is_director", "-is_secretary", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="PriceImport",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("source", models.CharField(blank=True, max_length=200)),
                        ("added", issuers.models.fields.CountField()),
                        ("replaced", issuers.models.fields.CountField()),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("undone_at", models.DateTimeField(blank=True, null=True)),
                        ("reason", models.TextField(blank=True)),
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
                            "undone_by",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "price file",
                        "ordering": ["-pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Procedure",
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
                                    ("liquidation", "Liquidation"),
                                    ("merger", "Merger"),
                                    ("parent_merger", "Merger into the parent company"),
                                    ("demerger", "Full demerger"),
                                    ("buy_out", "Compulsory buy-out"),
                                    ("bankruptcy", "Bankruptcy"),
                                    ("reconstruction", "Company reconstruction"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "announced",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the intention was announced"
                            ),
                        ),
                        (
                            "convening_decided",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the board decided to convene the meeting"
                            ),
                        ),
                        (
                            "convened",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the notice of the meeting was issued"
                            ),
                        ),
                        (
                            "holders_told",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the warrant holders were told"
                            ),
                        ),
                        (
                            "meeting",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="day of the general meeting"
                            ),
                        ),
                        (
                            "by_signing",
                            models.BooleanField(
                                default=False,
                                verbose_name="all shareholders sign the plan, instead of a meeting",
                            ),
                        ),
                        (
                            "resolved",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="resolved on"),
                        ),
                        (
                            "arbitration_requested",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the majority owner requested arbitration"
                            ),
                        ),
                        (
                            "ruling_final",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the ruling became final"
                            ),
                        ),
                        (
                            "completed",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="it was completed"
                            ),
                        ),
                        (
                            "fell_away",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="it fell away"
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=500, verbose_name="note")),
                        ("is_cancelled", models.BooleanField(default=False, verbose_name="cancelled")),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "procedure",
                        "verbose_name_plural": "procedures",
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Security",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("share", "Share"),
                                    ("right", "Subscription or purchase right"),
                                    ("other", "Other security"),
                                ],
                                max_length=5,
                                verbose_name="kind",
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
                    ],
                    options={
                        "verbose_name": "security",
                        "verbose_name_plural": "prices",
                        "ordering": ["company__name", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="Quote",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="day")),
                        (
                            "high",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="highest paid",
                            ),
                        ),
                        (
                            "low",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="lowest paid",
                            ),
                        ),
                        (
                            "bid",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="closing bid",
                            ),
                        ),
                        (
                            "average",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="average price",
                            ),
                        ),
                        (
                            "volume",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="volume",
                            ),
                        ),
                        (
                            "turnover",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="turnover",
                            ),
                        ),
                        (
                            "bid_unknown",
                            models.BooleanField(default=False, verbose_name="the file had no bid column"),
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
                            "price_import",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="quotes",
                                to="issuers.priceimport",
                                verbose_name="price file",
                            ),
                        ),
                        (
                            "security",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="quotes",
                                to="issuers.security",
                                verbose_name="security",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "quote",
                        "ordering": ["day"],
                    },
                ),
                migrations.AddField(
                    model_name="priceimport",
                    name="security",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="imports",
                        to="issuers.security",
                    ),
                ),
                migrations.CreateModel(
                    name="PriceBasis",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("first_day", models.DateField()),
                        ("last_day", models.DateField()),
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
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="price_basis",
                                to="issuers.boarddecision",
                            ),
                        ),
                        (
                            "security",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT, to="issuers.security"
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="PriceAlert",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("days", models.JSONField()),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        ("noted_at", models.DateTimeField(blank=True, null=True)),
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
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="price_alerts",
                                to="issuers.boarddecision",
                            ),
                        ),
                        (
                            "noted_by",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "security",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT, to="issuers.security"
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalQuote",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="day")),
                        (
                            "high",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="highest paid",
                            ),
                        ),
                        (
                            "low",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="lowest paid",
                            ),
                        ),
                        (
                            "bid",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="closing bid",
                            ),
                        ),
                        (
                            "average",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="average price",
                            ),
                        ),
                        (
                            "volume",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="volume",
                            ),
                        ),
                        (
                            "turnover",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="turnover",
                            ),
                        ),
                        (
                            "bid_unknown",
                            models.BooleanField(default=False, verbose_name="the file had no bid column"),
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
                            "price_import",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.priceimport",
                                verbose_name="price file",
                            ),
                        ),
                        (
                            "security",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.security",
                                verbose_name="security",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical quote",
                        "verbose_name_plural": "historical quotes",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalCorporateAction",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "shares_before",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares before",
                            ),
                        ),
                        (
                            "shares_after",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares after",
                            ),
                        ),
                        (
                            "treasury_before",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds before"
                            ),
                        ),
                        (
                            "treasury_after",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds after"
                            ),
                        ),
                        (
                            "max_new_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most new shares",
                            ),
                        ),
                        (
                            "issue_price",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per new share",
                            ),
                        ),
                        (
                            "amount",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="amount per share",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("rights_issue", "Rights issue of shares"),
                                    ("unit_issue", "Rights issue of units"),
                                    ("warrant_issue", "Rights issue of warrants or convertibles"),
                                    ("dividend", "Dividend"),
                                    ("bonus_issue", "Bonus issue"),
                                    ("split", "Split or reverse split"),
                                    ("offer", "Other offer to the shareholders"),
                                    ("capital_reduction", "Capital reduction with repayment"),
                                    ("redemption", "Redemption of shares"),
                                    ("buy_back", "Buy-back of shares"),
                                    ("partial_demerger", "Partial demerger"),
                                    ("currency_change", "Change of currency"),
                                    ("other", "Other similar action"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "ex_date",
                            issuers.models.fields.DayField(
                                help_text="The first day on which the share trades without the right to take part.",
                                verbose_name="ex-date",
                            ),
                        ),
                        (
                            "record_date",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="Left empty, it follows from the ex-date and Euroclear's settlement time.",
                                null=True,
                                verbose_name="record date",
                            ),
                        ),
                        (
                            "resolved",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="The day of the general meeting or of the board's resolution, even if it lies ahead.",
                                null=True,
                                verbose_name="resolved on",
                            ),
                        ),
                        (
                            "by_board",
                            models.BooleanField(
                                default=False,
                                help_text="Under an authorisation, or subject to the general meeting's approval.",
                                verbose_name="the board resolves the issue",
                            ),
                        ),
                        (
                            "last_day_to_take_part",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="As the board's resolution names it.",
                                null=True,
                                verbose_name="last day to exercise warrants and take part",
                            ),
                        ),
                        (
                            "convened",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the notice of the meeting was issued"
                            ),
                        ),
                        (
                            "made_public",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the resolution was announced"
                            ),
                        ),
                        (
                            "holders_told",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the warrant holders were told"
                            ),
                        ),
                        (
                            "period_start",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="first day to subscribe or apply"
                            ),
                        ),
                        (
                            "period_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day to subscribe or apply"
                            ),
                        ),
                        (
                            "announced",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the board announced its proposal on"
                            ),
                        ),
                        (
                            "paid",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="paid on"),
                        ),
                        (
                            "registered",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="registered with Bolagsverket on"
                            ),
                        ),
                        (
                            "holders_participate",
                            models.BooleanField(
                                default=False,
                                help_text="Their warrants are then not recalculated.",
                                verbose_name="warrant holders get the same pre-emption right as the shareholders",
                            ),
                        ),
                        (
                            "right_value",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="For terms under which the value is calculated or assessed instead of read from prices.",
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="value of the right, per share",
                            ),
                        ),
                        (
                            "first_listed",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="its first day of trading"
                            ),
                        ),
                        (
                            "securities_per_share",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="securities for each share",
                            ),
                        ),
                        (
                            "price_paid",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price paid per security",
                            ),
                        ),
                        (
                            "shares_per_redeemed",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares needed for one to be redeemed",
                            ),
                        ),
                        ("in_kind", models.BooleanField(default=False, verbose_name="paid in kind")),
                        (
                            "reserve_fund",
                            models.BooleanField(
                                default=False, verbose_name="it is the reserve fund that is reduced"
                            ),
                        ),
                        (
                            "voluntary",
                            models.BooleanField(
                                default=False, verbose_name="shareholders choose whether to take part"
                            ),
                        ),
                        (
                            "equivalent",
                            models.BooleanField(
                                blank=True,
                                null=True,
                                verbose_name="the board finds it equivalent to a compulsory reduction",
                            ),
                        ),
                        (
                            "currency",
                            models.CharField(
                                blank=True,
                                choices=[("SEK", "SEK"), ("EUR", "EUR")],
                                max_length=3,
                                verbose_name="new currency",
                            ),
                        ),
                        (
                            "rate",
                            issuers.models.fields.ExactField(
                                blank=True,
                                help_text="New currency for one unit of the old, as used for the share capital.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="exchange rate",
                            ),
                        ),
                        (
                            "quota_value_after",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="Only if it changes in another way than by a split or an exchange rate.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="quota value afterwards",
                            ),
                        ),
                        (
                            "average",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="Takes the place of the average market price. Needed when the share is not listed.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="value of one share",
                            ),
                        ),
                        (
                            "average_before",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="value of one share before the event",
                            ),
                        ),
                        (
                            "profit_per_share",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="the year's profit after tax, per share"
                            ),
                        ),
                        ("valued_by", models.CharField(blank=True, max_length=200, verbose_name="valued by")),
                        ("note", models.CharField(blank=True, max_length=500, verbose_name="note")),
                        ("is_cancelled", models.BooleanField(default=False, verbose_name="cancelled")),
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
                            "valuation",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="valuation",
                            ),
                        ),
                        (
                            "right",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.security",
                                verbose_name="traded right",
                            ),
                        ),
                        (
                            "security",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="issuers.security",
                                verbose_name="listed security",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical event",
                        "verbose_name_plural": "historical events",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="CorporateAction",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "shares_before",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares before",
                            ),
                        ),
                        (
                            "shares_after",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares after",
                            ),
                        ),
                        (
                            "treasury_before",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds before"
                            ),
                        ),
                        (
                            "treasury_after",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds after"
                            ),
                        ),
                        (
                            "max_new_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most new shares",
                            ),
                        ),
                        (
                            "issue_price",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per new share",
                            ),
                        ),
                        (
                            "amount",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="amount per share",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("rights_issue", "Rights issue of shares"),
                                    ("unit_issue", "Rights issue of units"),
                                    ("warrant_issue", "Rights issue of warrants or convertibles"),
                                    ("dividend", "Dividend"),
                                    ("bonus_issue", "Bonus issue"),
                                    ("split", "Split or reverse split"),
                                    ("offer", "Other offer to the shareholders"),
                                    ("capital_reduction", "Capital reduction with repayment"),
                                    ("redemption", "Redemption of shares"),
                                    ("buy_back", "Buy-back of shares"),
                                    ("partial_demerger", "Partial demerger"),
                                    ("currency_change", "Change of currency"),
                                    ("other", "Other similar action"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "ex_date",
                            issuers.models.fields.DayField(
                                help_text="The first day on which the share trades without the right to take part.",
                                verbose_name="ex-date",
                            ),
                        ),
                        (
                            "record_date",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="Left empty, it follows from the ex-date and Euroclear's settlement time.",
                                null=True,
                                verbose_name="record date",
                            ),
                        ),
                        (
                            "resolved",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="The day of the general meeting or of the board's resolution, even if it lies ahead.",
                                null=True,
                                verbose_name="resolved on",
                            ),
                        ),
                        (
                            "by_board",
                            models.BooleanField(
                                default=False,
                                help_text="Under an authorisation, or subject to the general meeting's approval.",
                                verbose_name="the board resolves the issue",
                            ),
                        ),
                        (
                            "last_day_to_take_part",
                            issuers.models.fields.DayField(
                                blank=True,
                                help_text="As the board's resolution names it.",
                                null=True,
                                verbose_name="last day to exercise warrants and take part",
                            ),
                        ),
                        (
                            "convened",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the notice of the meeting was issued"
                            ),
                        ),
                        (
                            "made_public",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the resolution was announced"
                            ),
                        ),
                        (
                            "holders_told",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the warrant holders were told"
                            ),
                        ),
                        (
                            "period_start",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="first day to subscribe or apply"
                            ),
                        ),
                        (
                            "period_end",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="last day to subscribe or apply"
                            ),
                        ),
                        (
                            "announced",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="the board announced its proposal on"
                            ),
                        ),
                        (
                            "paid",
                            issuers.models.fields.DayField(blank=True, null=True, verbose_name="paid on"),
                        ),
                        (
                            "registered",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="registered with Bolagsverket on"
                            ),
                        ),
                        (
                            "holders_participate",
                            models.BooleanField(
                                default=False,
                                help_text="Their warrants are then not recalculated.",
                                verbose_name="warrant holders get the same pre-emption right as the shareholders",
                            ),
                        ),
                        (
                            "right_value",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="For terms under which the value is calculated or assessed instead of read from prices.",
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="value of the right, per share",
                            ),
                        ),
                        (
                            "first_listed",
                            issuers.models.fields.DayField(
                                blank=True, null=True, verbose_name="its first day of trading"
                            ),
                        ),
                        (
                            "securities_per_share",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="securities for each share",
                            ),
                        ),
                        (
                            "price_paid",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price paid per security",
                            ),
                        ),
                        (
                            "shares_per_redeemed",
                            issuers.models.fields.ExactField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares needed for one to be redeemed",
                            ),
                        ),
                        ("in_kind", models.BooleanField(default=False, verbose_name="paid in kind")),
                        (
                            "reserve_fund",
                            models.BooleanField(
                                default=False, verbose_name="it is the reserve fund that is reduced"
                            ),
                        ),
                        (
                            "voluntary",
                            models.BooleanField(
                                default=False, verbose_name="shareholders choose whether to take part"
                            ),
                        ),
                        (
                            "equivalent",
                            models.BooleanField(
                                blank=True,
                                null=True,
                                verbose_name="the board finds it equivalent to a compulsory reduction",
                            ),
                        ),
                        (
                            "currency",
                            models.CharField(
                                blank=True,
                                choices=[("SEK", "SEK"), ("EUR", "EUR")],
                                max_length=3,
                                verbose_name="new currency",
                            ),
                        ),
                        (
                            "rate",
                            issuers.models.fields.ExactField(
                                blank=True,
                                help_text="New currency for one unit of the old, as used for the share capital.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="exchange rate",
                            ),
                        ),
                        (
                            "quota_value_after",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="Only if it changes in another way than by a split or an exchange rate.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="quota value afterwards",
                            ),
                        ),
                        (
                            "average",
                            issuers.models.fields.AmountField(
                                blank=True,
                                help_text="Takes the place of the average market price. Needed when the share is not listed.",
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="value of one share",
                            ),
                        ),
                        (
                            "average_before",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="value of one share before the event",
                            ),
                        ),
                        (
                            "profit_per_share",
                            issuers.models.fields.AmountField(
                                blank=True, null=True, verbose_name="the year's profit after tax, per share"
                            ),
                        ),
                        ("valued_by", models.CharField(blank=True, max_length=200, verbose_name="valued by")),
                        ("note", models.CharField(blank=True, max_length=500, verbose_name="note")),
                        ("is_cancelled", models.BooleanField(default=False, verbose_name="cancelled")),
                        (
                            "company",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.company",
                                verbose_name="company",
                            ),
                        ),
                        (
                            "valuation",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.document",
                                verbose_name="valuation",
                            ),
                        ),
                        (
                            "right",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.security",
                                verbose_name="traded right",
                            ),
                        ),
                        (
                            "security",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="issuers.security",
                                verbose_name="listed security",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "event",
                        "verbose_name_plural": "events",
                        "ordering": ["ex_date", "pk"],
                    },
                ),
                migrations.CreateModel(
                    name="ShareClass",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "name",
                            models.CharField(
                                help_text="For example Class B or Ordinary shares.",
                                max_length=50,
                                verbose_name="name",
                            ),
                        ),
                        (
                            "votes",
                            issuers.models.fields.ExactField(
                                default=1,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="votes per share",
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
                    ],
                    options={
                        "verbose_name": "share class",
                        "ordering": ["pk"],
                    },
                ),
                migrations.AddField(
                    model_name="security",
                    name="share_class",
                    field=models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="issuers.shareclass",
                        verbose_name="share class",
                    ),
                ),
                migrations.CreateModel(
                    name="HistoricalShareCount",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("shares", issuers.models.fields.CountField(verbose_name="number of shares")),
                        (
                            "treasury_shares",
                            issuers.models.fields.CountField(
                                default=0, verbose_name="of which the company holds"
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
                            "record",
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
                        "verbose_name": "historical number of shares",
                        "verbose_name_plural": "historical number of sharess",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalSecurity",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("share", "Share"),
                                    ("right", "Subscription or purchase right"),
                                    ("other", "Other security"),
                                ],
                                max_length=5,
                                verbose_name="kind",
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
                        "verbose_name": "historical security",
                        "verbose_name_plural": "historical prices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalClassFigures",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "shares_before",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares before",
                            ),
                        ),
                        (
                            "shares_after",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares after",
                            ),
                        ),
                        (
                            "treasury_before",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds before"
                            ),
                        ),
                        (
                            "treasury_after",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds after"
                            ),
                        ),
                        (
                            "max_new_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most new shares",
                            ),
                        ),
                        (
                            "issue_price",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per new share",
                            ),
                        ),
                        (
                            "amount",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="amount per share",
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
                        "verbose_name": "historical figures for a share class",
                        "verbose_name_plural": "historical figures for a share classs",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalCapitalRecord",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("day", issuers.models.fields.DayField(verbose_name="applies from")),
                        (
                            "share_capital",
                            issuers.models.fields.AmountField(
                                validators=[issuers.models.fields.above_zero], verbose_name="share capital"
                            ),
                        ),
                        (
                            "currency",
                            models.CharField(
                                choices=[("SEK", "SEK"), ("EUR", "EUR")],
                                max_length=3,
                                verbose_name="currency",
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=200, verbose_name="what changed")),
                        (
                            "added_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="new shares",
                            ),
                        ),
                        (
                            "added_capital",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="capital increase",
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
                            "added_class",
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
                        "verbose_name": "historical shares and capital",
                        "verbose_name_plural": "historical shares and capitals",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="ClassFigures",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "shares_before",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares before",
                            ),
                        ),
                        (
                            "shares_after",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="shares after",
                            ),
                        ),
                        (
                            "treasury_before",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds before"
                            ),
                        ),
                        (
                            "treasury_after",
                            issuers.models.fields.CountField(
                                blank=True, null=True, verbose_name="of which the company holds after"
                            ),
                        ),
                        (
                            "max_new_shares",
                            issuers.models.fields.CountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="most new shares",
                            ),
                        ),
                        (
                            "issue_price",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.not_negative],
                                verbose_name="price per new share",
                            ),
                        ),
                        (
                            "amount",
                            issuers.models.fields.AmountField(
                                blank=True,
                                null=True,
                                validators=[issuers.models.fields.above_zero],
                                verbose_name="amount per share",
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
                            "action",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="class_figures",
                                to="issuers.corporateaction",
                                verbose_name="event",
                            ),
                        ),
                        (
                            "share_class",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.shareclass",
                                verbose_name="share class",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "figures for a share class",
                    },
                ),
                migrations.AddField(
                    model_name="capitalrecord",
                    name="added_class",
                    field=models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="issuers.shareclass",
                        verbose_name="share class",
                    ),
                ),
                migrations.CreateModel(
                    name="ShareCount",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("shares", issuers.models.fields.CountField(verbose_name="number of shares")),
                        (
                            "treasury_shares",
                            issuers.models.fields.CountField(
                                default=0, verbose_name="of which the company holds"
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
                            "record",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="counts",
                                to="issuers.capitalrecord",
                                verbose_name="shares and capital",
                            ),
                        ),
                        (
                            "share_class",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="issuers.shareclass",
                                verbose_name="share class",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "number of shares",
                        "ordering": ["share_class"],
                    },
                ),
                migrations.CreateModel(
                    name="Submission",
                    fields=[
                        ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                        ("next_url", models.CharField(blank=True, max_length=500)),
                        ("created_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                        (
                            "user",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Verification",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("night", models.DateField()),
                        ("finished_at", models.DateTimeField(null=True)),
                        ("counts", models.JSONField(default=dict)),
                        ("difference_count", models.PositiveIntegerField(default=0)),
                        ("differences", models.JSONField(default=dict)),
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
                    name="Vote",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("created_at", models.DateTimeField(auto_now_add=True)),
                        (
                            "stance",
                            models.CharField(
                                choices=[
                                    ("approve", "Approves"),
                                    ("reject", "Rejects"),
                                    ("abstain", "Present, abstains"),
                                    ("conflict", "Has a conflict of interest"),
                                ],
                                max_length=10,
                            ),
                        ),
                        ("comment", models.TextField(blank=True, verbose_name="comment")),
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
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="votes",
                                to="issuers.boarddecision",
                            ),
                        ),
                        (
                            "director",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "meeting",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="votes",
                                to="issuers.meeting",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.AddIndex(
                    model_name="boarddecision",
                    index=models.Index(fields=["company", "state"], name="issuers_boa_company_d39e75_idx"),
                ),
                migrations.AddConstraint(
                    model_name="apiwrite",
                    constraint=models.UniqueConstraint(
                        fields=("token", "key_hash"), name="one_write_for_a_key"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="apitoken",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("role__in", ["reader", "secretary"])),
                        name="no_token_is_a_director",
                    ),
                ),
                migrations.AddIndex(
                    model_name="activity",
                    index=models.Index(
                        fields=["company", "created_at"], name="issuers_act_company_94a6e0_idx"
                    ),
                ),
                migrations.AddIndex(
                    model_name="job",
                    index=models.Index(fields=["state", "run_after"], name="job_due"),
                ),
                migrations.AddConstraint(
                    model_name="membership",
                    constraint=models.UniqueConstraint(
                        fields=("company", "user"), name="one_membership_per_person"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="membership",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("is_chair", True)), fields=("company",), name="one_chair"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="membership",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("is_chair", False), ("is_director", True), _connector="OR"),
                        name="chair_is_a_director",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="procedure",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("completed", None), ("fell_away", None), _connector="OR"),
                        name="a_procedure_ends_in_one_way",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="quote",
                    constraint=models.UniqueConstraint(fields=("security", "day"), name="one_quote_per_day"),
                ),
                migrations.AddConstraint(
                    model_name="shareclass",
                    constraint=models.UniqueConstraint(
                        fields=("company", "name"), name="share_class_names_differ"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="classfigures",
                    constraint=models.UniqueConstraint(
                        fields=("action", "share_class"), name="one_set_per_class"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="capitalrecord",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("added_capital", None), ("added_class", None), ("added_shares", None)),
                            models.Q(
                                ("added_capital__isnull", False),
                                ("added_class__isnull", False),
                                ("added_shares__gt", 0),
                            ),
                            _connector="OR",
                        ),
                        name="an_increase_is_complete",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="sharecount",
                    constraint=models.UniqueConstraint(
                        fields=("record", "share_class"), name="one_count_per_class"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="sharecount",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("treasury_shares__lte", models.F("shares"))),
                        name="treasury_within_shares",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="verification",
                    constraint=models.UniqueConstraint(
                        fields=("company",), name="one_verification_for_a_company"
                    ),
                ),
            ]
        )
    ]
