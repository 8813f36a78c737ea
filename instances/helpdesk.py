"""The objective and the constraint of helpdesk.yaml. Each takes a frozenset of ids."""

from itertools import product

CALLERS = {"English": 50, "Spanish": 30, "Polish": 12, "Hindi": 18, "Twi": 6}
FLUENCY = {
    "Ama": {"English": 1.0, "Twi": 1.0},
    "Bo": {"English": 0.8, "Polish": 1.0},
    "Cleo": {"English": 0.6, "Spanish": 1.0},
    "Dev": {"English": 0.9, "Hindi": 1.0},
    "Eli": {"Spanish": 0.7, "Polish": 0.5},
    "Fay": {"Hindi": 0.6, "Spanish": 0.4, "Twi": 0.5},
}
FREE = {"Ama": ["Mon"], "Bo": ["Mon", "Tue"], "Cleo": ["Tue"], "Dev": ["Tue"], "Eli": ["Wed"], "Fay": ["Mon", "Wed"]}


def callers_understood(staff: frozenset[str]) -> float:
    """Each caller gets the most fluent of the staff: monotone and submodular."""
    return sum(
        count * max((FLUENCY[person].get(language, 0) for person in staff), default=0)
        for language, count in CALLERS.items()
    )


def each_gets_a_shift(staff: frozenset[str]) -> bool:
    """Can they all have different days? The sets that can are a transversal matroid."""
    return any(len(set(days)) == len(staff) for days in product(*(FREE[person] for person in staff)))
