"""The manual's SQL for other engines, on the bare files."""

import duckdb
import pandas as pd

from tests.test_docs import DOCS, blocks

KEY = ["dataset", "region", "year", "basis", "sector"]


def with_every_kind_of_history(warehouse):
    def revise(ref):
        warehouse.load(warehouse.get(ref).replace(unit="euros"), "survey")

    warehouse.analyze("survey")
    warehouse.analyze("survey/SYN-04/2020", household_income=1e9)
    warehouse.analyze("national", basis="total")
    warehouse.analyze("national")
    warehouse.drop("national/*/2020", result="multipliers (total)")
    warehouse.drop("national/*/2021", result="multipliers (total)")
    warehouse.analyze("national/*/2021", basis="total")
    revise("survey/SYN-01/2020")
    revise("survey/SYN-02/2020")
    warehouse.analyze("survey/SYN-02/2020")
    warehouse.analyze("survey/SYN-02/2020@1", households="government")
    again = warehouse.get("survey/SYN-04/2021")
    warehouse.drop("survey/SYN-03,SYN-04/2021")
    warehouse.load(again, "survey")


def assert_is_the_view(found, warehouse):
    view = warehouse.sql("from multipliers").set_index(KEY).sort_index()
    found = found.drop(columns="entry_id").set_index(KEY).sort_index()
    assert found.index.tolist() == view.index.tolist()
    for name, column in found.items():
        assert [None if pd.isna(cell) else cell for cell in column] == [
            None if pd.isna(cell) else cell for cell in view[name]
        ], name


def test_the_sql_for_other_engines_gives_the_view(loaded):
    with_every_kind_of_history(loaded)
    (query,) = blocks(DOCS / "other-engines.md", "sparksql")
    with duckdb.connect() as engine:
        for name, kind in (("entries", "entries"), ("multiplier_rows", "multipliers")):
            engine.read_parquet(f"{loaded.path}/commits/*/{kind}.parquet").create_view(name)
        found = engine.sql(query).df()
    assert_is_the_view(found, loaded)
    # Of 8 surveys, one was revised since and two dropped. The nation has 3 analyses left.
    assert len(found) == (5 + 3) * 6
