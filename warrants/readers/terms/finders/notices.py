"""How holders are reached, who counts as one, and how the terms can be changed."""

from warrants.readers.terms.findings import Findings
from warrants.readers.terms.sentences import Sentences, Text

_CHANNELS = {
    "letter": r"\bbrev|(?<!e-)\bpost(?:en|adress)?\b",
    "email": r"\be-?post|\be-?mail|\bmejl",
    "newspaper": r"tidning|dagens nyheter|svenska dagbladet|dagens industri",
}
_CONDITION = r"^(?:om|för det fall|så länge|är) "
_REGISTERED = r"euroclear|avstämningsregister|avstämningsbolag"
_PLEDGEES = r"rättighets(?:inne)?havare|panthavare"
AMENDMENT = r"(?:ändring(?:ar)? (?:av|i)|ändra) (?:dessa )?(?:options)?villkor"
CONFIDENTIAL = r"obehörigen|(?:lämna|röja)[^.]{0,40}uppgift[^.]{0,40}till (?:tredje man|utomstående)"
NOMINEE = r"förvaltare\w* (?:\w+ ){0,2}(?:betraktas|anses)"


def find(text: Text, found: Findings) -> None:
    sentences = text.about("notices").having(r"meddelande|underrättelse", unless=r"anses ha|ska anses")
    conditional = sentences.having(_CONDITION, _REGISTERED)
    without = conditional.having(rf"{_CONDITION}[^,]{{0,40}}\binte\b")
    with_euroclear = Sentences(sentence for sentence in conditional if sentence not in without)
    always = Sentences(sentence for sentence in sentences if sentence not in conditional)
    _channels("notices.channels", without or always, found)
    _channels("notices.channels_with_euroclear", with_euroclear or always, found)
    found.add("notices.newspaper", "stockholm", *sentences.having("tidning", "stockholm"))
    found.add("notices.newspaper", "national", *sentences.having("tidning", "rikstäckande"))
    pledgees = sentences.having(_PLEDGEES)
    unregistered = pledgees.having(
        rf"(?:{_PLEDGEES})(?! som är (?:antecknad|registrerad))", unless=_CONDITION
    )
    found.add("notices.pledgees", "always" if unregistered else "with_euroclear", *unregistered or pledgees)
    found.add(
        "notices.to_marketplace", True, *sentences.having(r"till (?:marknadsplats|börsen|handelsplats)")
    )
    _holders(text, found)


def _channels(key: str, sentences: Sentences, found: Findings) -> None:
    named = [
        channel for channel, words in _CHANNELS.items() if sentences.having(words, unless=_not_by(words))
    ]
    found.add(key, named, *sentences.having("|".join(_CHANNELS.values())))


def _not_by(words: str) -> str:
    return rf"inte (?:\w+ ){{0,2}}(?:med|via|per|genom) (?:{words})"


def _holders(text: Text, found: Findings) -> None:
    for sentence in text.terms.having(AMENDMENT, r"försämra|överenskommelse"):
        if sentence.has("överenskommelse"):
            rule = "by_agreement"
        else:
            rule = "no_material_loss" if sentence.has("väsentlig") else "no_loss"
        found.add("holders.amendment", rule, sentence)
    found.add("holders.nominee_is_holder", True, *text.terms.having(NOMINEE))
    transfer = text.terms.having(r"^överlåtelse", r"i enlighet med[^.]{0,40}avtal")
    found.add("holders.transfer_follows_agreement", True, *transfer)
    found.add("holders.confidential", True, *text.terms.having(CONFIDENTIAL, "havare"))
