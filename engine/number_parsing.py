"""Reading numbers as people type them and as Excel copies them, in Portuguese or English."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from engine.errors import InputError
from engine.language import current_language, tr
from engine.numbers import NumberFormat

_SIGNS = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-"))
_CURRENCY = r"[€$£]|EUR"
_NUMBER = re.compile(
    rf"(?P<before>[-+]? ?(?:(?:{_CURRENCY}) ?)?|(?:{_CURRENCY}) ?[-+] ?)"
    r"(?P<digits>[0-9.,](?:[0-9., ]*[0-9.,])?)"
    r"(?:[eE](?P<exponent>[-+]?[0-9]{1,3}))?"
    rf" ?(?P<after>%|{_CURRENCY})?"
)
# The only shape with two readings: 1.234 or 1,234.
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_BY_DECIMAL_MARK = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ {other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?"
    )
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class Evidence:
    """What the unambiguous numbers of a block show about how it is written."""

    decimal_marks: frozenset[str] = frozenset()
    spaced_thousands: bool = False


NO_EVIDENCE = Evidence()


def evidence_of(texts: Iterable[str]) -> Evidence:
    marks: set[str] = set()
    spaced = False
    for text in texts:
        if match := _NUMBER.fullmatch(_tidy(text)):
            readings = _readings(match["digits"])
            if len(readings) == 1:
                marks.update(readings)
            spaced = spaced or (bool(readings) and " " in match["digits"])
    return Evidence(frozenset(marks), spaced)


def parse_number(text: str, shown_as: NumberFormat, *, whole: bool = False, evidence: Evidence = NO_EVIDENCE) -> float:
    """Return the number that `text` means in a cell, or raise `InputError` saying why it means none.

    In a percent cell both 1,5 and 1.5% are 0.015. `evidence` comes from the rest of a pasted block.
    """
    match = _NUMBER.fullmatch(_tidy(text))
    readings = _readings(match["digits"]) if match else {}
    quoted = excerpt(text)
    if not match or not readings:
        raise InputError(tr("“{text}” is not a number.", text=quoted))
    if match["after"] == "%" and not shown_as.percent:
        raise InputError(tr("“{text}” is a percentage, but this cell takes a plain number.", text=quoted))
    if shown_as.percent and re.search(_CURRENCY, text):
        raise InputError(tr("“{text}” is an amount of money, but this cell takes a percentage.", text=quoted))

    digits = next(iter(readings.values()))
    if ambiguous := _AMBIGUOUS.fullmatch(match["digits"]):
        mark = ambiguous[1]
        is_decimal = bool(match["exponent"]) or _is_decimal_mark(match["digits"], mark, shown_as, whole, evidence)
        if is_decimal is None:
            raise InputError(
                tr(
                    "“{text}” can be read in two ways. Write {thousands} or {decimal}, whichever you mean.",
                    text=quoted,
                    thousands=match["digits"].replace(mark, ""),
                    decimal=match["digits"].replace(mark, decimal_mark()) + "0",
                )
            )
        digits = match["digits"].replace(mark, "." if is_decimal else "")

    exponent = int(match["exponent"] or 0) - (2 if shown_as.percent else 0)
    size = float(f"{digits}e{exponent}")
    if not math.isfinite(size):
        raise InputError(tr("“{text}” is too large a number.", text=quoted))
    if whole and not size.is_integer():
        raise InputError(tr("“{text}” is not a whole number.", text=quoted))
    return -size if size and "-" in match["before"] else size


def exact_text(value: float, shown_as: NumberFormat) -> str:
    """Return every digit of a finite number, in a form that `parse_number` cannot misread."""
    number = Decimal(repr(float(value) + 0.0)).scaleb(2 if shown_as.percent else 0).normalize()
    digits = format(number, "f" if -10 < number.adjusted() < 21 else "E")
    if _AMBIGUOUS.fullmatch(digits.lstrip("-")):
        digits += "0"
    return digits.replace(".", decimal_mark()) + ("%" if shown_as.percent else "")


def decimal_mark() -> str:
    return "," if current_language() == "pt" else "."


def excerpt(text: str) -> str:
    """Return enough of what was typed or pasted to recognise it in a message."""
    line = " ".join(text.split())
    return line if len(line) <= 40 else line[:39] + "…"


def _tidy(text: str) -> str:
    """Make every kind of space and minus the plain one. Accountants put a negative amount in brackets."""
    plain = " ".join(text.translate(_SIGNS).split())
    return "-" + plain[1:-1].strip() if plain.startswith("(") and plain.endswith(")") else plain


def _readings(digits: str) -> dict[str, str]:
    """Return the digits as Python writes them, for each decimal mark with which they make sense."""
    readings = {}
    for mark, pattern in _BY_DECIMAL_MARK.items():
        match = pattern.fullmatch(digits)
        if match and (match["whole"] or match["fraction"]):
            readings[mark] = re.sub("[ .,]", "", match["whole"]) + "." + (match["fraction"] or "")
    return readings


def _is_decimal_mark(digits: str, mark: str, shown_as: NumberFormat, whole: bool, evidence: Evidence) -> bool | None:
    """Decide what the mark in 1.234 or 1,234 is, or return None where it stays in doubt."""
    if len(evidence.decimal_marks) == 1:
        return mark in evidence.decimal_marks
    if evidence.decimal_marks:
        return None
    if evidence.spaced_thousands:
        return True
    native = mark == decimal_mark()
    if whole:
        # 2,000 in Portuguese is whole either way.
        return None if native and digits.endswith("000") else False
    if native:
        # A cell that shows no decimals would hide the misreading.
        return True if shown_as.decimals or shown_as.percent else None
    # English groups thousands with commas. Portuguese uses spaces, so its dot may be either.
    return False if current_language() == "en" and not shown_as.percent else None
