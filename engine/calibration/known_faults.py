"""What is known about Portugal's official series and cannot be seen in the figures alone."""

# Municipalities made in 1998, each with the one that recorded its births and deaths until then.
SPLIT_FROM = {"1116": "1107", "1318": "1314", "0314": "0308"}
LAST_YEAR_RECORDED_TOGETHER = 1998

# Five municipalities of this district have wrong deaths in this year; which five is not recorded.
MISRECORDED_DEATHS_DISTRICT, MISRECORDED_DEATHS_YEAR = "12", 2011

# Births that the public copy of the series lacks, and derives from regional totals, in these years.
BIRTHS_BY_SUBTRACTION = {
    "1106": range(1995, 2014),
    **dict.fromkeys(("0806", "3101", "4201", "4501"), range(2014, 2021)),
}

# Sertã and Vila de Rei joined Beira Baixa in 2024. Later tables count them there, under its code of 2013.
MOVED_IN_2024 = {"0509": "PT16H", "0510": "PT16H"}

PANDEMIC_YEARS = range(2020, 2023)
# Refining, air transport, hotels and restaurants, and the arts.
DIVISIONS_HIT_BY_PANDEMIC = (19, 51, 55, 90)
POPULATION_REVISED_FROM = 2021
