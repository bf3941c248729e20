"""The token itself, and its company."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from issuers.api.kit import Output, Records, Route, fields
from issuers.models import ApiToken, CapitalRecord, Company, ShareClass, ShareCount
from issuers.services.capital import capital_on


class TokenSerializer(Output):
    class Meta:
        model = ApiToken
        fields = ["name", "company", "role", "created_at", "valid_until"]


class OwnToken(Route):
    """The token that the request was made with."""

    serializer_class = TokenSerializer

    def retrieve(self, request: Request) -> Response:
        return Response(self.get_serializer(self.token).data)


class ShareClassSerializer(Output):
    security = serializers.IntegerField(source="security.pk", help_text="Holds the share's quotes.")

    class Meta:
        model = ShareClass
        fields = ["id", "name", "votes", "security"]


class ShareCountSerializer(Output):
    class Meta:
        model = ShareCount
        fields = ["share_class", "shares", "treasury_shares"]


class CapitalSerializer(Output):
    since = fields.Day(source="day")
    shares = fields.Count()
    treasury_shares = fields.Count()
    votes = fields.Figure()
    quota_value = fields.Amount()
    by_class = ShareCountSerializer(source="counts", many=True)

    class Meta:
        model = CapitalRecord
        fields = [
            *("since", "share_capital", "currency", "quota_value"),
            *("shares", "treasury_shares", "votes", "by_class"),
        ]


class CompanySerializer(Output):
    financial_year_end = fields.Count(min_value=1, max_value=12, help_text="The year's last month.")
    share_classes = ShareClassSerializer(source="shareclass_set", many=True)
    capital = serializers.SerializerMethodField(help_text="As of the day. Null before its history starts.")

    class Meta:
        model = Company
        fields = [
            *("id", "name", "organisation_number", "is_public", "market", "marketplace", "with_euroclear"),
            *("financial_year_end", "currency", "min_capital", "max_capital", "min_shares", "max_shares"),
            *("address", "postcode", "city", "share_classes", "capital"),
        ]

    @extend_schema_field(CapitalSerializer(allow_null=True))
    def get_capital(self, company: Company) -> Any:
        record = capital_on(company, self.context["view"].as_of)
        return record and CapitalSerializer(record).data


class Companies(Records):
    """The token's one company, with its shares and capital."""

    queryset = Company.objects.prefetch_related("shareclass_set__security")
    serializer_class = CompanySerializer
    dated = ("list", "retrieve")
