import pytest

import ioanalytics as io
from ioanalytics.table.units import conversion_factor


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("billion rials", "million rials", 1000),
        ("میلیارد ریال", "Million Rial", 1000),
        ("هزار میلیارد تومان", "billion IRR", 10_000),
        ("亿元", "10,000 yuan", 10_000),
        ("000 kunas", "HRK million", 0.001),
    ],
)
def test_units_convert(source, target, factor):
    assert conversion_factor(source, target) == pytest.approx(factor)


def test_currencies_do_not_convert():
    with pytest.raises(io.InputError, match="cannot be converted"):
        conversion_factor("million euro", "million rials")
