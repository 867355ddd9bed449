"""The heat loss as text, the same in the window and on the command line."""

from thermou.core import units
from thermou.core.analysis.facade.amounts import Amount
from thermou.core.survey.facade.heat_loss import HeatLoss, Loss, Row
from thermou.core.survey.model.facade import Facade
from thermou.core.units import Unit, UnitSystem

Cell = tuple[str, str]
"""A value and its interval."""
_NOTHING = ("", "")


def money(facade: Facade) -> Unit:
    return Unit(facade.currency.strip(), 0)


def cell(unit: Unit, amount: Amount | None) -> Cell:
    return (unit.rounded(amount.value, amount.interval), unit.span(amount.interval)) if amount else ("–", "")


def in_words(unit: Unit, amount: Amount) -> str:
    value, span = cell(unit, amount)
    return f"{value} {unit.symbol}".rstrip() + f" ({span})"


def saving_of(loss: Loss | None) -> Amount | None:
    """In the most telling terms that there are: money, else energy, else W/K."""
    return (loss.cost or loss.energy or loss.coefficient) if loss else None


def saving_unit(facade: Facade, system: UnitSystem) -> Unit:
    if facade.degree_days is None:
        return units.HEAT_LOSS.unit(system)
    return units.ENERGY.si if facade.price is None else money(facade)


def loss_table(result: HeatLoss, facade: Facade, system: UnitSystem) -> tuple[list[Cell], list[list[Cell]]]:
    """Headings with their units, and the cells of each of `result.lines`. Empty columns are left out."""
    area, u, watts = (each.unit(system) for each in (units.AREA, units.U_VALUE, units.HEAT_LOSS))
    saved, yearly = saving_unit(facade, system), facade.degree_days is not None

    def size(row: Row) -> Cell:
        return (
            (units.LENGTH.unit(system).text(row.length), "") if row.kind == "bridge" else cell(area, row.area)
        )

    def transmittance(row: Row) -> Cell:
        if row.verdict == "inconclusive" or row.kind == "total":
            return _NOTHING if row.kind == "total" else ("–", "")
        value, span = cell(units.LINEAR_LOSS.unit(system), row.psi) if row.psi else cell(u, row.u)
        return f"ψ {value}" if row.psi else value, span

    def share(row: Row) -> Cell:
        return "within" if row.within is not None and row.loss else units.PERCENT.si.number(row.share), ""

    lines = result.lines
    columns = [
        (("Element", ""), [(row.name, row.source_name) for row in lines]),
        (("Area", area.symbol), list(map(size, lines))),
        (("U", u.symbol), list(map(transmittance, lines))),
        (("Loss", watts.symbol), [cell(watts, row.loss.coefficient if row.loss else None) for row in lines]),
        (("Share", "%"), list(map(share, lines))),
    ]
    if yearly:
        columns.append(
            (("A year", "kWh"), [cell(units.ENERGY.si, r.loss.energy if r.loss else None) for r in lines])
        )
    if yearly and facade.price is not None:
        cost = money(facade)
        columns.append(
            (
                ("Cost", f"{cost.symbol} a year".strip()),
                [cell(cost, r.loss.cost if r.loss else None) for r in lines],
            )
        )
    if any(row.saving for row in lines):
        heading = "Saving", f"{saved.symbol} a year".strip() if yearly else saved.symbol
        columns.append(
            (heading, [cell(saved, saving_of(row.saving)) if row.saving else _NOTHING for row in lines])
        )
    columns.append((("Verdict", ""), [(row.basis, "") for row in lines]))
    return [heading for heading, _ in columns], [
        list(row) for row in zip(*(cells for _, cells in columns), strict=True)
    ]
