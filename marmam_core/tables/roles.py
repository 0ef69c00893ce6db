"""What a column holds, from its header in English or French."""

import re
import unicodedata
from functools import lru_cache

# The first pattern that matches wins. Headers are matched in lower case, without accents or punctuation.
_PATTERNS = {
    "year": r"^((survey|catch|harvest|hunt|hunting|calendar) )?(years?|yr|annees?|ans?|date)\b(?!.* (total|catch))",
    "assumed": r"^(assumed|filled|suppose\w*)$",
    "used": r"^(use|used|used in fit|include|included|utilise\w*|inclus)$",
    "note": r"^(notes?|comment\w*|remar\w+|sources?|ref\w*|id|no|row|status|statut|lat|latitude|lon|longitude)$",
    "cv": r"\b(cv|c v|coefficient (of|de) variation)\b",
    "se": r"\b(se|s e|sd|stderr|(standard|std) (error|err|deviation|dev)|(erreur|ecart) type)\b|^et\b|^e t\b",
    "nmin": r"\bn ?min\b|\b(minimum (population|abundance)|abondance minimale)\b",
    "rmax": r"\br ?max\b|growth rate|productivity rate|taux de croissance",
    "recovery_factor": r"^(rf|fr|f r|f)$|recovery|retablissement",
    "loss_factor": r"loss (factor|rate correction)|facteur de perte|^lrc$",
    "pbr": r"^(pbr|pbp)\b|potential biological|prelevement biologique",
    "low": r"\b(low|lower|lo|lcl|lci|min|minimum|inf|inferieure?|bas|basse|l95|lower95|q?2 5)\b",
    "high": r"\b(high|upper|hi|ucl|uci|max|maximum|sup|superieure?|haute?|u95|upper95|q?97 5)\b",
    "interval": r"\b(ci|ic|ci95|ic95|interval|intervalle)\b",
    "kind": r"^(kind|type|survey type|type de releve|is index|nature|scale|echelle)$",
    "not_catch": r"\b(quotas?|talc|tacd|tac|tah|limite?|lost|loss|losses|struck|perdue?s?|pertes?|effort|hunters|"
    r"chasseurs|tags|licences|month|mois|day|jour|mean|average|moyenne|percent|cumul\w*|factor|facteur)\b",
    "index": r"\b(index|indices?|relative?|relatif|cpue|density|densite)\b",
    "estimate": r"\b(estimat\w+|abundance|abondance|population|effectifs?|nbest|nest|denombrement)\b|^n( best| hat)?$",
    "total": r"\b(total|totale?s?|totaux|subtotal|sum|somme|ensemble)\b|^(all|tous|toutes)\b",
    "catch": r"\b(catch|catches|landed|landings?|harvest\w*|takes?|kills?|removals|prises?|captures?|"
    r"debarqu\w+|recoltes?|prelevements?)\b",
    "community": r"^(communit\w+|communautes?|collectivites?|villages?|hamlet|settlement|town|locations?|localites?|"
    r"lieu|site|place|hunt|sex|sexe)\b",
    "area": r"^(areas?|zones?|regions?|secteurs?)\b",
    "name": r"^(species|especes?|stock|name|nom)\b",
    "count": r"^(count|number|nombre|animals|animaux|individuals|individus)\b",
}
_COMPILED = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}


@lru_cache(maxsize=4096)
def simplified(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub("[¹²³⁰⁴-⁹ᵃ-ᶻ]", "", text[:200]))
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters))


def role_of(header: str) -> str | None:
    """What stands in brackets counts only if the rest says nothing: "Estimate (total)" is an estimate."""
    outside = simplified(re.sub(r"[(\[].*", "", header[:200], flags=re.S))
    found = [_first_role(outside), _first_role(simplified(header))]
    # "Abundance (CV)" and "Abundance (relative)" are not numbers of animals.
    if found[0] in ("estimate", "count", "interval") and found[1] in ("cv", "se", "low", "high", "interval", "index"):
        return found[1]
    return found[0] or (found[1] if found[1] not in ("catch", "estimate") else None)


def is_total(text: str) -> bool:
    return bool(_COMPILED["total"].search(simplified(text)))


def is_summary(text: str) -> bool:
    return is_total(text) or bool(re.match(r"(mean|average|median|moyenne|mediane)\b", simplified(text)))


def is_yes(text: str) -> bool:
    return simplified(text) in ("true", "yes", "y", "1", "x", "vrai", "oui")


def is_no(text: str) -> bool:
    return simplified(text) in ("false", "no", "n", "0", "faux", "non")


def unit_scale(header: str) -> float:
    words = simplified(header)
    if re.search(r"\b(thousands?|milliers?|x ?1 ?000|1 ?000s|000s)\b", words) or re.search(
        r"[('’×] ?1?[ ,]?000\b", header
    ):
        return 1e3
    return 1e6 if re.search(r"\bmillions?\b", words) else 1.0


def is_weight(header: str) -> bool:
    return bool(re.search(r"\b(tonnes?|tons?|kg|lbs?|weight|poids|biomasse?)\b", simplified(header)) or "(t)" in header)


def is_in_percent(header: str) -> bool:
    return "%" in header or bool(re.search(r"\b(pct|per ?cent\w*|pour ?cent\w*)\b", simplified(header)))


def _first_role(words: str) -> str | None:
    return next((role for role, pattern in _COMPILED.items() if pattern.search(words)), None)
