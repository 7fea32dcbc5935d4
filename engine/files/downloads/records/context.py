"""The year, area or sex that a table leaves to its title or to the name of its sheet."""

import datetime
import re

from engine import gazetteer
from engine.files.downloads.dialects import Family, Source
from engine.files.downloads.labels import YEARS, sex_of
from engine.files.downloads.questions import Interview
from engine.files.downloads.records.places import all_areas, describe
from engine.files.downloads.tables.finding import Table
from engine.files.downloads.tables.melting import Axis, Indices
from engine.files.downloads.vocabulary import Role, is_note
from engine.language import Wording, phrase, tr

YEAR = "year"
AREA = "area"

_PIECES = re.compile(r"\s[-–—]\s|[,;:()|]|(?: (?:em|in|a))? \d| (?:por|by) ")
_NOT_THE_YEAR = re.compile(
    r"(nuts|s[ée]rie|series|base|rev\.?|sec|esa)\W{0,3}\d{4}|\d{4}-(?!12-31)\d\d-\d\d"
    r"|(?<!31)[-/.]\d\d?[-/.]\d{4}",
    re.IGNORECASE,
)


def implied_axis(
    role: Role,
    tables: list[Table],
    of_table: Indices,
    source: Source,
    interview: Interview,
    warnings: list[Wording],
) -> Axis | None:
    """Return the dimension that stands in for one that no table has, or None if nothing tells."""
    is_typed = source.family == Family.PLAIN
    labels = [_implied(role, table) if is_typed else "" for table in tables]
    if role != Role.SEX and len(set(labels)) == 1:
        ask = _ask_year if role == Role.YEAR else _ask_area
        labels = [ask(labels[0], source, interview, warnings)] * len(tables)
    return Axis.of(tr("Title"), "", labels).at(of_table) if any(labels) else None


def _implied(role: Role, table: Table) -> str:
    captions = [caption[:400] for caption in reversed(table.headings.captions) if not is_note(caption)]
    for text in (*captions, table.sheet.name):
        pieces = [piece.strip() for piece in (text, *_PIECES.split(text))]
        if role == Role.YEAR:
            years = re.findall(r"(?<!\d)\d{4}(?!\d)", _NOT_THE_YEAR.sub("", text))
            found: set[str] = {year for year in years if int(year) in YEARS}
        elif role == Role.SEX:
            found = {piece for piece in pieces if len(piece) > 2 and sex_of(piece)}
        else:
            endings = [piece[at.end() :] for piece in pieces for at in re.finditer(r" (d[eoa]|em|n[oa]|of|in) ", piece)]
            names = [name for name in (*pieces, *endings) if gazetteer.named(name)]
            found = {name for name in names if not any(name != other and name in other for other in names)}
        if len(found) == 1:
            return found.pop()
    return ""


def _ask_year(implied: str, source: Source, interview: Interview, warnings: list[Wording]) -> str:
    found = implied or (str(source.year) if source.year else None)
    this_year = datetime.date.today().year
    # Recent years come first, being the likeliest.
    options = {str(year): str(year) for year in (*range(this_year, YEARS.start, -1), *YEARS)}
    answer = interview.ask(YEAR, tr("Which year are the figures for?"), options, found)
    if found and YEAR not in interview.answers:
        warnings.append(phrase("The table has no years; from its title, it was taken to be of {year}.", year=found))
    return answer or ""


def _ask_area(implied: str, source: Source, interview: Interview, warnings: list[Wording]) -> str:
    codes = {area.code for area in gazetteer.named(implied)}
    found = codes.pop() if len(codes) == 1 else source.area
    known = all_areas()
    options = {code: describe(area) for code, area in known.items()}
    likely = {code: options[code] for code in sorted(codes)}
    answer = interview.ask(AREA, tr("Which area are the figures for?"), likely | options, found)
    if found and AREA not in interview.answers:
        warnings.append(phrase("The table names no area; it was taken to be of {area}.", area=known[found].name))
    return f"{answer}: {known[answer].name}" if answer else ""
