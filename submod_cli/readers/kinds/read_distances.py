"""Distances and similarities: the pairs that go without saying, and signs that they are not what they are given as."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from submod_cli.arrays import Dense, Floats, Ints, Longs, SparseRows, mask_of, positions
from submod_cli.data import dense, sparse
from submod_cli.data.matrix import Matrix
from submod_cli.ids import Numbered
from submod_cli.readers.kinds.read_matrix import read_matrix
from submod_cli.readers.source import Source
from submod_cli.readers.text.cells import Cells, inverse, locate
from submod_cli.readers.text.holes import Holes
from submod_cli.readers.text.titles import LENGTH_WORDS, SIMILARITY_WORDS, words_in
from submod_cli.runtime import capacity
from submod_cli.wording import quote

MARKS = r"9{3,}|32767|65535|214748364[78]|429496729[56]|922337203685\d*|340282\d*"  # the digits of the usual ones
GAP = 20  # any other mark is so many times the largest real distance
GLANCE = 30  # rows and columns that a suspicion rests on
DISTANCE_WORDS = LENGTH_WORDS - {"weight", "m", "time"}


def read_distances(source: Source, is_capped: bool = False) -> Matrix:
    """A row per candidate. A pair that is out of reach is infinite, or has no entry.

    If a radius or a penalty caps the distances, a huge one does no harm whatever it means.
    """
    holes = Holes(source.options.get("unreachable"))
    matrix = _completed(read_matrix(source, "clients", holes=holes), source, holes, are_distances=True)
    if holes.found and not isinstance(matrix.values, SparseRows):
        matrix = replace(matrix, values=holes.settled(matrix.filled()))
    corner, values, is_stated = _corner(matrix), matrix.values, source.options.has
    if not is_stated("unreachable") and not is_capped:
        refuse_mark(values.filled() if isinstance(values, SparseRows) else values, source)
    is_open = not (isinstance(values, SparseRows) or is_stated("symmetric") or is_stated("unreachable"))
    if corner.size and is_open and _has_zeros_for_gaps(corner):
        advice = "if 0 means no way, set `unreachable: [0]` or give the edges under `graph`; else set `unreachable: []`"
        raise source.error(f"many different places are at distance 0; {advice}")
    is_alike = corner.size and (corner.diagonal() == corner.max()).all() and corner.min() < corner.max() in (1, 100)
    if is_alike and not is_stated("diagonal"):
        advice = "if these are similarities, give them under `similarity`, and else set `diagonal: false`"
        raise source.error(f"no id is further from another than from itself; {advice}")
    return matrix


def read_similarities(source: Source, signed: bool = False, is_kernel: bool = False) -> Matrix:
    """A row per candidate. A kernel is checked by its objective, so it is completed only as its options say."""
    is_stated = any(map(source.options.has, ("unreachable", "diagonal", "symmetric")))
    holes = Holes(source.options.get("unreachable"))
    stand_ins = holes if is_stated and not signed else None
    matrix = read_matrix(source, "candidates" if is_kernel else "clients", signed=signed, holes=stand_ins)
    if is_stated or not is_kernel:
        matrix = _completed(matrix, source, holes, are_distances=False)
    corner, title = _corner(matrix), str(source.options.values.get("value") or "")
    if title and DISTANCE_WORDS.intersection(words_in(title)) and SIMILARITY_WORDS.isdisjoint(words_in(title)):
        otherwise = "if it is a similarity, name the column by its position"
        raise source.error(f"if {quote(title)} is better when it is less, give the data under `distance`; {otherwise}")
    is_open = not is_kernel and not source.options.has("diagonal")
    if corner.size and is_open and not any(corner.diagonal()) and (corner > 0).mean() > 0.5:
        advice = "give distances under `distance`; else set `diagonal: true`, or `diagonal: false` to keep the zeros"
        raise source.error(f"each id is less similar to itself than to others; {advice}")
    return holes.left_out(matrix) if is_stated else matrix


def _completed(matrix: Matrix, source: Source, holes: Holes, are_distances: bool) -> Matrix:
    diagonal, symmetric = source.options.flag("diagonal"), source.options.flag("symmetric")
    if not isinstance(values := matrix.values, SparseRows) and _is_square(matrix):
        if symmetric is not False and len(values) >= (2 if symmetric else 3 if are_distances else 4):
            values = _unpadded(values, bool(symmetric))
        is_marked = (holes.numbers or diagonal) and not np.isfinite(values.diagonal()).any()
        if is_marked or (diagonal and not are_distances and not values.diagonal().any()):  # those pairs are not given
            values, holes.found = values.copy(), True
            np.fill_diagonal(values, np.nan)
    matrix, has_gaps = replace(matrix, values=values), holes.found or isinstance(values, SparseRows)
    return _with_implied_pairs(matrix, source, are_distances) if has_gaps else matrix


def _unpadded(values: Dense, is_stated: bool) -> Dense:
    """A triangle in place of the zeros that face it. Unasked, that takes an even diagonal and a full triangle."""
    if np.count_nonzero(values[0, 1:]) and np.count_nonzero(values[1:, 0]):
        return values
    above = ~np.tri(len(values), dtype=np.bool_)
    zeros, given = sorted((values[above], values.T[above]), key=np.count_nonzero)
    is_evident = np.count_nonzero(given) > 0.8 * len(given) and (values.diagonal() == values[0, 0]).all()
    return np.where(values == 0, values.T, values) if (is_stated or is_evident) and not zeros.any() else values


def _has_zeros_for_gaps(corner: Dense) -> bool:
    """Places at distance 0 from each other are equally far from the rest. In a matrix of edges, most such are not."""
    firsts, seconds = np.nonzero(corner == 0)
    unlike = np.count_nonzero((corner[firsts] != corner[seconds]).any(axis=1))
    return bool(not corner.diagonal().any() and 4 * unlike > corner.size - len(corner))


def _corner(matrix: Matrix) -> Dense:
    """The values among the first ids, if three or more are on both sides, which are equally long; and else none."""
    none, first = np.zeros((0, 0)), np.arange(min(len(matrix.rows), GLANCE), dtype=np.int32)
    if len(first) < 3 or len(matrix.rows) != len(matrix.columns):
        return none
    twins = first if _is_square(matrix) else matrix.columns.find(matrix.rows.take(first))
    return _among(matrix, twins, 0.0) if twins.min() >= 0 else none


def _among(matrix: Matrix, twins: Ints, gap: float) -> Dense:
    """The values of the first rows in these columns, one for each row; and `gap` where there is none, or no column."""
    if not isinstance(matrix.values, SparseRows):
        return np.where(twins < 0, gap, matrix.values[: len(twins), twins])
    rows, corner = matrix.values.take(np.arange(len(twins), dtype=np.int32)), np.full((len(twins), len(twins) + 1), gap)
    corner[rows.row_of_entries(), inverse(twins, rows.width)[rows.columns]] = rows.filled()
    return corner[:, :-1]


def refuse_mark(values: Dense, source: Source, may_repeat: bool = False) -> None:
    """Ask about a largest distance that stands far above the rest, and repeats or is a usual mark for "no way"."""
    values = values[:, None] if values.ndim == 1 else values
    values = values.T if values.flags.f_contiguous and values.shape[1] > 1 else values
    largest = float(values.max(initial=0))
    largest = largest if largest < np.inf else float(values.max(initial=0, where=values < np.inf))
    if largest < 999:
        return
    text = np.format_float_positional(values.dtype.type(largest), trim="-") if largest < 1e16 else repr(largest)
    is_usual = re.fullmatch(MARKS, text.partition("e")[0].replace(".", "").rstrip("0")) is not None
    count, second = 0, 0.0
    for band in dense.bands(len(values), values.shape[1], None, 1 << 16):
        count += int(np.count_nonzero(values[band] == largest))
        second = max(second, float(values[band].max(initial=0, where=values[band] < largest)))
        if second * (2 if is_usual else GAP) > largest:
            return
    if (count > 1 and second and not may_repeat) or is_usual:
        advice = f"if it means out of reach, set `unreachable: [{text}]`, and else `unreachable: []`"
        raise source.error(f"the distance {text} is far above all others; {advice}")


class Pairs(NamedTuple):
    """Given pairs. The places are numbered: first the candidates, then the clients that are none."""

    tails: Ints
    heads: Ints
    values: Floats

    def lack_returns(self) -> Longs:
        """The pairs that are not given the other way too."""
        forth, back = (a.astype(np.int64) << 32 | b for a, b in ((self.tails, self.heads), (self.heads, self.tails)))
        return np.flatnonzero(~np.isin(back, forth, assume_unique=True))

    def are_one_way(self) -> bool:
        """Is no pair of two places given in both directions? Mostly a look at one place tells."""
        if not (apart := self.tails != self.heads).any():
            return False
        place = self.tails[apart.argmax()]
        if np.isin(self.heads[apart & (self.tails == place)], self.tails[self.heads == place]).any():
            return False
        return len(self.lack_returns()) == np.count_nonzero(apart)

    def plus(self, tails: Ints, heads: Ints, values: Floats) -> "Pairs":
        return Pairs(np.append(self.tails, tails), np.append(self.heads, heads), np.append(self.values, values))


def _is_square(matrix: Matrix) -> bool:
    """Are the rows and the columns the same things in the same order, as far as their ids tell?"""
    sides = matrix.rows, matrix.columns
    return len(sides[0]) == len(sides[1]) and (any(isinstance(ids, Numbered) for ids in sides) or sides[0] == sides[1])


def _with_implied_pairs(matrix: Matrix, source: Source, are_distances: bool) -> Matrix:
    """NaN in a dense matrix, like no entry in a sparse one, is a pair that is not given."""
    diagonal, symmetric = source.options.flag("diagonal"), source.options.flag("symmetric")
    is_dense, size = not isinstance(matrix.values, SparseRows), len(matrix.rows)
    is_alike = is_dense and _is_square(matrix)
    places = np.arange(size, dtype=np.int32) if is_alike else locate(matrix.columns, matrix.rows)  # of the clients
    shared, others = positions(places >= 0), positions(places < 0)
    if not len(shared) and (diagonal or symmetric):
        raise source.error("`diagonal` and `symmetric` need ids that are on both sides, and there is none")
    is_same = len(shared) == size and not len(others)
    is_chance = not is_same and isinstance(matrix.rows, Numbered)
    is_unasked = not (diagonal or symmetric)
    if not len(shared) or (is_unasked and (is_chance or _starts_two_way(matrix, places))):
        return matrix
    places[others] = size + np.arange(len(others))
    if not isinstance(given := matrix.values, SparseRows):
        capacity.require_memory(60 * given.size, matrix.name)
        given = sparse.masked(given, ~np.isnan(given))
    count, pairs = size + len(others), Pairs(given.row_of_entries(), places[given.columns], given.filled())
    selves = np.flatnonzero(pairs.tails == pairs.heads)
    apart, own = len(pairs.tails) - len(selves), pairs.values[selves]
    density, mirror = 2 * apart / max(count * (count - 1), 1), symmetric  # of a triangle
    is_even = is_same and len(selves) == count > 2 and (own == (0 if are_distances else pairs.values.max())).all()
    are_alike = not len(selves) and (2 * len(shared) > size or not matrix.columns[int(shared[0])].isdigit())
    if symmetric is None and (is_even or not len(selves)) and pairs.are_one_way():
        is_ordered = (pairs.tails <= pairs.heads).all() or (pairs.tails >= pairs.heads).all()
        is_triangle = density > 0.5 and size - len(shared) <= len(shared) >= len(others) > 0  # its tips are on one side
        mirror = (is_same and (density == 1 or (is_ordered and not is_even))) or (is_triangle and not is_even)
        if not mirror and apart > 2 and (is_even or (are_alike and diagonal is not False and len(shared) > 1)):
            raise source.error("no pair is given in both directions; set `symmetric: true` or `symmetric: false`")
    zeros = not len(selves) and (is_same or mirror) if diagonal is None else diagonal
    if diagonal is None and (are_alike and not zeros if are_distances else are_alike or zeros):
        advice = "set `diagonal: true` (and `symmetric: true` if each pair is given once), or else `diagonal: false`"
        raise source.error(f"some ids are on both sides, but none is paired with itself; {advice}")
    if not (mirror or zeros):
        return matrix
    if mirror:
        lacking = pairs.lack_returns()
        pairs = pairs.plus(pairs.heads[lacking], pairs.tails[lacking], pairs.values[lacking])
    if zeros:
        both = mask_of(np.arange(count, dtype=np.int32) if mirror else places[shared], count)
        both[pairs.tails[selves]] = False
        itself = 0 if are_distances else pairs.values.max(initial=1, where=np.isfinite(pairs.values))
        pairs = pairs.plus(positions(both), positions(both), np.full(np.count_nonzero(both), itself))
    rows, columns = matrix.rows, matrix.columns
    if mirror and not is_same:
        sides = [Cells.of(rows), Cells.of(columns)]  # the ids go in the order of the side that a triangle starts on
        rows = columns = Cells.joined(sides[::-1] if len(others) and others[0] == 0 else sides).coded()[1]
        order = locate(Cells.joined([sides[0], sides[1].pick(others)]), rows)
        pairs = Pairs(order[pairs.tails], order[pairs.heads], pairs.values)
    else:
        pairs = pairs._replace(heads=inverse(places, count)[pairs.heads])
    if not is_dense:
        return replace(matrix, rows=rows, columns=columns, values=sparse.by_rows(*pairs, len(rows), len(columns)))
    values: Any = np.full((len(rows), len(columns)), np.nan, matrix.filled().dtype)
    values[pairs.tails, pairs.heads] = pairs.values
    return replace(matrix, rows=rows, columns=columns, values=values)


def _starts_two_way(matrix: Matrix, places: Ints) -> bool:
    """Do the first rows show a pair of a place with itself, and one in both directions? Then nothing is implied."""
    given = ~np.isnan(_among(matrix, inverse(places, len(matrix.rows))[:GLANCE], np.nan))
    return bool(given.diagonal().any() and np.triu(given & given.T, 1).any())
