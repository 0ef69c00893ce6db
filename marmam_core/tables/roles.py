"""What a column holds, from its header in English or French."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

# The first pattern that matches wins. Headers are matched in lower case, without accents or punctuation.
_CATCH = (
    r"catch|catches|caught|landed|landings?|harvest\w*|takes?|taken|kills?|killed|removals|retrieved|prises?|captures?|"
    r"debarqu\w+|recoltes?|prelevements?|recuperes?"
)
_PATTERNS = {
    "year": r"^((survey|catch|harvest|hunt|hunting|calendar|fiscal|kill|landing|quota) )?(years?|yr|annees?|ans?|date)\b"
    r"(?!.* (total|catch|publi|entered|updated|revised|saisie))|^(time|decimal year)$",
    "assumed": r"^(assumed|filled|suppose\w*)$",
    "shares_error": r"^(shares?|shared)( the)?( estimated)? error$|^erreur (commune|partagee)$",
    "used": r"^(used?|included?|accepted|keep|utilise\w*|inclus\w*|retenu\w*)( (in|for|dans|pour) .*)?$",
    "note": r"^(notes?|footnotes?|comment\w*|remar\w+|sources?|ref\w*|citation|id|no|row|status|statut|lat|latitude|lon|"
    r"longitude|unnamed \d+|hunter|hunter name|chasseur|observers?|\w+ (by|par)|officer|agent|reporter|contact|"
    r"(animal|whale|kill|sample|record|row|tag|object) ?id|tag( no| number)?|(years?|date|annee) (\w+ )?(publi\w+|entered|updated|"
    r"revised|saisie)|publication( year| date)?|((ci|conf\w*) )?level|niveau( de confiance)?|"
    r"sampled|samples?( kits?)?|echantillon\w*|biops\w+|verified|verifiee?|tusk|defense)$",
    "log_se": r"\b(log|ln)\b.*\b(se|sd|sigma|error|erreur|ecart)\b|\b(se|sd|sigma|error|type)\b.*\b(log|ln)\b|"
    r"^(sdlog|selog|logse|logsd)$",
    "cv": r"\b(cv|c v|rse|coefficient (of|de) variation|relative (standard error|se))\b",
    "se": r"\b(se|s e|sd|sem|stderr|stdev|(standard|std) (error|err|deviation|dev)|(erreur|ecart) type)\b|^et\b|^e t\b",
    "variance": r"\b(var|variance)\b",
    "margin": r"\b(margin of error|marge d erreur|moe|half width)\b",
    "nmin": r"\bn ?min\b|\b(minimum (population|abundance)|abondance minimale)\b",
    "minimum": r"\b(min(imum|imal)? (count|number alive)|(compte|decompte|denombrement) minim\w+)\b",
    "rmax": r"\br ?max\b|growth rate|productivity rate|taux de croissance",
    "recovery_factor": r"^(rf|fr|f r|f)$|recovery|retablissement",
    "loss_factor": r"loss (factor|rate correction)|facteur de perte|^lrc$",
    "pbr": r"^(pbr|pbp)\b|potential biological|prelevement biologique",
    "low": r"\b(low|lower|lo|lwr|lcl|lci|min|minimum|inf|inferieure?|bas|basse|(l|lower|lo|lcl)\d\d|q?0?2 5|q0?5)\b|^5$",
    "high": r"\b(high|upper|hi|upr|ucl|uci|max|maximum|sup|superieure?|haute?|(u|upper|hi|ucl)\d\d|q?97 5|q95)\b|^95$",
    "interval": r"\b((ci|ic|cri)(\d\d)?|interval|intervalle|confidence limits)\b",
    "kind": r"^(kind|type|survey type|type de releve|is index|nature|scale|echelle|(data|estimate|count) type)$",
    "not_catch": r"\b(quotas?|talc|tacd|tac|tah|limite?s?|allow\w+|alloc\w+|allou\w+|autoris\w+|authori[sz]\w+|admissibles?|"
    r"permit\w*|permis|lost|loss|losses|struck|strikes|sunk|wounded|escaped|coules?|blesses?|perdue?s?|pertes?|effort|"
    r"hunters|chasseurs|boats|vessels|bateaux|trips|tags|etiquettes|licen[cs]es|days?|jours?|mean|average|avg|moyenne|"
    r"percent|pct|rate|taux|ratio|proportion|share|cumul\w*|accumul\w*|factor|facteur|remaining|unused|balance|"
    r"entitlements?|ceiling|plafond|contingent|fraction|pourcentage|percentage|"
    r"price|prix|sightings?|groups?|groupes?|pods?|transects?|km2?|length|longueur|temperature)\b",
    "index": r"\b(index\d*|indices?|relative?|relatif|cpue\d*|density|densite)\b",
    "estimate": r"\b(estimat\w+|abundance|abondance|population|stock size|taille du stock|effectifs?|nbest|nest|nhat|denombrement|nombre estime)\b|"
    r"^n( best| hat| est)?$|^(n )?((un)?corrected|(un)?adjusted|(non )?corrigee?s?)$",
    "total": r"\b(total|totale?s?|totaux|subtotal|sum|somme|ensemble|overall|combined|combinee?s?)\b|^(all|both|tous|toutes)\b",
    "catch": rf"\b({_CATCH})\b",
    "community": r"^(communit\w+|communautes?|collectivites?|villages?|hamlet|settlement|town|locations?|localites?|"
    r"lieu|site|place|port|hto|hunt|sex|sexe|age|gear|engin)\b",
    "season": r"^((hunting|harvest) )?(seasons?|saisons?|seas|months?|mois|quarter|trimestre)\b",
    "area": r"^(areas?|zones?|regions?|secteurs?|province|territory|territoire|country|pays)\b",
    "stratum": r"^(strat(um|a|es?)|blocks?|blocs?|sub ?areas?|sous zones?)\b",
    "stock": r"^(species|especes?|taxon|stock|management unit|unite de gestion)\b",
    "series": r"^(series?|fleet|flottille)\b",
    "replicate": r"^(surveys?|releves?|flight|vol|replicate|method\w*|platform|plateforme)\b",
    "name": r"^(name|nom)\b",
    "count": r"^(count|number|nombre|animals|animaux|individuals|individus|n obs|quantity|qty)\b",
}
# Roles of columns that hold words or codes, whatever their cells look like.
LABELS = (
    "year",
    "assumed",
    "used",
    "shares_error",
    "note",
    "kind",
    "community",
    "season",
    "area",
    "stratum",
    "stock",
    "series",
)
UNCERTAINTIES = ("cv", "se", "log_se", "variance", "margin", "low", "high", "interval")
# The roles that a user can give a column, in each kind of table.
CHOOSABLE = {
    "catches": ("year", "catch", "total", "community", "low", "high", "besides", "assumed", "used", "ignore"),
    "surveys": (
        *("year", "estimate", "part_estimate", "index", "minimum", *UNCERTAINTIES),
        *("series", "part", "kind", "used", "shares_error", "ignore"),
    ),
    "stocks": ("name", "estimate", "nmin", "rmax", "recovery_factor", "loss_factor", "pbr", *UNCERTAINTIES, "ignore"),
}
_MEAN = re.compile(r"\b(mean|average[ds]?|avg|median|pooled|moyennes?|mediane)\b")
_COMPILED = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}


@lru_cache(maxsize=4096)
def simplified(text: str) -> str:
    """Return a text's words in lower case, without accents, punctuation or footnote marks."""
    worded = re.sub("[¹²³⁰⁴-⁹ᵃ-ᶻ]", "", text[:200]).replace("♂", " male ").replace("♀", " female ")
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", worded)
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters))


