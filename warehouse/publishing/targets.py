"""Where to publish: reading the address, and failing without showing its password."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import duckdb
import psycopg
import sqlalchemy as sa

from ioanalytics.table.errors import InputError

_BY_ENDING = {".duckdb": "duckdb", ".db": "sqlite", ".sqlite": "sqlite", ".sqlite3": "sqlite"}
_FORMS = "postgresql://user@host/database, sqlite:///file.db or duckdb:///file.duckdb"


def parse_target(text: str) -> sa.URL:
    """A database URL, or the name of a `.duckdb` or `.sqlite` file. Errors never repeat it."""
    if "://" not in text and (kind := _BY_ENDING.get(Path(text).suffix.lower())):
        return sa.URL.create(kind, database=text)
    scheme, _, rest = text.partition("://")
    if scheme in ("sqlite", "duckdb") and rest.startswith("/") and rest[1:] not in ("", ":memory:"):
        return sa.URL.create(scheme, database=rest[1:])
    if scheme.partition("+")[0] not in ("postgresql", "postgres"):
        raise InputError(f"That is no address to publish to. Write {_FORMS}.")
    try:
        url = sa.make_url(text).set(drivername="postgresql+psycopg")
    except (sa.exc.ArgumentError, ValueError):
        raise InputError(f"The address cannot be read. Write {_FORMS}.") from None
    if "@" in f"{url.host}{url.database}":
        raise InputError("Write an @ in the password as %40, or give the password in PGPASSWORD.")
    # A database in SQL_ASCII would otherwise answer in bytes.
    return url.set(query={"connect_timeout": "15", **url.query, "client_encoding": "utf8"})


@contextmanager
def without_secrets(url: sa.URL) -> Iterator[None]:
    try:
        yield
    except (sa.exc.SQLAlchemyError, psycopg.Error, sqlite3.Error, duckdb.Error) as error:
        message = " ".join(str(getattr(error, "orig", None) or error).split()[:60])
        in_query = (
            value
            for name, values in url.normalized_query.items()
            if "pass" in name
            for value in values
        )
        for secret in filter(None, (url.password, os.environ.get("PGPASSWORD"), *in_query)):
            message = message.replace(str(secret), "***").replace(
                quote(str(secret), safe=""), "***"
            )
        raise InputError(f"Publishing failed, and changed nothing there: {message}") from None
