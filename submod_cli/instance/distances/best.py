"""The largest few entries of each row: one comparison for most entries, O(log k) for the others."""

from submod_cli.arrays import Dense, Floats, Ints


def best_in_rows(block: Dense, columns: Ints, values: Floats) -> None:
    """Each row of `values` is a min-heap. Offer it the row of the block; `columns` says where its values are from."""
    size = values.shape[1]
    for row in range(block.shape[0]):
        least = values[row, 0]
        for column in range(block.shape[1]):
            value = float(block[row, column])
            if value > least:
                at, child = 0, 1
                while child < size:
                    if child + 1 < size and values[row, child + 1] < values[row, child]:
                        child += 1
                    if values[row, child] >= value:
                        break
                    values[row, at] = values[row, child]
                    columns[row, at] = columns[row, child]
                    at, child = child, 2 * child + 1
                values[row, at] = value
                columns[row, at] = column
                least = values[row, 0]
