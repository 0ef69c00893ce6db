"""Whether a heading names a part of a catch (a place, a sex, a time of year), which can be added to others of its kind.

A heading is a place if it is listed here, or has the form of one, such as Whale Cove or Zone 2. Any other heading is
unknown, and the reader asks about it. To stop it asking about a community, add the name to `_PLACES`.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from marmam_core.tables.roles import says, simplified


def word_list(text: str) -> frozenset[str]:
    """Return the words of a text as a set. An underscore joins the words of one entry."""
    return frozenset(each.replace("_", " ") for each in text.split())


REGIONS = word_list("""nunavut nunavik nunatsiavut kivalliq keewatin qikiqtaaluk qikiqtani kitikmeot baffin canada greenland
    groenland alaska russia chukotka norway iceland labrador newfoundland quebec manitoba ontario yukon nwt nu qc nl usa""")
# The communities of Inuit Nunangat, then some of Greenland and Alaska. Names such as Pond Inlet are known by their form.
_PLACES = REGIONS | word_list("""arviat igloolik iglulik iqaluit kimmirut kinngait kugaaruk kugluktuk naujaat pangnirtung
    qikiqtarjuaq resolute sanikiluaq sanirajak taloyoak
    akulivik aupaluk inukjuak ivujivik kangiqsualujjuaq kangiqsujuaq kangirsuk kuujjuaq kuujjuarapik kuujjuaraapik
    puvirnituq quaqtaq salluit tasiujaq umiujaq
    aklavik inuvik paulatuk tuktoyaktuk ulukhaktok hopedale makkovik nain postville rigolet churchill
    aasiaat disko ilulissat ittoqqortoormiit maniitsoq nuuk qaanaaq qeqertarsuaq sisimiut tasiilaq thule upernavik
    uummannaq barrow diomede little_diomede gambell kaktovik nuiqsut point_hope point_lay savoonga utqiagvik wainwright
    wales""")
_LAST_WORDS = word_list("""bay inlet harbour harbor point river lake island islands cove fiord fjord sound strait beach coast
    shore creek basin town village city falls haven narrows channel gulf sea camp""")
_FIRST_WORDS = word_list("cape cap port fort saint sainte st ile iles baie anse pointe riviere lac havre detroit cote")
_NUMBERED = word_list("community communaute village area zone region site hunt town hamlet sector secteur place c")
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
_PLAIN = word_list("""of the in for by a de des du d l la le les en par number numbers nombre no nb n num animals animal animaux
    individuals individus whales whale baleines seal seals phoques head count reported declarees declares declaree rapportees
    recorded annual annuelle annuelles yearly per year an actual hunt sex sexe thousands milliers x1000 000 000s 1000 total""")


def species_in(text: str) -> set[str]:
    """Return the species that a text names."""
    return set(_SPECIES.findall(simplified(text)))


def qualifiers(text: str) -> list[str]:
    """Return the words of a heading that say more than "so many animals caught"."""
    words = _SPECIES.sub("", simplified(text)).split()
    return [word for word in words if word not in _PLAIN and not says("catch", word)]


def is_known_place(text: str) -> bool:
    """Return whether a text is the name of a listed community or region."""
    return simplified(text) in _PLACES


def is_place_phrase(words: Sequence[str]) -> bool:
    """Return whether two words have the form of a place's name, such as Coral Harbour or Cape Dorset."""
    plain = [simplified(word) for word in words]
    return len(plain) == 2 and (plain[1] in _LAST_WORDS or plain[0] in _FIRST_WORDS)


def is_part(text: str) -> bool:
    """Return whether a heading names a place, a sex or age, a time of year or a kind of hunt."""
    return _kinds(text) is not None


def is_place(text: str) -> bool:
    """Return whether a heading names a place, perhaps with a time of year or a sex."""
    return "place" in kind_of_part(text)


def kind_of_part(text: str) -> frozenset[str]:
    """Return the ways in which a heading divides a catch: by "place", "animal", "time" or "hunt"."""
    return _kinds(text) or frozenset()


def are_parts(texts: Sequence[str]) -> bool:
    """Return whether headings name different parts of one catch, divided in one way."""
    plain = [simplified(text) for text in texts]
    if len(set(plain)) < len(plain) or mixes_species(texts):
        return False
    codes = [" ".join(qualifiers(text)) or word for text, word in zip(texts, plain, strict=True)]
    letters = "".join(sorted(code for code in codes if len(code) == 1))
    # A, B, C; female, indeterminate, male, unknown; or points of the compass.
    if not (letters in "abcdefghijklmnopqrstuvwxyz" or set(letters) <= set("fimu") or set(letters) <= set("ensow")):
        return False
    kinds = [_kinds(text) for text, code in zip(texts, codes, strict=True) if len(code) != 1]
    if None in kinds:
        return False
    return not any(kinds) or bool(frozenset.intersection(*filter(None, kinds)))


def mixes_species(texts: Sequence[str]) -> bool:
    """Return whether some of these texts name one species and some another."""
    return len({frozenset(found) for text in texts if (found := species_in(text))}) > 1


@lru_cache(maxsize=4096)
def _kinds(text: str) -> frozenset[str] | None:
    """Return None unless every piece of the heading names a part. "Other" is a part of no particular kind."""
    kinds, is_named = set[str](), False
    for piece in re.split(r"[()\[\]/,&]| and | et ", text):
        whole = simplified(piece).split()
        words = whole if _is_numbered(whole) or is_place_phrase(whole) else qualifiers(piece)  # Whale Cove
        is_named |= bool(words)
        kinds |= {_KIND_OF[word] for word in words if word in _KIND_OF}
        if rest := [word for word in words if word not in _KIND_OF]:
            if not (_is_place(rest) or _is_place(words)):
                return None
            kinds.add("place")
    return frozenset(kinds - {""}) if is_named else None


def _is_numbered(words: list[str]) -> bool:
    return len(words) == 2 and words[0] in _NUMBERED and len(words[1]) <= 2


def _is_place(words: list[str]) -> bool:
    name = " ".join(words)
    is_phrase = 1 < len(words) <= 4 and (words[-1] in _LAST_WORDS or words[0] in _FIRST_WORDS)
    is_one_word = re.fullmatch(r"(c|site|area|zone|community|village)\d+|\w+(town|ville)", name)
    return name in _PLACES or is_phrase or bool(is_one_word) or _is_numbered(words)
