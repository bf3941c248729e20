"""The columns of allotment lists and holder lists, in Swedish and English."""

from collections.abc import Collection

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from issuers.base.identity import looks_swedish
from issuers.base.tables.figures import is_figure
from issuers.base.tables.headings import Column, Layout


def is_wordy(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and "@" not in cell and not is_figure(cell)


def is_amount(cell: str) -> bool:
    return is_figure(cell) and not looks_swedish(cell)


def _lacks_name(found: Collection[str], _ruled_out: Collection[str]) -> str | None:
    if "name" in found or "through" in found or "last_name" in found:
        return None
    return _("No column was recognised as the name.")


def _lacks_name_or_units(found: Collection[str], ruled_out: Collection[str]) -> str | None:
    if "units" in found or "commitment" in found:
        return _lacks_name(found, ruled_out)
    return _("No column was recognised as the number of units, or as a guarantee commitment.")


FIRST_NAME = Column("first_name", pgettext_lazy("column", "First name"), "first name,given name,förnamn")
LAST_NAME = Column(
    "last_name", pgettext_lazy("column", "Last name"), "last name,surname,family name,efternamn"
)
_PERSONAL = ("person", "pers", "personnr", "personnummer", "persnr", "pnr")
_CORPORATE = ("org", "orgnr", "orgnummer", "organisationsnr", "organisationsnummer")
IDENTITY = Column(
    "identity_number",
    pgettext_lazy("column", "Identity number"),
    "identity number,id number,id no,personal identity number,personal id,personal number,national id,ssn,"
    "personal/corporate identity number,identitetsnummer,idnummer,idnr,personnummer,personnr,persnr,pnr,"
    + ",".join(
        f"{a}{joint}{b},{b}{joint}{a}" for a in _PERSONAL for b in _CORPORATE for joint in ("/", " eller ")
    ),
    resembles=looks_swedish,
)
ORGANISATION = Column(
    "organisation_number",
    pgettext_lazy("column", "Organisation number"),
    "organisation number,organization number,registration number,reg no,company number,org no,"
    "corporate identity number,orgnr,orgnummer,organisationsnr,organisationsnummer",
)
EMAIL = Column(
    "email",
    pgettext_lazy("column", "E-mail"),
    "email,email address,mail,epost,epostadress,mejl,mejladress,mailadress",
    resembles=lambda cell: "@" in cell,
)
ADDRESS = Column(
    "address",
    pgettext_lazy("column", "Address"),
    "address,address 1,address line 1,street,street address,adress,adress 1,adressrad 1,gatuadress,"
    "utdelningsadress,gata",
    vague="postal address,postadress",
)
POSTCODE = Column(
    "postcode", pgettext_lazy("column", "Postcode"), "postcode,postal code,zip,zip code,postnummer,postnr"
)
CITY = Column("city", pgettext_lazy("column", "City"), "city,town,ort,postort,stad")
COUNTRY = Column("country", pgettext_lazy("column", "Country"), "country,country code,land,landskod,landkod")

SUBSCRIBER = Column(
    "name",
    pgettext_lazy("column", "Name"),
    "name,full name,subscriber,subscriber name,name of subscriber,investor,guarantor,underwriter,participant,"
    "allottee,person entitled to subscribe,entitled to subscribe,name/company,namn,fullständigt namn,"
    "för- och efternamn,namn/firma,namn/bolag,namn/företag,teckningsberättigad,teckningsberättigade,tecknare,"
    "tecknarens namn,investerare,garant,garanter,garantigivare,emissionsgarant,deltagare",
    vague="holder,shareholder,innehavare,aktieägare,ägare,mottagare,person",
    resembles=is_wordy,
)
UNITS = Column(
    "units",
    pgettext_lazy("column", "Number of units"),
    "units,unit,number of units,no of units,allotted units,units allotted,subscribed units,antal units,"
    "antal unit,antal uniter,högsta antal units,max antal units,tilldelade units,antal tilldelade units,"
    "tilldelat antal units,tecknade units,antal tecknade units,enheter,antal enheter",
    vague="number,quantity,qty,allotment,allocation,allotted,warrants,number of warrants,antal,tilldelning,"
    "tilldelat antal,högsta antal,teckningsoptioner,antal teckningsoptioner,optioner,antal optioner",
    resembles=is_amount,
)
COMMITMENT = Column(
    "commitment",
    pgettext_lazy("column", "Guarantee commitment"),
    "guarantee commitment,guarantee,guaranteed amount,guarantee amount,underwriting commitment,"
    "garantiåtagande,garantiåtaganden,garantibelopp,garanterat belopp,garanti",
    vague="commitment,åtagande",
)

ALLOTMENTS = Layout(
    SUBSCRIBER,
    UNITS,
    COMMITMENT,
    FIRST_NAME,
    LAST_NAME,
    IDENTITY,
    Column(
        "through",
        pgettext_lazy("column", "Through company"),
        "through company,through,via company,subscribes through,genom bolag,via bolag,genom,via,"
        "tecknar genom,tecknar via,tecknas genom",
        vague="company,company name,bolag,bolagsnamn,företag,företagsnamn,firma",
    ),
    ORGANISATION,
    EMAIL,
    ADDRESS,
    POSTCODE,
    CITY,
    COUNTRY,
    lacks=_lacks_name_or_units,
)

HOLDERS = Layout(
    Column(
        "name",
        pgettext_lazy("column", "Name"),
        "name,full name,holder,holder name,warrant holder,owner,owner name,account holder,name/company,namn,"
        "fullständigt namn,för- och efternamn,namn/firma,namn/företag,innehavare,innehavarens namn,"
        "optionsinnehavare,teckningsoptionsinnehavare,ägare,ägarnamn,kontohavare",
        vague="company,company name,shareholder,aktieägare,bolag,bolagsnamn,företag,företagsnamn,firma",
        resembles=is_wordy,
    ),
    Column(
        "warrants",
        pgettext_lazy("column", "Number of warrants"),
        "warrants,number of warrants,no of warrants,teckningsoptioner,antal teckningsoptioner,optioner,"
        "antal optioner,antal to",
        vague="holding,holdings,quantity,number,balance,innehav,antal,saldo,antal värdepapper",
        required=True,
        resembles=is_amount,
    ),
    FIRST_NAME,
    LAST_NAME,
    IDENTITY,
    ORGANISATION,
    Column(
        "foreign_id",
        pgettext_lazy("column", "Foreign identity number"),
        "foreign identity number,foreign id,utländskt id,utländskt idnummer,utländskt identitetsnummer",
        vague="tin,lei,passport number,passnummer",
    ),
    Column("care_of", pgettext_lazy("column", "c/o"), "c/o,care of,c/o address,c/o adress"),
    ADDRESS,
    Column(
        "address_2",
        pgettext_lazy("column", "Address line 2"),
        "address 2,address line 2,adress 2,adressrad 2",
    ),
    POSTCODE,
    CITY,
    COUNTRY,
    EMAIL,
    Column("language", pgettext_lazy("column", "Language"), "language,language code,språk,språkkod"),
    Column(
        "account",
        pgettext_lazy("column", "Securities account"),
        "securities account,vp account,csd account,vp-konto,vp-kontonummer,vp-kontonr,avstämningskonto,"
        "värdepapperskonto",
        vague="account,account number,account no,konto,kontonummer,kontonr",
    ),
    Column(
        "custody_account",
        pgettext_lazy("column", "Custody account"),
        "custody account,depå,depånummer,depånr,depåkonto",
    ),
    Column(
        "nominee",
        pgettext_lazy("column", "Nominee"),
        "nominee,nominee registered,custodian,förvaltare,förvaltarregistrerad,förvaltarregistrerat",
        vague="account type,kontotyp",
    ),
    Column("pledgee", pgettext_lazy("column", "Pledgee"), "pledgee,pledged to,panthavare,pantsatt till"),
    lacks=_lacks_name,
)
