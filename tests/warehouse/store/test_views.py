import os
import shutil
import subprocess
import sys

import duckdb
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import accounts, nation, series
from warehouse import Warehouse

ADDRESS = "dataset region year version"
CONTRACT = {
    "tables": "kind method parameters unit created_at",
    "cells": "block origin row_code col_code value",
    "sector_accounts": "sector output value_added intermediate_cost exports imports",
    "multipliers": "sector basis output_multiplier value_added_multiplier "
    "backward_linkage forward_linkage",
    "value_added_in_exports": "sector destination gross_exports re_exports domestic_value_added "
    "import_content tax_content value_added_origin",
    "accuracy": "truth target measure value",
    "interregional_trade": "sector to_region value",
    "lineage": "",
    "notes": "",
    "sectors": "",
}


def direct(path, query):
    with duckdb.connect(str(path / "warehouse.duckdb"), read_only=True) as connection:
        return connection.execute(query).df()


def test_the_views_have_their_promised_columns_and_all_have_comments(loaded):
    columns = direct(loaded.path, "from duckdb_columns() where not internal")
    for view, names in CONTRACT.items():
        for twin in (view, f"{view}_history"):
            assert set(f"{ADDRESS} {names}".split()) <= set(
                columns[columns["table_name"] == twin]["column_name"]
            )
    assert columns["comment"].str.len().min(skipna=False) > 3
    assert direct(loaded.path, "from duckdb_views() where not internal")["comment"].notna().all()
    assert set(columns["data_type"]) <= {
        "VARCHAR",
        "INTEGER",
        "BIGINT",
        "DOUBLE",
        "BOOLEAN",
        "TIMESTAMP",
    }


def test_sector_accounts_by_hand(empty):
    empty.load(nation(), "total")
    empty.load(io.split_imports(nation()), "split")
    empty.load(accounts((30, 0, 10), (16, 0, 4)), "accounts")
    found = empty.sql(
        "select output, value_added, intermediate_cost, exports, imports, imported_inputs "
        "from sector_accounts where sector in ('a', 'b') order by dataset, sector"
    )
    assert found.fillna(-1).to_numpy().tolist() == [
        [30, 16, 14, -1, -1, -1],
        [0, 0, 0, -1, -1, -1],
        [100, 60, 40, 20, 20, 9],
        [50, 25, 25, 5, 0, 7],
        [100, 60, 40, 20, 20, -1],
        [50, 25, 25, 5, 0, -1],
    ]


def test_shares_growth_and_groups_by_hand(empty):
    empty.load(
        [accounts(), accounts((10, 35, 10), (5, 5, 5), "N-2"), accounts((36.3, 5, 10), year=2022)],
        "a",
    )
    empty.group("goods", {"a": "goods", "b": "goods"})
    empty.group("zones", {"N-1": "all", "N-2": "all"})

    def one(column, view, where):
        return empty.sql(f"select {column} from {view} where {where}").iloc[:, 0].tolist()

    here = "region = 'N-1' and year = 2020"
    assert one("location_quotient", "sector_shares", f"{here} and sector = 'a'") == pytest.approx(
        [(30 / 45) / (40 / 100)]
    )
    assert one("share_of_nation", "sector_shares", f"{here} and sector = 'b'") == [5 / 40]
    assert one(
        "annual_output_growth", "sector_growth", "year = 2022 and sector = 'a'"
    ) == pytest.approx([0.1])
    assert one("output", "nation_accounts", "region = 'N' and year = 2020 order by sector") == [
        40,
        40,
        20,
    ]
    assert one("output", "sector_group_accounts", f"{here} order by group_code") == [10, 35]
    assert one("value_added", "region_group_accounts", "year = 2020 order by sector") == [21, 8, 9]


def test_figures_in_different_currencies_are_not_added(empty):
    empty.load(
        [
            accounts().replace(unit="million rials"),
            accounts(region="N-2").replace(unit="million euros"),
        ],
        "a",
    )
    assert empty.sql("from sector_shares")["location_quotient"].isna().all()
    assert empty.sql("from nation_accounts")["regions"].tolist() == [1] * 6


