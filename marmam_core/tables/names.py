"""Whether a heading names a part of a catch (a place, a sex, a time of year), which can be added to others of its kind.

No list holds every community or every other thing that a sheet may count. But a quantity is named by common words, and
a place seldom is, so a dictionary tells most of them apart. Where it cannot, the reader asks.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from marmam_core.tables.roles import says, simplified

SHORTEST_NAME = 5


def _listed(text: str) -> frozenset[str]:
    return frozenset(each.replace("_", " ") for each in text.split())


REGIONS = _listed("""nunavut nunavik nunatsiavut kivalliq keewatin qikiqtaaluk qikiqtani kitikmeot baffin canada greenland
    groenland alaska russia chukotka norway iceland labrador newfoundland quebec manitoba ontario yukon nwt nu qc nl usa""")
# Communities, with those first whose names are also common words.
_PLACES = REGIONS | _listed("""resolute churchill eureka alert nain thule barrow wales hopedale gambell kingait disko
    inuvik iqaluit nuuk arviat naujaat igloolik iglulik kinngait kimmirut pangnirtung sanikiluaq sanirajak kugaaruk taloyoak
    qikiqtarjuaq aklavik paulatuk tuktoyaktuk ivujivik salluit akulivik inukjuak puvirnituq kuujjuaq quaqtaq qaanaaq
    upernavik uummannaq gjoa_haven belcher_islands point_hope point_lay diomede wainwright""")
_LAST_WORDS = _listed("""bay inlet harbour harbor point river lake island islands cove fiord fjord sound strait beach coast
    cote shore creek basin town village city falls haven narrows channel gulf sea camp""")
_FIRST_WORDS = _listed("cape cap port fort saint sainte st ile iles baie anse pointe riviere lac havre detroit")
_BEFORE_NAME = _listed("little big new old point grand grande petit petite mount mont upper lower basse haute")
_NUMBERED = _listed("community communaute village area zone region site hunt town hamlet sector secteur place c")
_KINDS = {
    "place": "north south east west northern southern eastern western central northeast northwest southeast southwest "
    "nord sud est ouest inshore offshore",
    "animal": "male males female females femelle femelles adult adults adulte adultes juvenile juveniles calf calves pup "
    "pups yearling yearlings subadult subadults young jeunes veaux bulls cows",
    "time": "spring summer fall autumn winter printemps ete automne hiver jan feb mar apr may jun jul aug sep sept oct nov "
    "dec january february march april june july august september october november december janvier fevrier mars avril "
    "mai juin juillet aout septembre octobre novembre decembre q1 q2 q3 q4",
    "hunt": "subsistence subsistance sport sportive commercial commerciale aboriginal inuit net nets filet rifle harpoon",
    "": "other others autre autres unknown unsexed undetermined ind indet unk inconnu indetermine",
}
_KIND_OF = {word: kind for kind, words in _KINDS.items() for word in words.split()}
_SPECIES = re.compile(
    r"\b(narwhal|narval|beluga|walrus|morse|bowhead|minke|humpback|orca|porpoise|marsouin|dolphin|dauphin|shark|requin|"
    r"bear|caribou|ringed|bearded|harp|hooded|annele|barbu|monodon|delphinapterus|odobenus|"
    r"aiviq|qilalugaq|tuugaalik|arviq|natsiq|ugjuk|nanuq)(?:s|es)?\b"
)
# What a heading may say beside the name of a part, or beside the word catch, and still mean the catch.
_PLAIN = _listed("""of the in for by a de des du d l la le les en par number numbers nombre no nb n num animals animal animaux
    individuals individus whales whale baleines seal seals phoques head count reported declarees declares declaree rapportees
    recorded annual annuelle annuelles yearly per year an actual hunt sex sexe thousands milliers x1000 000 000s 1000 total""")


def species_in(text: str) -> set[str]:
    return set(_SPECIES.findall(simplified(text)))


def qualifiers(text: str) -> list[str]:
    """The words that say more than "so many animals caught"."""
    words = _SPECIES.sub("", simplified(text)).split()
    return [word for word in words if word not in _PLAIN and not says("catch", word)]


def is_known_place(text: str) -> bool:
    return simplified(text) in _PLACES


def is_place_phrase(words: Sequence[str]) -> bool:
    """Such as Coral Harbour or Cape Dorset."""
    plain = [simplified(word) for word in words]
    return len(plain) == 2 and (plain[1] in _LAST_WORDS or plain[0] in _FIRST_WORDS)


def is_surely_part(text: str) -> bool:
    return _kinds(text, False) is not None


def is_part(text: str) -> bool:
    return _kinds(text, True) is not None


def kind_of_part(text: str) -> frozenset[str]:
    return _kinds(text, True) or frozenset()


def are_parts(texts: Sequence[str]) -> bool:
    """Different parts of one catch, divided in one way."""
    plain = [simplified(text) for text in texts]
    if len(set(plain)) < len(plain) or len({frozenset(found) for text in texts if (found := species_in(text))}) > 1:
        return False
    codes = [" ".join(qualifiers(text)) or word for text, word in zip(texts, plain, strict=True)]
    letters = "".join(sorted(code for code in codes if len(code) == 1))
    if letters and not (
        letters in "abcdefghijklmnopqrstuvwxyz" or set(letters) <= set("fimu") or set(letters) <= set("ensow")
    ):
        return False
    named = [text for text, code in zip(texts, codes, strict=True) if len(code) != 1]
    if len(named) > 2 and all(re.fullmatch("[a-z]{2,4}", code) and not _is_common(code) for code in codes):
        return True  # the communities' own abbreviations
    kinds = [_kinds(text, True) for text in named]
    if None in kinds:
        return False
    return not any(kinds) or bool(frozenset.intersection(*filter(None, kinds)))


@lru_cache(maxsize=4096)
def _kinds(text: str, by_dictionary: bool) -> frozenset[str] | None:
    """None unless every piece of the heading names a part. Empty for the rest of any division, such as "other"."""
    kinds, is_named = set[str](), False
    for piece in re.split(r"[()\[\]/,&]| and | et ", text):
        words, whole = qualifiers(piece), simplified(piece).split()
        is_numbered = len(whole) == 2 and whole[0] in _NUMBERED and len(whole[1]) <= 2
        if is_numbered or is_place_phrase(whole):  # Whale Cove
            words = whole
        if not words:
            continue
        is_named, rest = True, [word for word in words if word not in _KIND_OF]
        kinds |= {_KIND_OF[word] for word in words if word in _KIND_OF}
        name = rest[1:] if len(rest) > 1 and rest[0] in _BEFORE_NAME else rest
        if rest and not (_is_place(rest) or _is_place(words) or (by_dictionary and all(map(_is_name, name)))):
            return None
        kinds |= {"place"} if rest else set()
    return frozenset(kinds - {""}) if is_named else None


def _is_place(words: list[str]) -> bool:
    if " ".join(words) in _PLACES or (
        len(words) == 1 and re.fullmatch(r"(c|site|area|zone|community|village)\d+", words[0])
    ):
        return True
    is_numbered = len(words) == 2 and words[0] in _NUMBERED and len(words[1]) <= 2
    is_phrase = 1 < len(words) <= 4 and (words[-1] in _LAST_WORDS or words[0] in _FIRST_WORDS)
    return is_numbered or is_phrase


def _is_name(word: str) -> bool:
    return word in _PLACES or (len(word) >= SHORTEST_NAME and word.isalpha() and not _is_common(word))


def _is_common(word: str) -> bool:
    return word in _dictionary() or word.removesuffix("s") in _dictionary()


@cache
def _dictionary() -> frozenset[str]:
    """English and French, without accents. It takes half a second to load, so only an unknown heading asks for it."""
    from spellchecker import SpellChecker

    plain = str.maketrans("àâäçéèêëîïôöùûüÿ", "aaaceeeeiioouuuy")
    return frozenset("\n".join(SpellChecker(language=["en", "fr"])).translate(plain).split())
