"""A short, invented terms document that has been read, and waits for the secretary's check."""

from django.core.files.base import ContentFile

from config.demo.cast import Cast, day
from issuers.models import Company
from warrants.services.terms_documents import keep_reading, read_file

TERMS = """\
Villkor för teckningsoptioner av serie TO 9 (påhittat exempel)

1 Teckningsoptionerna

Serien omfattar högst 750 000 teckningsoptioner.

2 Teckning

Två (2) teckningsoptioner ger rätt att teckna en (1) ny aktie till en teckningskurs om 18,50 kronor.
Teckning får ske från och med {start} till och med {end}. Anmälan är bindande.

Betalning ska ske inom fem (5) bankdagar från anmälan.

3 Omräkning

3.1 Fondemission

Den som vill delta ska se till att teckningen kan verkställas senast två veckor före stämman.
Omräkningen görs av styrelsen, som bortser från aktier som innehas av bolaget.

3.2 Uppdelning och sammanläggning

Punkt 3.1 gäller på motsvarande sätt.

3.3 Nyemission

Teckningskursen räknas om med ledning av teckningsrättens teoretiska värde.
Aktiens genomsnittskurs utgörs av medeltalet av varje dags högsta och lägsta betalkurs.

3.4 Kontant utdelning

Omräkning sker när årets utdelningar överstiger åtta (8) procent av aktiens genomsnittskurs.
Den grundas på den del som överstiger fem (5) procent av samma kurs.
Kursen mäts under tjugo (20) handelsdagar, och de nya talen fastställs två bankdagar efter den sista.

3.5 Avrundning

En omräknad teckningskurs avrundas till helt öre, varvid ett halvt öre avrundas uppåt.
Antalet aktier avrundas nedåt till tre decimaler.

3.6 Likvidation

Innehavarna ska underrättas genom meddelande enligt punkt 5 senast sex veckor före stämman.

4 Meddelanden

Meddelanden sänds med brev eller e-post.

5 Ändring

Bolaget får ändra villkoren om innehavarnas rätt inte väsentligt försämras.
"""


def load(cast: Cast) -> None:
    file = ContentFile(TERMS.format(start=day(240), end=day(250)).encode(), name="Villkor TO 9.txt")
    keep_reading(
        user=cast.secretary, company=Company.objects.earliest("pk"), file=file, reading=read_file(file)
    )