@lru_cache(maxsize=4096)
def role_of(header: str) -> str | None:
    """Return the role that a heading names, or None.

    What stands in brackets counts only if the rest says nothing: "Estimate (total)" is an estimate.
    """
    outside = simplified(re.sub(r"[(\[].*", "", header[:200], flags=re.S))
    found = [_first_role(outside), _first_role(simplified(header))]
    if not outside and ("±" in header or "+/-" in header):
        return found[1] or "se"
    if "±" in header and re.fullmatch(r"\d\d( ci| ic)?", outside):
        return "margin"
    # "Abundance (CV)" and "Abundance (relative)" are not numbers of animals.
    if found[0] in ("estimate", "count", "interval", "se") and found[1] in (*UNCERTAINTIES, "index", "minimum"):
        return found[1]
    if found[0] == "catch" and found[1] in ("low", "high"):
        return found[1]
    if found == ["area", "not_catch"]:  # "Area (km2)"
        return found[1]
    return found[0] or (found[1] if found[1] not in ("catch", "estimate") else None)


def says(role: str, text: str) -> bool:
    """Return whether a text has a word of that role, whatever else it has."""
    return bool(_COMPILED[role].search(simplified(text)))


def is_total(text: str) -> bool:
    """Return whether a text names a total."""
    return says("total", text)


