"""The arguments and options that several commands take."""

from collections.abc import Callable
from typing import Any

import click

Function = Callable[..., Any]
refs = click.argument("ref", nargs=-1, required=True)
keep_going = click.option(
    "--keep-going", is_flag=True, help="Skip the tables that fail, and store the others."
)
national = click.option("--national", required=True, metavar="REF", help="The national tables.")
truth = click.option(
    "--truth", required=True, metavar="REF", help="The known tables, such as surveys."
)
basis = click.option(
    "--basis",
    type=click.Choice(["domestic", "total", "supply"]),
    default="domestic",
    show_default=True,
    help="Domestic flows, total flows, or total flows over output plus imports.",
)
households = click.option(
    "--households",
    default="households",
    metavar="CATEGORY",
    show_default=True,
    help="The final category that wages are spent on.",
)


household_income = click.option(
    "--household-income",
    metavar="X",
    help="For type II effects: a number, or a file of region, year, value.  [default: all wages, "
    "or all household consumption if that is more]",
)


def into(default: str) -> Callable[[Function], Function]:
    return click.option(
        "--into", metavar="DATASET", help=f"The dataset to write.  [default: {default}]"
    )


def stated(given: dict[str, Any]) -> dict[str, Any]:
    """The options that the user set, so that the operation's own defaults hold for the rest."""
    return {name: value for name, value in given.items() if value is not None and value != ()}


accounts = click.argument("accounts", nargs=-1, required=True)
delta = click.option(
    "--delta", type=float, help="Flegg's delta, from 0 to below 1.  [default: 0.25]"
)
size = click.option(
    "--size",
    type=click.Choice(["output", "value_added", "employment"]),
    help="What measures a region's size.  [default: output, given or estimated]",
)
