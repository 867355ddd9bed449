"""The choice and order of a report's sections and images."""

from collections.abc import Sequence

from thermou.core.survey.model.report import Selection


def arranged(ids: Sequence[str], selection: Selection) -> list[str]:
    """All of `ids` in the user's order. One that the order does not know follows its usual predecessor."""
    present = set(ids)
    order = [id for id in dict.fromkeys(selection.order) if id in present]
    placed = set(order)
    followers: dict[str | None, list[str]] = {}
    leader = None
    for id in ids:
        if id in placed:
            leader = id
        else:
            followers.setdefault(leader, []).append(id)
    return [*followers.get(None, ()), *(each for id in order for each in (id, *followers.get(id, ())))]


def chosen(ids: Sequence[str], selection: Selection) -> list[str]:
    hidden = set(selection.hidden)
    return [id for id in arranged(ids, selection) if id not in hidden]
