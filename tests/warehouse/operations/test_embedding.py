import pytest

from tests.helpers import assert_balanced, nation
from tests.worlds import world
from warehouse import Warehouse


def test_embed_from_files_repeats_and_follows_the_national_table(iow, tmp_path):
    warehouse = Warehouse(tmp_path / "iow-data")
    warehouse.load(world().table(2016, unit="million US dollars"), "world")
    warehouse.load(nation(year=1395), "national", unit="billion rials")
    files = {
        "map.csv": "code,group\na,A01_02\nb,C10\nc,D\n",
        "trade.csv": "country,exports,imports\nDEU,11,7\nIraq,16.5,28\nTotal,27.5,35\n",
        "rates.csv": "year,rate\n1395,2000\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    line = "embed national --world world --trade trade.csv --map map.csv"
    assert "--exchange-rate" in iow.error(line)
    assert "no part of a multi-region" in iow.error(line.replace("world world", "world national"))
    printed = iow(f"{line} --exchange-rate 2000").stderr
    assert "counted as ROW: Iraq" in printed and "known only in total" in printed
    assert set(iow.rows(f"{line} --exchange-rate rates.csv")["status"]) == {"unchanged"}
    assert "known only in total" in iow("notes world-embedded/N").stdout

    country = warehouse.get("world-embedded/N/2016")
    assert_balanced(country)
    assert country.output.tolist() == [50, 25, 40]
    query = "SELECT sum(value) FROM bilateral_flows WHERE region = 'DEU' AND partner = 'N'"
    assert warehouse.sql(query).to_numpy().item() == pytest.approx(11)

    warehouse.load(nation(year=1395), "national", unit="million rials")
    assert set(warehouse.status()["dataset"]) == {"world-embedded"}
    warehouse.refresh()
    assert warehouse.get("world-embedded/N").output.tolist() == pytest.approx([0.05, 0.025, 0.04])