def test_the_warehouse_as_of_an_earlier_commit(empty):
    empty.load(nation(), "n")
    empty.load(nation(exports=series([1, 2, 3])), "n")
    empty.drop("n")
    query = "select sum(value) as e from as_of('cells_history', ?) where block = 'exports'"
    assert [empty.sql(query, [commit])["e"].fillna(0)[0] for commit in (1, 2, 3)] == [55, 6, 0]


def test_a_table_as_a_matrix(empty):
    empty.load(io.split_imports(nation()), "n")
    matrix = empty.sql(
        "pivot table_matrix('n', 'N', 2020, 'intermediate') on col_code "
        "using sum(value) order by row_code"
    )
    assert (
        matrix[list("abc")].to_numpy().tolist()
        == nation().frame("intermediate").to_numpy().tolist()
    )


@pytest.mark.parametrize(
    "name",
    [
        "with space",
        "it's",
        "[1] (x)",
        "انبار داده",
        "year=1",
        "a{b}%$1",
        *(['"q"*'] if os.name != "nt" else []),
    ],
)
def test_odd_folder_names_and_a_move(tmp_path, name):
    Warehouse(tmp_path / name).load(nation(), "n")
    assert direct(tmp_path / name, "select year from tables")["year"].tolist() == [2020]
    moved = shutil.move(tmp_path / name, tmp_path / f"moved {name}")
    assert len(Warehouse(moved).list()) == 1
    assert direct(moved, "select sum(output) as x from sector_accounts")["x"].tolist() == [230]
    assert not list(moved.glob("replaced*"))


def test_the_views_work_when_the_file_is_attached(loaded):
    with duckdb.connect() as connection:
        connection.execute(f"attach '{loaded.path / 'warehouse.duckdb'}' as other (read_only)")
        assert connection.execute("select count(*) from other.sector_shares").fetchone() == (
            18 * 6,
        )


@pytest.mark.skipif(
    "IOW_TEST_OLD_DUCKDB" not in os.environ, reason="needs a folder with DuckDB 1.1"
)
def test_a_client_of_duckdb_1_1_reads_every_view(empty, tmp_path):
    empty.demo()
    empty.publish(tmp_path / "copy.duckdb")
    script = """
import sys, duckdb
assert duckdb.__version__.startswith("1.1")
for path in sys.argv[1:]:
    c = duckdb.connect(path, read_only=True)
    print([len(c.sql(f"from {name}").fetchall()) for name, in c.sql("show tables").fetchall()])
c = duckdb.connect(sys.argv[1], read_only=True)
print(c.sql("select count(*) from as_of('tables_history', 1)").fetchall())
"""
    environment = os.environ | {"PYTHONPATH": os.environ["IOW_TEST_OLD_DUCKDB"]}
    files = [empty.path / "warehouse.duckdb", tmp_path / "copy.duckdb"]
    lines = subprocess.check_output(
        [sys.executable, "-c", script, *files], env=environment, text=True
    ).splitlines()
    assert lines[0] == str(
        [len(empty.sql(f"from {name}")) for name in empty.sql("show tables")["name"]]
    )
    assert lines[2] == "[(1,)]"


def test_sqlalchemy_reflects_the_views(loaded):
    pytest.importorskip("duckdb_sqlalchemy", reason="its dialect needs DuckDB below 2")
    import sqlalchemy as sa

    engine = sa.create_engine(
        f"duckdb:///{loaded.path / 'warehouse.duckdb'}", connect_args={"read_only": True}
    )
    assert set(CONTRACT) <= set(sa.inspect(engine).get_view_names())
    view = sa.Table("sector_accounts", sa.MetaData(), autoload_with=engine)
    assert len(pd.read_sql(sa.select(view.c.output), engine)) == 18 * 6
    engine.dispose()
