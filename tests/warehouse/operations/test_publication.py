"""PostgreSQL is tested where IOW_TEST_POSTGRES holds the URL of a scratch server."""

import os
import sqlite3
import uuid
from contextlib import closing

import duckdb
import pyarrow as pa
import pytest
import sqlalchemy as sa

from tests.helpers import accounts, nation
from warehouse import InputError
from warehouse.publishing import bulk_rows, duckdb_file, servers, snapshot


class Target:
    def __init__(self, kind, folder):
        self.kind, self.options = kind, {}
        self.url = f"{kind}:///{folder / 'out'}"
        self.path = folder / "out"
        if kind == "postgresql":
            if "IOW_TEST_POSTGRES" not in os.environ:
                pytest.skip("needs a PostgreSQL server in IOW_TEST_POSTGRES")
            self.url, self.options = (
                os.environ["IOW_TEST_POSTGRES"],
                {"schema": f"t{uuid.uuid4().hex}"},
            )
            self.run(f"create schema {self.options['schema']}")

    def run(self, statement):
        if self.kind == "duckdb":
            with duckdb.connect(str(self.path)) as connection:
                return connection.execute(statement).fetchall()
        arguments = {"options": f"-c search_path={self.options['schema']}"} if self.options else {}
        engine = sa.create_engine(
            self.url.replace("postgresql:", "postgresql+psycopg:"),
            connect_args=arguments,
            poolclass=sa.NullPool,
        )
        with engine.begin() as connection:
            result = connection.exec_driver_sql(statement)
            return [tuple(row) for row in result] if result.returns_rows else []

    def counts(self):
        return self.run("select (select count(*) from tables), (select count(*) from multipliers)")


@pytest.fixture(params=["sqlite", "duckdb", "postgresql"])
def target(request, tmp_path):
    return Target(request.param, tmp_path)


def test_results_arrive_with_their_keys_and_exact_values(loaded, target):
    loaded.load(nation(), 'it\'s; "odd" فارسی')
    loaded.interregional("accounts", "national")
    loaded.calibrate("accounts", "national", "survey", step=0.5)
    loaded.analyze(["survey", "it*"])
    loaded.publish(target.url, cells=True, **target.options)
    for query in (
        "select dataset, region, year, sector, output_multiplier from multipliers",
        "select dataset, row_code, value from cells",
        "select count(*), count(row_name), count(unit) from cells",
        "select count(*), count(exports), count(employment) from sector_accounts",
    ):
        assert sorted(target.run(query)) == sorted(
            loaded.sql(query).itertuples(index=False, name=None)
        )
    with pytest.raises((sa.exc.IntegrityError, duckdb.ConstraintException)):
        target.run("insert into multipliers select * from multipliers")


def test_a_second_publish_replaces_the_first_and_touches_nothing_else(loaded, target):
    target.run("create table mine as select 7 as n")
    loaded.publish(target.url, cells=True, **target.options)
    target.run("create view my_view as select count(*) from multipliers")
    loaded.analyze("survey")
    loaded.drop("accounts")
    loaded.publish(target.url, **target.options)
    assert (target.counts(), target.run("select * from mine, my_view")) == ([(10, 48)], [(7, 48)])
    with pytest.raises((sa.exc.DBAPIError, duckdb.CatalogException)):
        target.run("select * from cells")


def test_a_table_of_the_same_name_is_left_alone(loaded, target):
    target.run("create table regions as select 7 as n")
    with pytest.raises(InputError, match="its own regions"):
        loaded.publish(target.url, **target.options)
    loaded.publish(target.url, prefix="io'; ", **target.options)
    assert target.run("select * from regions") == [(7,)]
    assert target.run('select count(*) from "io\'; regions"') == [(5,)]


def test_midway_readers_see_the_old_set_and_a_failure_leaves_it_whole(loaded, target, monkeypatch):
    loaded.publish(target.url, **target.options)
    loaded.analyze("survey")
    loaded.drop("accounts")
    module, name = (duckdb_file, "quoted") if target.kind == "duckdb" else (servers, "fill")
    original, seen = getattr(module, name), []

    def failing(*arguments):
        if "lineage" in str(arguments) or "one row an input" in str(arguments):
            seen.extend(target.counts())
            raise ConnectionAbortedError("the network broke")
        return original(*arguments)

    monkeypatch.setattr(module, name, failing)
    with pytest.raises((ConnectionAbortedError, InputError), match="network broke"):
        loaded.publish(target.url, **target.options)
    assert seen == target.counts() == [(18, 0)]


def as_the_first_release(monkeypatch):
    """Publish without the views and columns that have come since."""
    views_to_copy = snapshot.views_to_copy

    def fewer(*arguments):
        for copy in views_to_copy(*arguments):
            columns = [c for c in copy.columns if c.name not in ("valuation", "level", "parent")]
            query = f"select {', '.join(c.name for c in columns)} from ({copy.query})"
            if copy.view != "satellite_units":
                yield copy._replace(columns=columns, query=query)

    monkeypatch.setattr(snapshot, "views_to_copy", lambda *arguments: list(fewer(*arguments)))


