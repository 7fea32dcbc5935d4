"""The eleven scenarios of the two DEMOSPIN papers, on the 30 regions of 2002.

Castro, Silva, Gomes and Borges (2013), ERSA conference paper, tables 1 and 2; Castro, Marques,
Marques and Viegas, journal article, table 1 and section 3.3.
"""

from dataclasses import replace

from engine.baseline.areas import Group
from engine.language import Wording, phrase
from engine.project import Project, standard_scenarios
from engine.projection.scenario import Lever, Rule, Scenario, Target

PERIPHERAL = (
    *("PT111", "PT117", "PT118", "PT164", "PT165", "PT166", "PT167"),
    *("PT168", "PT169", "PT16A", "PT181", "PT182", "PT183", "PT184"),
)
# Assumed, since the journal lists no members: its metropolitan areas and the Algarve; and, as the
# more dynamic peripheral regions, the four that lost least from 1981 to 2011 in the conference paper.
METROPOLITAN = ("PT114", "PT150", "PT171", "PT172")
DYNAMIC_PERIPHERAL = ("PT111", "PT165", "PT181", "PT183")
# Assumed: traditional manufactures (textiles and leather, wood and cork, furniture) become obsolete.
OBSOLETE = ("D13T15", "D16", "D31T33")
OBSOLESCENCE = -0.02
# Assumed: demand falls 2% a year from 2011 to 2014, and is back at its 2010 level in 2020.
CRISIS = -0.02
RECOVERY = (1 + CRISIS) ** (-4 / 6) - 1

PRIVATE_DEMAND: tuple[Lever, ...] = ("international_exports", "interregional_exports", "investment")
PRODUCTIVITY = (
    Rule(lever="productivity", value=0.02),
    Rule(lever="productivity", value=0.005, industry="tertiary"),
)
TO_EMPLOYERS = (*PRODUCTIVITY, Rule(lever="employers_share", value=1))


def papers_2010(built: Project) -> Project:
    scenarios = (*_conference_scenarios(), *_journal_scenarios(), *standard_scenarios(built.scenarios[0].until))
    return replace(
        built,
        name=phrase("The papers' scenarios, from 2010"),
        groups=_groups(tuple(built.baseline.region_index)),
        scenarios=tuple(own.model_copy(update={"colour": index}) for index, own in enumerate(scenarios)),
    )


def _groups(regions: tuple[str, ...]) -> tuple[Group, ...]:
    coastal = tuple(code for code in regions if code not in PERIPHERAL)
    lagging = tuple(code for code in PERIPHERAL if code not in DYNAMIC_PERIPHERAL)
    moderate = tuple(code for code in regions if code not in (*METROPOLITAN, *lagging))
    return (
        Group("peripheral", phrase("Peripheral regions"), PERIPHERAL),
        Group("coastal", phrase("Coastal regions"), coastal),
        Group("metropolitan", phrase("II.1 Metropolitan areas and Algarve"), METROPOLITAN, assumed=True),
        Group("moderate", phrase("II.2 Moderate growth"), moderate, assumed=True),
        Group("lagging", phrase("II.3 No growth"), lagging, assumed=True),
    )


