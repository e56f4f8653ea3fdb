import pytest

from warehouse import InputError


def test_drop_hides_a_table_and_its_results_and_keeps_its_history(loaded, economy):
    loaded.analyze("survey")
    loaded.drop("survey/SYN-01")
    for view in ("tables", "cells", "multipliers"):
        assert loaded.sql(f"from {view} where dataset = 'survey' and region = 'SYN-01'").empty
    assert loaded.history("survey/SYN-01/2020")["method"].tolist() == ["load", "drop"]
    with pytest.raises(InputError, match="was dropped"):
        loaded.get("survey/SYN-01/2020")
    loaded.load(loaded.get("survey/SYN-01/2020@1"), "survey")
    assert loaded.sql("select version from tables where dataset = 'survey' and region = 'SYN-01'")[
        "version"
    ].tolist() == [2]
    assert loaded.sql("from multipliers where region = 'SYN-01'").empty
