"""The library as a notebook meets it: help, display, notes and messages."""

import inspect
import re

import click
import pandas as pd
import pytest

import ioanalytics as io
import warehouse
from tests.helpers import ROOT, accounts, nation
from warehouse.commands import iow as group
from warehouse.flags import with_flags

FUNCTIONS = [name for name in io.__all__ if inspect.isfunction(getattr(io, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_gives_each_parameter_the_result_and_an_example(name):
    function = getattr(io, name)
    parts = [f"{parameter}: " for parameter in inspect.signature(function).parameters]
    assert [part for part in (*parts, "Returns:", ">>> ") if part not in function.__doc__] == []


def test_whatever_is_returned_is_exported():
    classes = [thing for name in io.__all__ if inspect.isclass(thing := getattr(io, name))]
    methods = [m for c in classes for name, m in vars(c).items() if not name.startswith("_")]
    functions = [*(getattr(io, name) for name in FUNCTIONS), *filter(inspect.isfunction, methods)]
    returned = " ".join(str(function.__annotations__.get("return")) for function in functions)
    assert set(re.findall(r"ioanalytics[\w.]*\.(\w+)", returned)) <= set(io.__all__)


def test_functions_on_coefficients_take_a_table():
    flows = pd.DataFrame([[50.0, 10.0], [0.0, 0.0]], ["a", "b"], ["a", "b"])
    output = pd.Series({"a": 100.0, "b": 40.0})
    table = io.table_from_frames("X", 2020, intermediate=flows, output=output, origin="domestic")
    assert io.output_multipliers(table).to_dict() == {"a": 2.0, "b": 1.5}
    assert io.leontief_inverse(table).loc["a"].tolist() == [2.0, 0.5]


@pytest.mark.parametrize("function", [io.ghosh_inverse, io.symmetrize, io.check_table, io.to_long])
def test_functions_on_tables_refuse_coefficients(function):
    with pytest.raises(io.InputError, match="needs a Table, and got DataFrame"):
        function(io.input_coefficients(nation()))


@pytest.mark.parametrize(
    "function",
    [
        io.input_coefficients,
        io.ghosh_inverse,
        io.leontief_inverse,
        io.output_multipliers,
        io.satellite_multipliers,
        io.extraction,
    ],
)
def test_results_keep_their_notes(function):
    assert "import-split" in [note.topic for note in function(nation()).attrs["notes"]]


def test_tables_and_results_show_as_html(empty, economy):
    table = economy.national(2020).replace(sector_labels={"S01": io.Label("<b>Farms")})
    assert "&lt;b&gt;Farms" in table._repr_html_()
    provinces = io.estimate_interregional(table, economy.accounts(2020))
    assert provinces.notes and provinces.multipliers().attrs["notes"] == list(provinces.notes)
    results = [
        empty.load(table, "t"),
        provinces,
        table.part("intermediate"),
        io.ras([[1, 1], [1, 1]], [3, 1], [2, 2]),
        io.compare(table, table),
        io.price_shock(table, {"S01": 10}),
        io.match_sectors(nation(), accounts()),
        io.fill_accounts([accounts()]),
        io.calibrate([(table, economy.accounts(2020)[0], economy.surveys(2020)[0])], step=0.5),
    ]
    assert all("<table" in result._repr_html_() for result in results)
    assert "Warehouse" in dir(warehouse)


def test_the_library_names_arguments_and_the_command_line_flags(iow, loaded):
    with pytest.raises(io.InputError, match="pass `keep_unmapped=True` to"):
        io.aggregate_sectors(nation(), {"a": "x"})
    pd.DataFrame({"code": ["S01"], "group": ["x"]}).to_csv("map.csv", index=False)
    assert "pass --keep-unmapped to" in iow.error("aggregate national --map map.csv --into x")


def test_every_argument_that_a_message_names_has_a_flag():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("ioanalytics/*/*.py"))
    assert not re.findall(r"--[a-z]+|`iow ", source)
    options = [p for c in group.commands.values() for p in c.params if isinstance(p, click.Option)]
    flags = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
    named = with_flags(" ".join(re.findall(r"`\w+=[^`]*`|`\w+\(\)`", source)))
    assert set(re.findall(r"--[\w-]+", named)) <= flags
    assert set(re.findall(r"`iow ([\w-]+)", named)) <= set(group.commands)
