"""PostgreSQL is tested where IOW_TEST_POSTGRES holds the URL of a scratch server."""

import os
import sqlite3
import uuid

import duckdb
import pytest
import sqlalchemy as sa

from tests.helpers import nation
from warehouse import InputError
from warehouse.publishing import duckdb_file, servers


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
    module, name = (duckdb_file, "quoted") if target.kind == "duckdb" else (servers, "batches")
    original, seen = getattr(module, name), []

    def failing(*arguments):
        if "lineage" in str(arguments) or "one row an input" in str(arguments):
            seen.extend(target.counts())
            raise sqlite3.OperationalError("the network broke")
        return original(*arguments)

    monkeypatch.setattr(module, name, failing)
    with pytest.raises(sqlite3.OperationalError):
        loaded.publish(target.url, **target.options)
    assert seen == target.counts() == [(18, 0)]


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
