"""Writes the real figures, or changed ones, as files to import."""

import pandas as pd

HEADINGS = {"area": "Código", "year": "Ano", "sex": "Sexo", "age_from": "Grupo etário", "industry": "CAE Rev. 3"}
MEASURES = {
    "population": "População residente a 31 de dezembro",
    "deaths": "Óbitos",
    "births": "Nados-vivos",
    "employed": "Emprego",
    "gdp_million_eur": "PIB (milhões de euros)",
}


def source(folder, name, query="area != 'PT'"):
    (path,) = folder.glob(f"{name}.csv*")
    return pd.read_csv(path, dtype={"area": str}).query(query)


def typed(path, table, nuts=None):
    """Write a table of the data folder as a person would type it."""
    table = table.copy()
    if "age_from" in table:
        last = table["age_from"].max()
        table["age_from"] = [f"{age}+" if age == last >= 65 else f"{age}-{age + 4}" for age in table["age_from"]]
    if "sex" in table:
        table["sex"] = table["sex"].map({"female": "Mulheres", "male": "Homens"})
    headings = HEADINGS | MEASURES | ({"area": f"Região (NUTS - {nuts})"} if nuts else {})
    table.rename(columns=headings).to_csv(path, index=False, sep=";", decimal=",")
    return path


def of_regions(project, values, years, measure, **axes):
    """Return (year, region, ...) as a long table."""
    index = pd.MultiIndex.from_product(
        [years, project.baseline.region_index, *axes.values()], names=["year", "area", *axes]
    )
    return pd.Series(values.ravel(), index, name=measure).reset_index()