def is_mean(text: str) -> bool:
    """Return whether a text names a mean or a median."""
    return bool(_MEAN.search(simplified(text)))


def is_summary(text: str) -> bool:
    """Return whether a text names a total, a mean or a median."""
    return is_total(text) or is_mean(text)


def is_yes(text: str) -> bool:
    """Return whether a cell says yes."""
    return simplified(text) in ("true", "yes", "y", "1", "x", "vrai", "oui")


def is_no(text: str) -> bool:
    """Return whether a cell says no."""
    return simplified(text) in ("false", "no", "n", "0", "faux", "non")


def are_flags(texts: Iterable[str]) -> bool:
    """Return whether every text says yes or no."""
    return all(is_yes(each) or is_no(each) for each in texts)


def unit_scale(header: str) -> float:
    """Return 1,000 or 1,000,000 if a heading says thousands or millions, and otherwise 1."""
    words = simplified(header)
    if re.search(r"\b(thousands?|milliers?|x ?1 ?000|1 ?000s|000s)\b", words) or re.search(
        r"[('’×] ?1?[ ,]?000\b|10(³|\^3)", header
    ):
        return 1e3
    return 1e6 if re.search(r"\bmillions?\b", words) else 1.0


def is_share(header: str) -> bool:
    """Return whether a heading names a share or a percentage. The 95% of an interval is none."""
    words = r"\b(shares?|proportions?|prop|fractions?|percent\w*|per cent|pct|pour ?cent\w*|part d[eu]s?|rate|taux)\b"
    return bool(re.search(words, simplified(header)) or re.search(r"(?<!\d)(?<!\d )%", header))


def is_level(header: str) -> bool:
    """Return whether a heading names the confidence level of an interval."""
    return role_of(header) == "note" and bool(re.search("level|niveau", header, re.I))


def without_mean(header: str) -> str:
    """Return a heading's words without those for an average: "Mean abundance" is an abundance."""
    return _MEAN.sub("", simplified(header)).strip()


def is_weight(header: str) -> bool:
    """Return whether a heading names a weight."""
    return bool(re.search(r"\b(tonnes?|tons?|kg|lbs?|weight|poids|biomasse?)\b", simplified(header)) or "(t)" in header)


def is_in_percent(header: str) -> bool:
    """Return whether a heading says that its numbers are percentages."""
    return "%" in header or bool(re.search(r"\b(pct|per ?cent\w*|pour ?cent\w*)\b", simplified(header)))


def _first_role(words: str) -> str | None:
    return next((role for role, pattern in _COMPILED.items() if pattern.search(words)), None)
