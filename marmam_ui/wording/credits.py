"""Whose each data set is, and on what terms. The glossary, `marmam credits` and docs/credits.md all come from here."""

from typing import NamedTuple

from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_ui.i18n import _


class Credit(NamedTuple):
    """What was used, whose it is, and the terms on which it may be reused."""

    subject: str
    source: str
    terms: str


def introduction() -> str:
    """Return the paragraph that stands above the credits, on who owns the data and what their terms mean."""
    return _(
        "The data belong to those who gathered and published them. “Not established” means that we have not confirmed any terms of reuse: ask the publisher before you copy the data. No licence has been chosen for marmam itself."
    )


def credits_by_kind() -> dict[str, list[Credit]]:
    """Return every credit, grouped under translated headings."""
    return {
        _("The assessments"): _assessments(),
        _("Figures added from other publications"): _additions(),
        _("Maps and font"): _maps_and_font(),
        _("Quoted in the documentation, and not included"): _quoted(),
    }


def terms_sentence(credit: Credit) -> str:
    """Return the line that gives a credit's terms of reuse."""
    return _("Terms: {terms}", terms=credit.terms)


def _unknown() -> str:
    return _("Not established.")


def _assessments() -> list[Credit]:
    # The only assessment whose copyright page we have read.
    notices = {"northern-hudson-bay-narwhal": "© Sa Majesté la Reine du chef du Canada, 2022."}
    found = []
    for stock_id in catalogue.stock_ids():
        try:
            info = catalogue.stock_info(stock_id)
        except InputError:  # the home page reports a broken folder
            continue
        source = " ".join(filter(None, [info.citation or _(info.source), notices.get(stock_id)]))
        found.append(Credit(_(info.name), source, _unknown()))
    return found


def _additions() -> list[Credit]:
    sources = {
        _("Northern Hudson Bay narwhal: the surveys, as its assessment cites them"): (
            "Richard 1991; Bourassa 2003; Asselin et al. 2012; Asselin and Ferguson 2013; Watt et al. 2020."
        ),
        _("Walrus: the earlier limits, as its assessment cites them"): "DFO 2016.",
        _("Baffin Bay narwhal: three surveys of Inglefield Bredning"): (
            "Born et al. 1994; Heide-Jørgensen 2004, doi:10.1111/j.1748-7692.2004.tb01154.x."
        ),
        _("Baffin Bay narwhal: the published advice for two stocks"): "DFO Res. Doc. 2011/065, 2019/028.",
        _("Baffin Bay narwhal: a later count of Eclipse Sound, which is not fitted"): (
            "A mine's survey of 2021, as reported by NNSL; DFO Res. Doc. 2020/067."
        ),
        _("Beluga: surveys, their corrections, and shares of young"): (
            "Gosselin, Lesage and Robillard 2001 (DFO Res. Doc. 2001/049); Gosselin, Hammill and Lesage 2007 (2007/025); "
            "Gosselin, Hammill and Mosnier 2014 (2014/021); Gosselin et al. 2017 (2017/019); St-Pierre et al. (2023/048); "
            "DFO Sci. Advis. Rep. 2023/024; Lesage et al. 2024, doi:10.3389/fmars.2024.1289220."
        ),
        _("Beluga: two notices of 1997 on the surveys"): (
            "DFO, whale.wheelock.edu/archives/info97/0035.html; whale.wheelock.edu/archives/info98/0059.html."
        ),
        _("Beluga: deaths in giving birth"): (
            "“Increase in the occurrence of dystocia, post-partum complications and peri-natal calf mortalities in "
            "St. Lawrence beluga whales”, vin.com/apputil/content/defaultadv1.aspx?catId=35435&id=5768630&pId=11375."
        ),
    }
    return [Credit(subject, source, _unknown()) for subject, source in sources.items()]


def _maps_and_font() -> list[Credit]:
    return [
        Credit(
            _("The coastlines of the maps"),
            "Natural Earth (Tom Patterson, Nathaniel Vaughn Kelso et al.), naturalearthdata.com; world-atlas 2.0.2.",
            _("Natural Earth is in the public domain. The world-atlas package, which carries it, has the ISC licence."),
        ),
        Credit(
            _("The briefing's font for syllabics"),
            "Noto Sans Canadian Aboriginal. © 2010, 2012-2020 Google Inc.; 2015-2020 Google LLC.",
            _("SIL Open Font License 1.1, whose text comes with the font (OFL.txt)."),
        ),
    ]


def _quoted() -> list[Credit]:
    sources = {
        _("Western South Atlantic humpback whale"): (
            "Zerbini et al. 2019; github.com/antarctic-humpback-2019-assessment/HumpbackRuns."
        ),
        _("Southwest Atlantic right whale"): (
            "Romero et al. 2022; github.com/SW-atlantic-right-whale-2021-assessment/RightwhaleRuns."
        ),
        _("Eastern North Pacific gray whale"): (
            "International Whaling Commission; Laake et al. 2012; Punt and Wade 2012; github.com/John-Brandon/MakahGW; "
            "github.com/TomoEguchi-NOAA/GrayWhaleAbundance."
        ),
        _("Foxe Basin walrus"): "Hammill, Mosnier and Matthews 2023; DFO Res. Doc. 2016/014.",
        _("Yearly temperatures of the Gulf of St. Lawrence"): "Galbraith; github.com/duplisea/gslea.",
    }
    return [Credit(subject, source, _unknown()) for subject, source in sources.items()]
