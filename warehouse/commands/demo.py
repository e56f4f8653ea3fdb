"""`iow demo`."""

from typing import TYPE_CHECKING, Any

from warehouse.commands.shell.app import command, invocation

if TYPE_CHECKING:
    from warehouse import Warehouse

_NEXT = """
Open the report: {report}

Then try:
  {iow} list
  {iow} show gilan --block intermediate --origin domestic
  {iow} history gilan
  {iow} sql "select * from export_summary"
  {iow} export gilan -o gilan.xlsx
  {iow} build YOUR-ACCOUNTS.xlsx --national YOUR-TABLE.xlsx"""


@command()
def demo(warehouse: "Warehouse") -> Any:
    """Build a warehouse from the bundled sample, and show what it can do."""
    from warehouse.commands.shell.printing import Shown

    *first, last = (Shown(frame, f"\n{title}") for title, frame in warehouse.demo().items())
    advice = _NEXT.format(iow=invocation(), report=warehouse.path / "report.html")
    return [*first, last._replace(remark=advice)]
