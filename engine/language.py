"""The user's language: translated messages, and wording stored in every language."""

import locale
import os
import sys
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Literal, get_args

import resources

Language = Literal["en", "pt"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

# What a user typed is a plain string; what the product wrote is kept in every language.
Wording = str | Mapping[Language, str]

_chosen: Language = "en"
_temporary: ContextVar[Language | None] = ContextVar("language", default=None)


def current_language() -> Language:
    return _temporary.get() or _chosen


def set_language(language: Language) -> None:
    global _chosen
    _chosen = language


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Use another language inside a block, on this thread only."""
    token = _temporary.set(language)
    try:
        yield
    finally:
        _temporary.reset(token)


def system_language(desktop: str = "") -> Language:
    """Return Portuguese where the environment, or else the `desktop` or the system, asks for it."""
    variables = ("DEMOSPIN_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    name = next((os.environ[variable] for variable in variables if os.environ.get(variable)), desktop)
    if not name and sys.platform == "win32":
        import ctypes

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "pt" if name.lower().startswith("pt") else "en"


@cache
def catalogue(language: Language) -> dict[str, str]:
    """Return the translations of English messages, from every `.po` file of a language."""
    if language == "en":
        return {}
    import polib

    files = sorted((resources.FOLDER / "translations" / language).glob("*.po"))
    return {entry.msgid: entry.msgstr for file in files for entry in polib.pofile(str(file)) if entry.msgstr}


def tr(message: str, /, **fields: object) -> str:
    """Translate an English message and fill its `{fields}`."""
    translated = catalogue(current_language()).get(message, message)
    if not fields:
        return translated
    return translated.format(**{name: _in_words(value) for name, value in fields.items()})


def deferred(message: str) -> str:
    """Mark a constant's message for the catalogue; pass it to `tr` where it is shown."""
    return message


def phrase(message: str, /, **fields: object) -> dict[Language, str]:
    """Return a message in every language, to be stored. A callable field is called once for each."""
    rendered: dict[Language, str] = {}
    for language in LANGUAGES:
        with speaking(language):
            rendered[language] = tr(message, **fields)
    return rendered


def say(wording: Wording) -> str:
    """Return stored wording in the current language."""
    if isinstance(wording, str):
        return wording
    return wording.get(current_language()) or next(iter(wording.values()), "")


def _in_words(value: object) -> object:
    if isinstance(value, Mapping):
        return say(value)
    return value() if callable(value) else value


def unaccented(text: str) -> str:
    """Return text in lower case, without accents or invisible characters."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))


def folded(text: str) -> str:
    """Return text `unaccented` and without spare spaces, for searching and comparing."""
    return unaccented(" ".join(text.split()))
