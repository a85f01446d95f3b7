"""One worked example, in DuckDB and in pandas, for the site's page and the manual."""

from marc2rdf.i18n import Text

_WORDS = {
    "first": Text(
        "The authors with the most works, and their editions", "Los autores con más obras, y sus ediciones"
    ),
    "second": Text(
        "Publications by city and decade: one with two cities counts in both",
        "Publicaciones por ciudad y década: la que tiene dos ciudades cuenta en ambas",
    ),
    "works": Text("works", "obras"),
    "editions": Text("editions", "ediciones"),
    "city": Text("city", "ciudad"),
    "authors": Text("authors", "autores"),
    "places": Text("places", "lugares"),
}
_DUCKDB = """\
CREATE VIEW publications AS FROM {publications};
CREATE VIEW contributions AS FROM {contributions};

-- {first}
SELECT name, count(DISTINCT work_iri) AS {works}, count(*) AS {editions}
FROM contributions JOIN publications USING (id)
WHERE role = 'author'
GROUP BY agent_iri, name
ORDER BY {works} DESC, name
LIMIT 10;

-- {second}
SELECT {city}, decade, count(*) AS total
FROM (SELECT unnest({cities}) AS {city}, decade FROM publications)
WHERE decade IS NOT NULL
GROUP BY {city}, decade
ORDER BY total DESC, {city}, decade
LIMIT 10;"""
_PANDAS = """\
import pandas as pd

{reading}

# {first}
{authors} = (
    contributions[contributions["role"] == "author"]
    .merge(publications, on="id")
    .groupby(["agent_iri", "name"])
    .agg({works}=("work_iri", "nunique"), {editions}=("id", "size"))
    .sort_values(["{works}", "name"], ascending=[False, True])
)
print({authors}.droplevel("agent_iri").head(10))

# {second}
{places} = publications.explode("cities").value_counts(["cities", "decade"])
print({places}.head(10))"""
_READ_PARQUET = """\
publications = pd.read_parquet("publications.parquet")
contributions = pd.read_parquet("contributions.parquet")"""
_READ_CSV = """\
options = dict(dtype={{"id": str}}, keep_default_na=False, na_values=[""])
publications = pd.read_csv("publications.{suffix}", **options)
contributions = pd.read_csv("contributions.{suffix}", **options)
publications["cities"] = publications["cities"].astype("string").str.split("|")"""


def examples(suffix: str) -> dict[str, Text]:
    """Return the code for each tool, which reads files with this suffix from the current folder."""
    if suffix == "parquet":
        source, cities, reading = "'TABLE.parquet'", "cities", _READ_PARQUET
    else:
        source = f"read_csv('TABLE.{suffix}', types = {{'id': 'VARCHAR'}})"
        cities, reading = "string_split(cities, '|')", _READ_CSV.format(suffix=suffix)
    sources = {name: source.replace("TABLE", name) for name in ("publications", "contributions")}
    return {
        "DuckDB": Text(_DUCKDB, _DUCKDB).format(cities=cities, **sources, **_WORDS),
        "pandas": Text(_PANDAS, _PANDAS).format(reading=reading, **_WORDS),
    }
