from warrants.models.allotments import Allotment
from warrants.models.anonymising import Anonymisation
from warrants.models.bank_files import BankLine, BankMark, BankMatch, BankNote
from warrants.models.certificates import Certificate
from warrants.models.claims import Claim, SetOff
from warrants.models.deadlines import DailyMail, Deadline, Derivation
from warrants.models.deliveries import Delivery, PrintFile, PrintPart
from warrants.models.feeds import Feed
from warrants.models.filings import Filing
from warrants.models.holder_lists import HolderList
from warrants.models.holders import Holder, SearchWord
from warrants.models.issues import IssueProposal, UnitIssue, UnitPart
from warrants.models.lapses import Lapse
from warrants.models.ledger import Balance, Movement, Reservation, Tally
from warrants.models.notices import Dispatch, Notice, Publication
from warrants.models.payments import Credit, Payable, Payment
from warrants.models.pledges import Pledge
from warrants.models.recalculations import Enactment, FixingInput, Judgement, Progress, Recalculation
from warrants.models.series import Series, TermsVersion
from warrants.models.subscriptions import AgentList, ExerciseDetails, Settlement, ShareAllotment, Subscription
from warrants.models.terms_documents import TermsDocument
from warrants.models.windows import InsiderExtension, NewLastDay, ReportDate

__all__ = [
    "AgentList",
    "Allotment",
    "Anonymisation",
    "Balance",
    "BankLine",
    "BankMark",
    "BankMatch",
    "BankNote",
    "Certificate",
    "Claim",
    "Credit",
    "DailyMail",
    "Deadline",
    "Delivery",
    "Derivation",
    "Dispatch",
    "Enactment",
    "ExerciseDetails",
    "Feed",
    "Filing",
    "FixingInput",
    "Holder",
    "HolderList",
    "InsiderExtension",
    "IssueProposal",
    "Judgement",
    "Lapse",
    "Movement",
    "NewLastDay",
    "Notice",
    "Payable",
    "Payment",
    "Pledge",
    "PrintFile",
    "PrintPart",
    "Progress",
    "Publication",
    "Recalculation",
    "ReportDate",
    "Reservation",
    "SearchWord",
    "Series",
    "SetOff",
    "Settlement",
    "ShareAllotment",
    "Subscription",
    "Tally",
    "TermsDocument",
    "TermsVersion",
    "UnitIssue",
    "UnitPart",
]
