"""What a user assumes about the future."""

from typing import Annotated, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from engine.language import Wording

Mode = Literal["integrated", "economy_driven", "demography_driven", "closed", "recent_trend"]
Lever = Literal[
    "international_exports",
    "interregional_exports",
    "investment",
    "public_demand",
    "elderly_consumption",
    "productivity",
    "employers_share",
    "other_migration",
]
TargetKind = Literal[
    "fertility",
    "female_life_expectancy",
    "male_life_expectancy",
    "population_share",
    "national_population",
    "national_net_migration",
    "net_migration",
    "migration_share",
]
# Where a municipality's extra people come from, or go to.
Source = Literal["outside", "neighbours"]
EventKind = Literal["jobs", "demand", "dwellings"]
LEVERS: tuple[Lever, ...] = get_args(Lever)
DEMAND_LEVERS = LEVERS[: LEVERS.index("productivity")]
FIRST_YEAR, LAST_YEAR = 1900, 2300
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Rule(Frozen):
    """A lever's value, as a fraction a year, from `first_year` to `last_year` inclusive.

    `area` is a region's code or a group's id; `industry` an industry's code or a sector. None
    means every area, every industry, or no limit in time. Where rules overlap, the narrower area
    wins, then the narrower industry, then the later rule. Where none applies, the value is zero.
    `other_migration` also takes a municipality's code, and then adds to its region's. Its people come from
    `outside` the project's areas, or from its `neighbours`. An `assumed` rule stands in for a figure that the
    scenario's source did not publish.
    """

    lever: Lever
    value: float
    first_year: Year | None = None
    last_year: Year | None = None
    area: str | None = None
    industry: str | None = None
    assumed: bool = False
    source: Source = "outside"


class Target(Frozen):
    """A value to be reached in a year, and kept after the last target of its kind.

    With no `area`, fertility and life expectancy are national figures that keep regional
    differences, and a share of the base population applies to every region.

    `fertility` and `population_share` also take a municipality's code. `net_migration`, in people a year,
    and `migration_share`, of the mean of the last ten years, are one region's or municipality's, and
    start in their first year. `source` is as in a rule.
    """

    kind: TargetKind
    year: Year
    value: float
    area: str | None = None
    source: Source = "outside"


class Event(Frozen):
    """What one region, municipality or parish gains or loses from a year on.

    Jobs, and euros of yearly demand, belong to an `industry`. Dwellings are a municipality's or a parish's,
    and each is assumed to bring it `newcomers_each` people from the municipalities that it commutes with.
    """

    kind: EventKind
    amount: float
    area: str
    year: Year
    last_year: Year | None = None
    industry: str | None = None
    newcomers_each: float = Field(default=2.0, ge=0, le=20)
    name: Wording = ""

    def active_in(self, year: int) -> bool:
        return self.year <= year <= (self.last_year or year)


class Scenario(Frozen):
    """A projection up to the year `until`. `colour` is a position in the charts' palette.

    `fertility` and `mortality` apply where no target does. `beyond_limits` is what gives way as
    employment rates near their limits: `jobs`, by degrees, or else `migration` or `unfilled` jobs once the
    rates can move no further. `public_demand` is whether its lever sets a total, an amount for each
    resident, or for schools and care an amount for each user.
    """

    id: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]*$")
    name: Wording
    until: Year
    description: Wording = ""
    colour: int = Field(default=0, ge=0)
    mode: Mode = "integrated"
    fertility: Literal["trend", "constant"] = "trend"
    mortality: Literal["trend", "constant"] = "trend"
    elderly_migration: Literal["regression", "none"] = "regression"
    beyond_limits: Literal["jobs", "migration", "unfilled"] = "jobs"
    public_demand: Literal["total", "per_resident", "per_user"] = "total"
    rules: tuple[Rule, ...] = ()
    targets: tuple[Target, ...] = ()
    events: tuple[Event, ...] = ()
