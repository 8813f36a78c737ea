"""Tiny random problems of every kind, each with a twin that says what it means in the plainest terms."""

import math
from dataclasses import dataclass
from itertools import combinations

import networkx as nx
import numpy as np
import scipy.sparse

import submod_cli


def numbers(rng, *shape):
    """Full of zeros and ties half of the time, and otherwise of very different sizes."""
    if rng.random() < 0.5:
        return rng.integers(4, size=shape).astype(float)
    return rng.random(shape) ** 3 * (rng.random(shape) < 0.7) * 10


def coverage(rng, n):
    sets = [set(rng.integers(n + 2, size=rng.integers(5)).tolist()) for _ in range(n)]
    sets[0].add(0)
    weights = dict.fromkeys(set().union(*sets), 1.0)
    spec = {"type": "coverage", "sets": {str(e): sorted(items) for e, items in enumerate(sets)}}
    if rng.random() < 0.5:
        weights = spec["weights"] = dict(zip(weights, numbers(rng, len(weights)).tolist(), strict=True))
    return spec, lambda chosen: sum(weights[item] for item in set().union(*(sets[e] for e in chosen)))


def similarity(rng, n, convert=np.asarray):
    scores, weights = numbers(rng, n + 3, n).astype(np.float32), numbers(rng, n + 3)
    spec = {"type": "facility-location", "similarity": convert(scores), "weights": weights}
    return spec, lambda chosen: float(weights @ scores[:, list(chosen)].max(axis=1, initial=0))


def sparse_similarity(rng, n):
    return similarity(rng, n, scipy.sparse.csr_array)


def distances(rng, n):
    points = rng.random((n, 2))
    far = np.linalg.norm(points[:, None] - points, axis=2)
    spec = {"type": "facility-location", "points": points, "metric": "euclidean"}
    return spec, lambda chosen: float((far.max() - far[:, list(chosen)]).max(axis=1, initial=0).sum())


def probabilistic(rng, n):
    chances, weights = np.minimum(numbers(rng, 5, n) / 3, 1), numbers(rng, 5)
    spec = {"type": "probabilistic-coverage", "probabilities": chances, "weights": weights}
    return spec, lambda chosen: float(weights @ (1 - (1 - chances[:, list(chosen)]).prod(axis=1)))


def features(rng, n, concave="sqrt"):
    rows, weights = numbers(rng, n, 4), numbers(rng, 4)
    curve = {"sqrt": np.sqrt, "log1p": np.log1p, "cap": lambda z: np.minimum(z, 4)}[concave]
    spec = {"type": "features", "features": rows, "weights": weights, "concave": concave}
    spec |= {"cap": 4} if concave == "cap" else {}
    return spec, lambda chosen: float(weights @ curve(rows[list(chosen)].sum(axis=0)))


def log_det(rng, n):
    points = rng.normal(size=(n, 3)) * (rng.random((n, 1)) < 0.9)
    kernel = points @ points.T
    spec = {"type": "log-det", "scale": 2} | ({"points": points} if rng.random() < 0.5 else {"similarity": kernel})
    return spec, lambda chosen: np.linalg.slogdet(np.eye(len(chosen)) + 2 * kernel[np.ix_(chosen, chosen)])[1]


def modular(rng, n):
    values = numbers(rng, n)
    return {"type": "modular", "values": values}, lambda chosen: float(values[list(chosen)].sum())


def summed(rng, n, kinds):
    specs, twins = zip(*(kind(rng, n) for kind in kinds), strict=True)
    weights = rng.choice([0.5, 1, 3], len(kinds)).tolist()
    spec = {"type": "sum", "terms": [{**term, "weight": w} for term, w in zip(specs, weights, strict=True)]}
    return spec, lambda chosen: sum(w * twin(chosen) for w, twin in zip(weights, twins, strict=True))


def python_function(rng, n):
    _, twin = features(rng, n)
    return {"type": "python", "callable": lambda ids: twin(sorted(map(int, ids))), "elements": n}, twin


OBJECTIVES = {
    "coverage": coverage,
    "similarity": similarity,
    "sparse-similarity": sparse_similarity,
    "distances": distances,
    "probabilistic": probabilistic,
    "sqrt": features,
    "log1p": lambda rng, n: features(rng, n, "log1p"),
    "cap": lambda rng, n: features(rng, n, "cap"),
    "log-det": log_det,
    "modular": modular,
    "exact-sum": lambda rng, n: summed(rng, n, [coverage, similarity, modular]),
    "mixed-sum": lambda rng, n: summed(rng, n, [probabilistic, features, log_det]),
    "python": python_function,
}