def test_her_rows_that_refer_to_ours_survive_new_rows_and_new_columns(empty, target, monkeypatch):
    empty.load([accounts(region=region) for region in ("N-1", "N-2", "N-3")], "a")
    with monkeypatch.context() as earlier:
        as_the_first_release(earlier)
        empty.publish(target.url, **target.options)
    key = "dataset, region, year, sector"
    cascade = "" if target.kind == "duckdb" else "on delete cascade"
    target.run(f"create table offices (region text references regions (region) {cascade})")
    target.run(
        "create table remarks (dataset text, region text, year integer, sector text, "
        f"foreign key ({key}) references sector_accounts ({key}))"
    )
    target.run("insert into offices values ('N-1'), ('N-2'), (null)")
    target.run("insert into remarks values ('a', 'N-1', 2020, 'a')")
    target.run("create view mine as select output from remarks natural join sector_accounts")

    empty.load([accounts((44, 5, 10)).replace(valuation="basic"), accounts(region="N-4")], "a")
    empty.drop("a/N-3")
    empty.publish(target.url, **target.options)
    assert target.run("select * from mine") == [(44,)]
    assert target.run("select count(*) from offices") == [(3,)]
    listing = "select region, version, valuation from tables order by region"
    published = [("N-1", 2, "basic"), ("N-2", 1, None), ("N-4", 1, None)]
    assert target.run(listing) == published
    assert target.run("select count(*), count(valuation) from sector_accounts") == [(9, 3)]
    assert target.run("select distinct parent from regions") == [("N",)]

    empty.drop("a/N-1")
    with pytest.raises(InputError, match=r"remarks.* refers to a/N-1/2020/a in sector_accounts"):
        empty.publish(target.url, **target.options)
    assert (target.run(listing), target.run("select * from mine")) == (published, [(44,)])


def test_her_table_in_another_schema_keeps_its_rows(empty, tmp_path):
    ours, hers = Target("postgresql", tmp_path), Target("postgresql", tmp_path)
    empty.load(accounts(), "a")
    empty.publish(ours.url, prefix="50%:x ", **ours.options)
    regions = f'{ours.options["schema"]}."50%%:x regions"'
    hers.run(f"create table regions (code text references {regions} on delete cascade)")
    hers.run("insert into regions values ('N-1')")
    empty.publish(ours.url, prefix="50%:x ", **ours.options)
    assert hers.run("select * from regions") == [("N-1",)]


def test_a_schema_that_postgresql_would_cut_is_refused_at_once(empty):
    with pytest.raises(InputError, match=f"63 bytes.*cut to {'ج' * 31}$"):
        empty.publish("postgresql:///unused", schema="ج" * 32)


def test_a_database_without_an_encoding_takes_persian(empty, tmp_path):
    url = sa.make_url(Target("postgresql", tmp_path).url).set(drivername="postgresql+psycopg")
    name = f"t{uuid.uuid4().hex}"
    with sa.create_engine(
        url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool
    ).begin() as server:
        server.exec_driver_sql(f"create database {name} encoding 'SQL_ASCII' template template0")
    url = url.set(database=name)
    empty.load(accounts(), "گیلان")
    for _ in range(2):
        empty.publish(url.render_as_string(False))
    with sa.create_engine(url, client_encoding="utf8", poolclass=sa.NullPool).begin() as database:
        assert database.exec_driver_sql("select dataset from tables").all() == [("گیلان",)]


def test_a_password_is_never_printed_or_stored(iow, loaded, tmp_path):
    url = sa.make_url(Target("postgresql", tmp_path).url)
    wrong = url.set(password="s3cret-word", database="s3cret-word").render_as_string(False)
    assert "s3cret" not in iow.error("publish", wrong)
    result = iow("publish --schema secrets", url.render_as_string(False))
    stored = b"".join(path.read_bytes() for path in loaded.path.rglob("*") if path.is_file())
    assert url.password not in result.output
    assert url.password.encode() not in stored


@pytest.mark.parametrize(
    "url",
    [
        "mysql://me:s3cret@/db",
        "postgresql://me:s3@cret@/db",
        "postgresql://me:s3cret@:port/db",
        "me:s3cret",
    ],
)
def test_an_unusable_address_is_not_repeated(iow, loaded, url):
    assert "cret" not in iow.error("publish", url)


@pytest.mark.parametrize("count", [1, 2, 199, 200, 1000])
def test_sqlite_gets_every_value_however_rows_are_cut_into_statements(count):
    """With five columns, a statement takes 199 rows."""
    rows = [
        {"shared": "x", "gap": None, "text": f"t{at % 7}" if at % 3 else None, "n": at, "v": at / 3}
        for at in range(count)
    ]
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).begin() as connection:
        connection.exec_driver_sql(f"create table t ({', '.join(rows[0])})")
        batch = pa.RecordBatch.from_pylist(rows)
        assert bulk_rows.fill(connection, "t", [batch]) == count
        assert connection.exec_driver_sql("select * from t").mappings().all() == rows


def test_footprints_go_as_sums_and_by_sector_only_with_the_cells(empty, tmp_path):
    empty.load(nation(), "national")
    empty.analyze("national")
    assert "footprints" not in set(empty.publish(tmp_path / "few.sqlite").summary["table"])
    assert "footprints" in set(empty.publish(tmp_path / "all.sqlite", cells=True).summary["table"])
    with closing(sqlite3.connect(tmp_path / "few.sqlite")) as database:
        query = "select sum(value) from footprint_totals where figure = 'value_added'"
        assert database.execute(query).fetchone()[0] == pytest.approx(60 + 25 + 35)
