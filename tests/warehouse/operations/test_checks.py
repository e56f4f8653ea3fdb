import pytest

from tests.helpers import accounts, nation
from warehouse import StoreError, Warehouse


@pytest.mark.parametrize(
    ("damage", "fault"),
    [("truncated", "bytes instead of"), ("altered", "checksum differs"), ("deleted", "is missing")],
)
def test_a_damaged_parquet_file_is_named(iow, damage, fault):
    warehouse = Warehouse()
    warehouse.load(nation(), "n")
    warehouse.load(accounts(output=(1234.5678, 5, 10)), "a")
    assert "as it was written" in iow("verify").stderr
    file = warehouse.path / "commits" / "000002" / "cells.parquet"
    whole = file.read_bytes()
    altered = whole.replace(b"\xad\xfa\x5c\x6d", b"\xad\xfa\x5c\x00", 1)
    file.unlink() if damage == "deleted" else file.write_bytes(
        altered if damage == "altered" else whole[:-9]
    )
    result = iow.invoke("verify --format csv")
    assert (result.exit_code, str(file) in result.stdout, fault in result.stdout) == (1, True, True)
    with pytest.raises(StoreError, match=r"cells\.parquet"):
        warehouse.get("a")
