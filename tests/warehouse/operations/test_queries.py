import pytest

from tests.helpers import snapshot
from warehouse import InputError


@pytest.mark.parametrize(
    "query",
    [
        "drop view cells",
        "create table mine as select 1",
        "select 1; drop view cells",
        "copy (select 1) to '{file}'",
        "copy (pivot tables on year) to '{file}'",
        "pivot tables on year; copy (select 1) to '{file}'",
        "explain analyze copy (select 1) to '{file}'",
        "explain (analyze) copy (select 1) to '{file}'",
        "attach '{folder}/warehouse.duckdb' as other",
        "export database '{folder}/commits/000009'",
        "from enable_profiling(save_location = '{file}')",
        "from query('from enable_' || 'profiling(save_location = ''{file}'')')",
        "set log_query_path = '{file}'",
        "",
    ],
)
def test_sql_cannot_change_the_warehouse(loaded, query):
    before = snapshot(loaded.path), (loaded.path / "warehouse.duckdb").read_bytes()
    with pytest.raises(InputError):
        loaded.sql(
            query.format(
                folder=loaded.path, file=loaded.path / "commits" / "000001" / "cells.parquet"
            )
        )
    assert (snapshot(loaded.path), (loaded.path / "warehouse.duckdb").read_bytes()) == before