def _conference_scenarios() -> list[Scenario]:
    private = tuple(Rule(lever=lever, value=0.01) for lever in PRIVATE_DEMAND)
    growth = (*private, Rule(lever="public_demand", value=0.01))
    obsolete = tuple(
        Rule(lever="international_exports", value=OBSOLESCENCE, industry=code, assumed=True) for code in OBSOLETE
    )
    exports_only = (
        Rule(lever="international_exports", value=0.02),
        Rule(lever="public_demand", value=-0.005, last_year=2020),
    )
    austerity = (
        *(rule.model_copy(update={"first_year": 2016}) for rule in private),
        Rule(lever="international_exports", value=0.04, last_year=2015),
        Rule(lever="interregional_exports", value=-0.01, last_year=2015),
        Rule(lever="investment", value=-0.055, last_year=2015),
        Rule(lever="elderly_consumption", value=-0.03, last_year=2015),
        Rule(lever="public_demand", value=-0.025),
    )
    scenarios: list[tuple[Wording, Wording, tuple[Rule, ...]]] = [
        (phrase("I: all constant"), phrase("Demand and productivity stay as in 2010."), ()),
        (
            phrase("II: growth"),
            phrase(
                "Private and public demand grow 1% a year. Productivity grows 2% a year in the primary and "
                "secondary sectors and 0.5% in services, and wages grow with it."
            ),
            (*growth, *PRODUCTIVITY),
        ),
        (
            phrase("III: gains to employers"),
            phrase("As II, but employers keep the productivity gains, so households spend less."),
            (*growth, *TO_EMPLOYERS),
        ),
        (
            phrase("IV: obsolescence"),
            phrase(
                "As III, but some products lose their foreign markets. The paper does not say which: it is "
                "assumed that exports of textiles, wood and furniture fall 2% a year."
            ),
            (*growth, *TO_EMPLOYERS, *obsolete),
        ),
        (
            phrase("V: public restraint"),
            phrase("As III, but public demand stays as in 2010."),
            (*private, *TO_EMPLOYERS),
        ),
        (
            phrase("VI: exports only"),
            phrase(
                "Productivity as in III. International exports grow 2% a year, other private demand is "
                "constant, and public demand falls 0.5% a year until 2020."
            ),
            (*exports_only, *TO_EMPLOYERS),
        ),
        (
            phrase("VII: crisis"),
            phrase(
                "Productivity as in III. Each year until 2015, investment falls 5.5%, interregional exports 1% "
                "and consumption per elderly person 3%, while international exports grow 4%; private demand "
                "then grows 1% a year. Public demand falls 2.5% a year throughout."
            ),
            (*austerity, *TO_EMPLOYERS),
        ),
    ]
    return [
        Scenario(
            id=f"ersa-{number}",
            name=name,
            description=description,
            rules=rules,
            until=2030,
            mode="economy_driven",
            elderly_migration="none",
        )
        for number, (name, description, rules) in enumerate(scenarios, 1)
    ]


def _journal_scenarios() -> list[Scenario]:
    crisis = tuple(
        Rule(lever=lever, value=value, first_year=first, last_year=last, assumed=True)
        for lever in (*PRIVATE_DEMAND, "public_demand")
        for value, first, last in ((CRISIS, 2011, 2014), (RECOVERY, 2015, 2020))
    )
    uneven = (
        *TO_EMPLOYERS,
        Rule(lever="international_exports", value=0.02),
        Rule(lever="investment", value=0.01, area="metropolitan"),
        Rule(lever="public_demand", value=0.01, area="metropolitan"),
        Rule(lever="public_demand", value=-0.005, last_year=2020, area="moderate"),
        Rule(lever="public_demand", value=-0.01, last_year=2020, area="lagging"),
        Rule(lever="public_demand", value=-0.005, first_year=2021, last_year=2040, area="lagging"),
        Rule(lever="elderly_consumption", value=-0.01, last_year=2020, area="lagging"),
        Rule(lever="elderly_consumption", value=-0.005, first_year=2021, last_year=2030, area="lagging"),
    )
    stationary = Target(kind="population_share", year=2100, value=0.8)
    return [
        Scenario(
            id="journal-1",
            name=phrase("Journal I: no growth"),
            description=phrase(
                "After the crisis of 2010–14, demand returns to its 2010 level and stays there; fertility "
                "follows its trend. The crisis is assumed to cut demand by 2% a year, with recovery by 2020."
            ),
            until=2040,
            rules=crisis,
        ),
        Scenario(
            id="journal-2",
            name=phrase("Journal II: uneven growth"),
            description=phrase(
                "International exports grow 2% a year, and productivity as in scenario III. Investment and "
                "public demand grow in the metropolitan areas and the Algarve; public demand falls elsewhere, "
                "most in the periphery. Fertility reaches 1.5 in 2060. The members of the groups are assumed."
            ),
            until=2040,
            rules=uneven,
            targets=(Target(kind="fertility", year=2060, value=1.5),),
        ),
        Scenario(
            id="journal-a",
            name=phrase("Journal A: stationary at 80%"),
            description=phrase(
                "The migrants and jobs that each region would need to settle at 80% of its 2010 population by "
                "2100, with fertility on its trend."
            ),
            until=2100,
            mode="demography_driven",
            targets=(stationary,),
        ),
        Scenario(
            id="journal-b",
            name=phrase("Journal B: 80%, fertility 2.1"),
            description=phrase("As A, but fertility in each region rises to 2.1 children per woman by 2040."),
            until=2100,
            mode="demography_driven",
            targets=(
                stationary,
                *(Target(kind="fertility", year=2040, value=2.1, area=area) for area in ("peripheral", "coastal")),
            ),
        ),
    ]
