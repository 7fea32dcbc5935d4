"""Industries by their ISIC Rev. 4 (NACE Rev. 2, CAE Rev. 3) divisions: names, groups and types."""

import re
from string import ascii_uppercase

from engine.economy.national import Industry, Sector
from engine.errors import InputError
from engine.language import deferred, phrase, tr

# The last division of each of the ten groups in regional accounts.
_GROUPS = {3: "A", 39: "B-E", 43: "F", 56: "G-I", 63: "J", 66: "K", 68: "L", 82: "M-N", 88: "O-Q", 99: "R-U"}
_FIRST_DIVISIONS = dict(
    zip(
        ascii_uppercase,
        (1, 5, 10, 35, 36, 41, 45, 49, 55, 58, 64, 68, 69, 77, 84, 85, 86, 90, 94, 97, 99),
        strict=False,
    )
)
_SECTORS: dict[int, Sector] = {3: "primary", 43: "secondary", 99: "tertiary"}
# Assumed, after the papers' examples: goods travel (B); construction, shops and personal and public
# services are local (A); networks, finance and business services are in between (C).
_PRODUCT_TYPES = {33: "B", 39: "C", 47: "A", 53: "C", 56: "A", 66: "C", 68: "A", 82: "C", 99: "A"}

GROUP_NAMES = {
    "A": deferred("Agriculture, forestry and fishing"),
    "B-E": deferred("Industry and energy"),
    "F": deferred("Construction"),
    "G-I": deferred("Trade, transport and hospitality"),
    "J": deferred("Information and communication"),
    "K": deferred("Finance and insurance"),
    "L": deferred("Real estate"),
    "M-N": deferred("Business services"),
    "O-Q": deferred("Administration, education and health"),
    "R-U": deferred("Other services"),
}
_NAMES = {
    "D01T03": GROUP_NAMES["A"],
    "D05T06": deferred("Mining of fuels"),
    "D07T08": deferred("Other mining and quarrying"),
    "D09": deferred("Mining support services"),
    "D10T12": deferred("Food, drink and tobacco"),
    "D13T15": deferred("Textiles, clothing and leather"),
    "D16": deferred("Wood and cork"),
    "D17T18": deferred("Paper and printing"),
    "D19": deferred("Refined petroleum"),
    "D20T21": deferred("Chemicals and pharmaceuticals"),
    "D22": deferred("Rubber and plastics"),
    "D23": deferred("Glass, ceramics and cement"),
    "D24": deferred("Basic metals"),
    "D25": deferred("Metal products"),
    "D26": deferred("Computers and electronics"),
    "D27": deferred("Electrical equipment"),
    "D28": deferred("Machinery"),
    "D29": deferred("Motor vehicles"),
    "D30": deferred("Other transport equipment"),
    "D31T33": deferred("Furniture and other manufacturing"),
    "D35T39": deferred("Energy, water and waste"),
    "D41T43": GROUP_NAMES["F"],
    "D45T47": deferred("Wholesale and retail trade"),
    "D49T53": deferred("Transport and storage"),
    "D55T56": deferred("Accommodation and food services"),
    "D58T60": deferred("Publishing and broadcasting"),
    "D61": deferred("Telecommunications"),
    "D62T63": deferred("IT services"),
    "D64T66": GROUP_NAMES["K"],
    "D68": GROUP_NAMES["L"],
    "D69T82": GROUP_NAMES["M-N"],
    "D84": deferred("Public administration"),
    "D85": deferred("Education"),
    "D86T88": deferred("Health and social work"),
    "D90T96": deferred("Arts and personal services"),
    "D97T98": deferred("Domestic service"),
}


def industry(code: str, name: str = "") -> Industry:
    return Industry(
        code,
        phrase(_NAMES[code]) if code in _NAMES else name or code,
        group_of(code),
        _SECTORS[min(last for last in _SECTORS if last >= division_of(code))],
    )


def group_of(code: str) -> str:
    return _GROUPS[min(last for last in _GROUPS if last >= division_of(code))]


def product_type(code: str) -> str:
    return _PRODUCT_TYPES[min(last for last in _PRODUCT_TYPES if last >= division_of(code))]


def division_of(code: str) -> int:
    """Return the first division of a class such as `D41T43`, `C10-12` or the whole section `F`."""
    if code in _FIRST_DIVISIONS:
        return _FIRST_DIVISIONS[code]
    if not (found := re.match(r"\D*(\d\d)", code)):
        raise InputError(tr("Industry “{code}” has no two-digit CAE division in its code, as in D41T43.", code=code))
    return int(found[1])
