"""What every route of the API is built from. docs/api.md shows how to add one."""

from issuers.api.kit.errors import ApiError
from issuers.api.kit.queries import DayFilter, FlagFilter, IdFilter, TextFilter, days
from issuers.api.kit.serializers import Input, ModelInput, Output, Reason, described
from issuers.api.kit.views import Listing, Records, Route, contract, writes

__all__ = [
    "ApiError",
    "DayFilter",
    "FlagFilter",
    "IdFilter",
    "Input",
    "Listing",
    "ModelInput",
    "Output",
    "Reason",
    "Records",
    "Route",
    "TextFilter",
    "contract",
    "days",
    "described",
    "writes",
]
