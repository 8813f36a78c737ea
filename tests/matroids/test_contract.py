"""What every matroid promises, judged by its plain twin, with and without `include` and `exclude`."""

import numpy as np
import pytest

from submod_cli.matroids.quotas import matroid as quotas
from tests.models.cases import ints, model
from tests.models.matroids import MATROIDS

pytestmark = [pytest.mark.uncompiled, pytest.mark.parametrize("kind", MATROIDS)]


class Case:
    def __init__(self, kind, seed):
        self.rng = np.random.default_rng(seed)
        self.n = int(self.rng.integers(1, 14)) if seed % 4 else 40
        made = model("modular", kind, seed, self.n, pinned=seed % 2)
        self.problem, self.twin = made.problem, made.is_independent
        self.include, self.exclude = self.problem.include.tolist(), set(self.problem.exclude.tolist())
        self.matroid = self.problem.matroid.pinned(self.problem.include, self.problem.exclude)

    def allows(self, chosen):
        return not self.exclude & set(chosen) and self.twin(sorted({*self.include, *chosen}))

    def greedy_base(self, order):
        base = []
        for element in map(int, order):
            base += [element] * self.allows([*base, element])
        return base

    def random_base(self):
        return self.greedy_base(self.rng.permutation(self.n))


def cases(kind, count=24):
    return (Case(kind, seed) for seed in range(count))


def test_the_independent_set(kind):
    for case in cases(kind):
        order = case.rng.permutation(case.n)
        base = case.greedy_base(order)
        assert case.matroid.independent_set().extend(ints(order), case.n).tolist() == base
        assert case.matroid.rank == len(base)
        assert case.matroid.usable.tolist() == [e for e in range(case.n) if case.allows([e])]
        assert set(case.include) <= set(base)
        assert not case.problem.matroid.shortfalls(ints(base))


def test_violations_are_named_exactly_for_dependent_sets(kind):
    for case in cases(kind):
        for size in range(min(case.n, 10) + 1):
            chosen = case.rng.permutation(case.n)[:size].tolist()
            assert bool(case.problem.matroid.violations(ints(chosen), case.problem.ids)) != case.twin(chosen)


@pytest.mark.parametrize("small_heap", [0, quotas.SMALL_HEAP])
def test_the_heaviest_base_against_sorting(kind, small_heap, monkeypatch):
    monkeypatch.setattr(quotas, "SMALL_HEAP", small_heap)
    for case in cases(kind):
        weights = case.rng.integers(4, size=case.n).astype(float)
        among = ints(sorted({*case.random_base(), *case.rng.integers(case.n, size=case.n // 2)}))
        for candidates in (None, among):
            base = case.matroid.heaviest_base(weights, candidates).tolist()
            order = sorted(range(case.n) if candidates is None else among, key=lambda e: -weights[e])
            assert case.allows(base)
            assert sorted(weights[base]) == sorted(weights[case.greedy_base(order)])


def test_the_max_weight_base_against_sorting(kind):
    for case in cases(kind, 16):
        count = int(case.rng.choice([2, 6, 300]))
        classes = case.rng.integers(min(count, 3), size=case.n).astype(np.int32)
        base = case.matroid.max_weight_base(classes, count)
        for _ in range(40):
            before = base.elements().tolist()
            element = int(case.rng.choice(before if before and case.rng.random() < 0.7 else case.n))
            classes[element] = min(count - 1, classes[element] + case.rng.integers(3))
            successor = base.demote(element, int(classes[element]))
            after = base.elements().tolist()
            assert (successor >= 0) == (element in before)
            assert set(after) == set(before) - {element} | {successor} - {-1}
            assert case.allows(after)
            assert sorted(classes[after]) == sorted(classes[case.greedy_base(np.argsort(classes))])


def test_the_max_weight_base_refuses_what_it_cannot_do(kind):
    matroid = model("modular", kind, 0, 5).problem.matroid
    for classes in ([0, 0], [0, 0, 0, 0, 3], [-1, 0, 0, 0, 0], [0.5] * 5):
        with pytest.raises(ValueError, match="class"):
            matroid.max_weight_base(np.array(classes), 3)
    base = matroid.max_weight_base(ints([1] * 5), 3)
    for element, to, error in [(5, 2, IndexError), (-1, 2, IndexError), (0, 0, ValueError), (0, 3, ValueError)]:
        with pytest.raises(error):
            base.demote(element, to)


def test_exchanges_keep_both_bases_and_end_in_one(kind):
    for case in cases(kind):
        first, second = case.random_base(), case.random_base()
        exchange = case.matroid.base_exchange(ints(first), ints(second))
        first, second = set(first), set(second)
        while exchange.find():
            assert (exchange.ours in first - second, exchange.theirs in second - first) == (True, True)
            pair = {exchange.ours, exchange.theirs}
            assert case.allows(first ^ pair)
            assert case.allows(second ^ pair)
            keep_ours = bool(case.rng.random() < 0.5)
            exchange.settle(keep_ours)
            first, second = (first, second ^ pair) if keep_ours else (first ^ pair, second)
        assert first == second


def test_the_basis_knows_its_circuits(kind):
    for case in cases(kind):
        base = set(case.random_base())
        basis = case.matroid.basis(ints(sorted(base)))
        for _ in range(12):
            outside = sorted(set(case.matroid.usable.tolist()) - base)
            if not outside:
                break
            entering = int(case.rng.choice(outside))
            circuit = {member for member in base if case.allows(base ^ {member, entering})}
            assert {member for member in base if basis.can_swap(member, entering)} == circuit
            listed = set()
            for _ in base:
                count = basis.circuit(entering)
                listed |= set(np.asarray(basis.found)[:count].tolist())
            assert listed == circuit
            assert 0 <= basis.circuit_key(entering) < case.n
            leaving = int(case.rng.choice(sorted(circuit)))
            basis.swap(leaving, entering)
            base ^= {leaving, entering}
