"""Which units are for the person at a sheet to choose."""

from standards.declaration import BySystem, Log, Method, Number, Table
from standards.units import Quantity


def quantities_chosen_on(method: Method) -> list[Quantity]:
    """List the quantities that are typed on the sheet, and the report's system if a result depends on it."""
    numbers = method.readings_of(Number)
    columns = (column for log in method.readings_of(Log) for column in log.columns)
    used = {number.unit for number in (*numbers, *columns) if number.name not in method.from_equipment}
    tables = (entry for entry in method.entries.values() if isinstance(entry, Table))
    outputs = (*method.results, *(output for table in tables for output in table.outputs.values()))
    if any(isinstance(output.unit, BySystem) for output in outputs):
        used.add(Quantity.UNIT_WEIGHT)
    return [quantity for quantity in Quantity if quantity in used]