def uniform(rng, n):
    k = int(rng.integers(1, n // 2 + 2))
    return {"type": "uniform", "k": k}, lambda chosen: len(chosen) <= k


def partition(rng, n, with_total=False):
    groups = np.unique(rng.integers(rng.integers(1, 5), size=n), return_inverse=True)[1]
    sizes = np.bincount(groups)
    limits = rng.integers(4, size=len(sizes)) + (n > 20) * rng.integers(n // 2 + 1)
    minimums = rng.integers(np.minimum(limits, sizes) + 1) * with_total
    total = int(minimums.sum() + rng.integers(4)) if with_total else n
    spec = {"type": "partition", "groups": {str(e): f"g{group}" for e, group in enumerate(groups)}}
    spec["limit"] = {f"g{group}": int(limit) for group, limit in enumerate(limits)}
    if with_total:
        spec |= {"total": total, "minimum": {f"g{group}": int(least) for group, least in enumerate(minimums)}}

    def twin(chosen):
        counts = np.bincount(groups[list(chosen)], minlength=len(sizes))
        return bool((counts <= limits).all() and np.maximum(counts, minimums).sum() <= total)

    return spec, twin


def laminar(rng, n):
    families, waiting = [], [rng.permutation(n).tolist()]
    while waiting:
        members = waiting.pop()
        if rng.random() < 0.7 or not families:
            families.append((members, int(rng.integers(len(members) // 4, len(members) // 2 + 2))))
        if len(members) > 1:
            cut = rng.integers(1, len(members))
            waiting += [part for part in (members[:cut], members[cut:]) if rng.random() < 0.75]
    listed = [{"name": f"f{i}", "elements": list(map(str, m)), "limit": limit} for i, (m, limit) in enumerate(families)]
    spec = {"type": "laminar", "families": [listed[i] for i in rng.permutation(len(listed))]}
    return spec, lambda chosen: all(len(set(chosen) & set(members)) <= limit for members, limit in families)


def graphic(rng, n):
    edges = rng.integers(n // 2 + 1, size=(n, 2)).tolist()

    def twin(chosen):
        return not len(chosen) or nx.is_forest(nx.MultiGraph([edges[e] for e in chosen]))

    return {"type": "graphic", "edges": edges}, twin


def linear(rng, n):
    vectors = rng.integers(-1, 2, size=(n, 3))

    def twin(chosen):
        return not len(chosen) or int(np.linalg.matrix_rank(vectors[list(chosen)])) == len(chosen)

    return {"type": "python", "callable": lambda ids: twin(sorted(map(int, ids)))}, twin


MATROIDS = {
    "uniform": uniform,
    "partition": partition,
    "minimums": lambda rng, n: partition(rng, n, with_total=True),
    "laminar": laminar,
    "graphic": graphic,
    "python": linear,
}


@dataclass
class Model:
    problem: submod_cli.Problem
    value: object  # the twin of the objective
    is_independent: object  # and of the matroid

    def positions(self, ids):
        return self.problem.ids.find(ids).tolist()

    def bases(self):
        """All that hold `include` and avoid `exclude`."""
        include = self.problem.include.tolist()
        free = sorted(set(range(len(self.problem.ids))) - set(include) - set(self.problem.exclude.tolist()))
        base = list(include)
        for element in free:
            base += [element] * self.is_independent([*base, element])
        every = ([*include, *others] for others in combinations(free, len(base) - len(include)))
        return [chosen for chosen in every if self.is_independent(chosen)]

    def optimum(self):
        return max(map(self.value, self.bases()))


def model(objective, matroid, seed, n=9, pinned=False):
    rng = np.random.default_rng(seed)
    if objective in WELFARE:
        return WELFARE[objective](rng)
    (goal, value), (rule, is_independent) = OBJECTIVES[objective](rng, n), MATROIDS[matroid](rng, n)
    include, exclude = [], []
    if pinned:  # pin to a random base, so that the minimums can still be met
        base = []
        for element in rng.permutation(n).tolist():
            base += [element] * is_independent([*base, element])
        include = [e for e in base if rng.random() < 0.3]
        exclude = [e for e in range(n) if e not in base and rng.random() < 0.3]
    problem = submod_cli.build(goal, rule, include=list(map(str, include)), exclude=list(map(str, exclude)))
    return Model(problem, value, is_independent)


def welfare(rng, spec, twins, items):
    copies = int(rng.integers(1, 3))

    def value(chosen):
        return sum(twin([e % items for e in chosen if e // items == player]) for player, twin in enumerate(twins))

    def is_independent(chosen):
        return bool(np.bincount(np.array(chosen, int) % items, minlength=1).max() <= copies)

    return Model(submod_cli.build({"type": "welfare", "copies": copies, **spec}), value, is_independent)


def table_welfare(rng, budget):
    bids = numbers(rng, 3, 3)
    twins = [lambda own, row=row: min(budget, float(row[own].sum())) for row in bids]
    return welfare(rng, {"valuations": bids} | ({"budget": budget} if budget < math.inf else {}), twins, 3)


def player_welfare(rng, kinds):
    specs, twins = zip(*(kind(rng, 3) for kind in kinds), strict=True)
    return welfare(rng, {"players": dict(zip("abc", specs, strict=True))}, twins, 3)


WELFARE = {
    "additive-welfare": lambda rng: table_welfare(rng, math.inf),
    "budgeted-welfare": lambda rng: table_welfare(rng, 4),
    "exact-welfare": lambda rng: player_welfare(rng, [coverage, similarity, modular]),
    "mixed-welfare": lambda rng: player_welfare(rng, [coverage, features, log_det]),
}
EVERY_OBJECTIVE = [*OBJECTIVES, *WELFARE]
EVERY_PAIR = [(o, m) for o in OBJECTIVES for m in MATROIDS] + [(o, "partition") for o in WELFARE]


def ints(elements):
    return np.array(elements, np.int32)


def multilinear(value, x):
    """F(x), by enumeration."""
    support = np.flatnonzero(x).tolist()
    subsets = (list(chosen) for size in range(len(support) + 1) for chosen in combinations(support, size))
    return sum(value(s) * math.prod(x[e] if e in s else 1 - x[e] for e in support) for s in subsets)
