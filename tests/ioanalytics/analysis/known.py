"""Tables from the inputs of results that others have printed."""

import json

import numpy as np

import ioanalytics as io
from tests.helpers import frame, series, shared


def known(name):
    return json.loads(shared(f"known/{name}.json").read_text(encoding="utf-8"))


def brazil(year):
    """2010 is brought to the prices of 2015, as the source does."""
    case = known("brazil_extraction_sda")
    codes, given = case["sectors"], case[f"y{year}"]
    flows, final, output = (
        np.array(given[name]) / given.get("divide_by", 1) for name in ("Z", "final", "output")
    )
    return io.table_from_frames(
        "BR",
        year,
        origin="domestic",
        prices="2015",
        intermediate=frame(flows, codes),
        final=series(final, codes),
        value_added=series(output - flows.sum(axis=0), codes),
        output=series(output, codes),
    )
