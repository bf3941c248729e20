from issuers.models.actions import ActionKind, ClassFigures, CorporateAction
from issuers.models.activity import Activity
from issuers.models.api_tokens import ApiToken, ApiWrite
from issuers.models.capital import CapitalRecord, ShareCount
from issuers.models.companies import Company, Currency, Market, ShareClass
from issuers.models.decisions import BoardDecision, Meeting, MeetingCheck, Stance, Vote
from issuers.models.documents import Document, Import
from issuers.models.errands import Errand
from issuers.models.health import Sweep
from issuers.models.jobs import Job
from issuers.models.people import Membership, Role, User
from issuers.models.procedures import Procedure
from issuers.models.quotes import PriceAlert, PriceBasis, PriceImport, Quote, Security
from issuers.models.sign_in import CacheEntry
from issuers.models.submissions import Submission
from issuers.models.verification import Verification

__all__ = [
    "ActionKind",
    "Activity",
    "ApiToken",
    "ApiWrite",
    "BoardDecision",
    "CacheEntry",
    "CapitalRecord",
    "ClassFigures",
    "Company",
    "CorporateAction",
    "Currency",
    "Document",
    "Errand",
    "Import",
    "Job",
    "Market",
    "Meeting",
    "MeetingCheck",
    "Membership",
    "PriceAlert",
    "PriceBasis",
    "PriceImport",
    "Procedure",
    "Quote",
    "Role",
    "Security",
    "ShareClass",
    "ShareCount",
    "Stance",
    "Submission",
    "Sweep",
    "User",
    "Verification",
    "Vote",
]
