"""A choice among a few options, described for the form that offers it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Setting:
    """Texts are English; translate them where they are shown. `options` are by the value stored."""

    name: str
    meaning: str
    options: dict[str, str]
