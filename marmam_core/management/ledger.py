"""Each holder's tags, season by season.

    available = base + carried - payback + moved          left = available - landed

A holder is a community, a hunt, or the board's reserve. The rules are a board's choices, and none is claimed as the law.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from marmam_core.messages import InputError

RESERVE = ""
MAX_BLOCK = 20
# DFO found that carry-over changes little while so many years' total stays within as many limits (Res. Doc. 2015/006).
SAFE_YEARS = 5
# What a season hands on: nothing, the unused part of its own tags, or all that is left.
Carry = Literal["nothing", "own", "all"]


class Move(NamedTuple):
    """Tags that one holder gives to another."""

    giver: str
    taker: str
    tags: int


@dataclass(frozen=True)
class Season:
    """What was issued, moved and landed in one year, and the rules for what it leaves to the next."""

    year: int
    base: Mapping[str, int]
    landed: Mapping[str, int] = field(default_factory=dict)
    moves: Sequence[Move] = ()
    carry: Carry = "nothing"
    pays_back: bool = True
    # An open season hands on its overruns, but no tags: they may yet be used.
    is_open: bool = False


class Entry(NamedTuple):
    """One holder's tags in one season.

    Attributes:
        season: The year.
        community: The holder: a community, a hunt, or "" for the board's reserve.
        base: The tags issued for this season.
        carried: The unused tags carried over from the season before.
        payback: The overrun of the season before, which comes off this one.
        moved: The tags received from other holders, less those given.
        available: base + carried - payback + moved. If negative, the hunt is closed until its debt is paid.
        landed: The animals landed.
        left: available - landed. If negative, it is an overrun.
    """

    season: int
    community: str
    base: int
    carried: int
    payback: int
    moved: int
    available: int
    landed: int
    left: int


def require_rule(rule: str) -> str:
    """Return a rule of carry-over, or raise `InputError` unless it is "none", "one-year" or "block:N"."""
    block = re.fullmatch(r"block:([0-9]{1,2})", rule)
    if rule not in ("none", "one-year") and not (block and 1 <= int(block[1]) <= MAX_BLOCK):
        raise InputError(
            "The carry-over must be none, one-year or block:N with N from 1 to {limit}, not {text}.",
            limit=MAX_BLOCK,
            text=rule,
        )
    return rule


def carry_under(rule: str, seasons_gone: int) -> Carry:
    """Return what a rule hands on from a season, so many after its first. A block's tags lapse in its last season."""
    if require_rule(rule).startswith("block:"):
        return "all" if (seasons_gone + 1) % int(rule.removeprefix("block:")) else "nothing"
    return "own" if rule == "one-year" else "nothing"


def ledger(seasons: Iterable[Season]) -> list[Entry]:
    """Return every holder's entry in each of some seasons, which must follow each other with no gap."""
    entries: list[Entry] = []
    carried, owed = Counter[str](), Counter[str]()
    for season in seasons:
        moved, own = _after_moves(season, owed)
        handed_on, debts = Counter[str](), Counter[str]()
        for name in dict.fromkeys([*season.base, *+carried, *+owed, *moved, *season.landed]):
            base, landed = season.base.get(name, 0), season.landed.get(name, 0)
            available = base + carried[name] - owed[name] + moved[name]
            left = available - landed
            entries.append(
                Entry(season.year, name, base, carried[name], owed[name], moved[name], available, landed, left)
            )
            # Carried tags are used first, so what is left is the season's own as far as those go.
            kept = {"nothing": 0, "own": min(left, own[name]), "all": left}[season.carry]
            handed_on[name] = 0 if season.is_open else max(kept, 0)
            debts[name] = max(-left, 0) if season.pays_back else 0
        carried, owed = handed_on, debts
    return entries


def beyond_what_is_safe(entries: Sequence[Entry], year: int) -> int:
    """Return by how many five years' total would pass their limits, if all of this season's tags were used."""
    earlier = [each for each in entries if year - SAFE_YEARS < each.season < year]
    now = [each for each in entries if each.season == year]
    total = sum(each.landed for each in earlier) + sum(max(each.available, 0) for each in now)
    return max(total - sum(each.base for each in (*earlier, *now)), 0)


def _after_moves(season: Season, owed: Counter[str]) -> tuple[Counter[str], Counter[str]]:
    """Return each holder's net moves, and its own tags after them. Own tags move first, so a move renews no carried one."""
    moved, own = Counter[str](), Counter(season.base)
    own.subtract(owed)
    for giver, taker, tags in season.moves:
        fresh = min(tags, max(own[giver], 0))
        moved.update({giver: -tags})
        moved.update({taker: tags})
        own[giver] -= fresh
        own[taker] += fresh
    return moved, own
