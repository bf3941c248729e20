"""The routes under /api/. Their names, addresses and keys are kept for as long as version 1 is."""

from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from issuers.admin.middleware import allow_inline_styles
from issuers.api import actions, companies, docs, documents, quotes
from issuers.api.kit.views import unknown_address
from warrants.api import (
    allotments,
    calculations,
    deadlines,
    holders,
    issues,
    ledger,
    notices,
    payments,
    recalculations,
    series,
    subscriptions,
)

router = SimpleRouter(use_regex_path=False)
for prefix, route in {
    "companies": companies.Companies,
    "series": series.AllSeries,
    "series/<int:id>/holdings": holders.Holdings,
    "securities": quotes.Securities,
    "securities/<int:id>/quotes": quotes.Quotes,
    "events": actions.Events,
    "recalculations": recalculations.Recalculations,
    "calculations": calculations.Calculations,
    "holders": holders.Holders,
    "movements": ledger.Movements,
    "issues": issues.Issues,
    "allotments": allotments.Allotments,
    "subscriptions": subscriptions.Subscriptions,
    "payments": payments.Payments,
    "notices": notices.Notices,
    "notices/<int:id>/deliveries": notices.Deliveries,
    "deadlines": deadlines.Deadlines,
    "documents": documents.Documents,
}.items():
    router.register(prefix, route, basename=prefix.rpartition("/")[2])

app_name = "api"
urlpatterns = [
    path("v1/schema/", docs.schema, name="schema"),
    path("v1/docs/", allow_inline_styles(docs.swagger_page), name="docs"),
    path("v1/token/", companies.OwnToken.as_view({"get": "retrieve"}, basename="token"), name="token"),
    path("v1/", include(router.urls)),
    re_path("", unknown_address, name="unknown"),
]
