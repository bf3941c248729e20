"""The columns of a price file, in Swedish and English."""

from collections.abc import Collection

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from issuers.base.tables.dates import is_date
from issuers.base.tables.headings import Column, Layout


def _lacks(found: Collection[str], ruled_out: Collection[str]) -> str | None:
    paid = {"high", "low"}
    if paid <= set(found):
        return None
    # Without the paid prices every day would look like one with no trades, so the user must say so.
    usable = "bid" in found or "average" in found or ("volume" in found and "turnover" in found)
    if usable and paid <= set(ruled_out):
        return None
    return _(
        "The highest and the lowest paid price must both have a column. The terms count with those, and "
        "with the closing bid on a day without trades; the closing price is never used. If the file lacks "
        "them, download the full price history from the marketplace."
    )


LAYOUT = Layout(
    Column(
        "date",
        pgettext_lazy("column", "Date"),
        "date,datum,handelsdag,handelsdatum,kursdatum,börsdag,trade date,trading date,trading day,datetime",
        vague="dag,day,dato,time,tid,timestamp",
        required=True,
        resembles=is_date,
    ),
    Column(
        "high",
        pgettext_lazy("column", "Highest paid price"),
        "high,high price,highest,highest price,highest paid,highest paid price,day high,"
        "högsta,högst,högsta kurs,högsta pris,högsta betalkurs,högsta betalt,högst betalt,dagshögsta",
        vague="max,hög",
    ),
    Column(
        "low",
        pgettext_lazy("column", "Lowest paid price"),
        "low,low price,lowest,lowest price,lowest paid,lowest paid price,day low,"
        "lägsta,lägst,lägsta kurs,lägsta pris,lägsta betalkurs,lägsta betalt,lägst betalt,dagslägsta",
        vague="min,låg",
    ),
    Column(
        "bid",
        pgettext_lazy("column", "Closing bid"),
        "bid,bid price,closing bid,best bid,last bid,köp,köpkurs,senaste köpkurs,sista köpkurs,"
        "slutköpkurs,bästa köpkurs,bästa köp",
        vague="bud,budkurs,buy",
    ),
    Column(
        "average",
        pgettext_lazy("column", "Average price"),
        "average price,avg price,vwap,volume weighted average price,genomsnittskurs,genomsnittspris,"
        "genomsnittlig kurs,genomsnittligt pris,snittkurs,snittpris,medelkurs,medelpris,"
        "volymvägd snittkurs,volymvägd genomsnittskurs,volymviktad genomsnittskurs",
        vague="average,avg,genomsnitt,snitt,medel",
    ),
    Column(
        "volume",
        pgettext_lazy("column", "Volume"),
        "volume,total volume,vol,tot vol,volym,total volym,totalvolym,omsatt antal,omsatt volym,"
        "omsatta aktier,antal omsatta aktier,shares traded",
        vague="antal,antal aktier,quantity",
    ),
    Column(
        "turnover",
        pgettext_lazy("column", "Turnover"),
        "turnover,total turnover,traded value,omsättning,oms,total omsättning,omsatt belopp,omsatt värde",
    ),
    Column(
        "security",
        pgettext_lazy("column", "Security"),
        "ticker,symbol,kortnamn",
        vague="isin,isin code,isinkod,instrument,security,värdepapper,aktie,share,stock,name,namn",
    ),
    Column("currency", pgettext_lazy("column", "Currency"), "currency,ccy,valuta"),
    lacks=_lacks,
)
