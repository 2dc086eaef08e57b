"""Permute a square sparse matrix to block-triangular form, so that it is solved block by block.

`diagonal_blocks` looks only at where the nonzeros are, and takes three steps:

1. A row with one entry left is a block that comes first, and a column with one entry left a block
   that comes last. Removing these *singletons* in turn leaves little of most bases.
2. A perfect matching of the other rows to columns puts a nonzero on every place of the diagonal.
3. Say that column j depends on column k if the row matched to j has an entry in k. The strongly
   connected components of that graph are the diagonal blocks. Tarjan's algorithm finds each after
   all those that it depends on, which makes the matrix block lower triangular.

NetworkX offers steps 2 and 3. On the optimal bases of seven Netlib problems, with its graphs to
build, it measured 3 to 6.5 times as slow. Importing it adds about two thirds to the time that
lpsolve and this engine take to import, and it could not check the time limit.

References
----------
A. Pothen and C.-J. Fan, "Computing the block triangular form of a sparse matrix", ACM Transactions
on Mathematical Software 16, 1990.

R. Tarjan, "Depth-first search and linear graph algorithms", SIAM Journal on Computing 1, 1972.
"""

from collections.abc import Iterator

from lpsolve.engines.revised.matrix import SparseVector
from lpsolve.runtime.progress import tick


class SingularMatrix(Exception):
    """The matrix is singular, or Dixon's lifting failed to show that it is not."""


def diagonal_blocks(
    rows: dict[int, SparseVector], columns: dict[int, SparseVector]
) -> list[tuple[list[int], list[int]]]:
    """Return the diagonal blocks of the block lower triangular form.

    Parameters
    ----------
    rows, columns : dict
        A square matrix as `{row: {column: entry}}`, and again as `{column: {row: entry}}`. The keys
        may be any integers.

    Returns
    -------
    list of (list of int, list of int)
        The rows and the columns of each block. Its rows have no entry in a later block's columns.

    Raises
    ------
    SingularMatrix
        If there is no perfect matching, so that the matrix is singular whatever its entries are.

    Examples
    --------
    >>> from lpsolve.engines.revised.matrix import transpose
    >>> rows = {0: {0: 1, 1: 1, 2: 1}, 1: {0: 1, 1: 2}, 2: {2: 5}}
    >>> [sorted(columns) for _, columns in diagonal_blocks(rows, transpose(rows))]
    [[2], [0, 1]]
    """
    rows_left, columns_left = set(rows), set(columns)
    first = _remove_singletons(rows, columns, rows_left, columns_left)
    last = _remove_singletons(columns, rows, columns_left, rows_left)
    rest = {
        i: {j: a for j, a in row.items() if j in columns_left}
        for i, row in rows.items()
        if i in rows_left
    }
    row_of = _perfect_matching(rest)
    return [
        *(([i], [j]) for i, j in first),
        *(([row_of[j] for j in block], block) for block in _strong_components(rest, row_of)),
        *(([i], [j]) for j, i in reversed(last)),
    ]


def _remove_singletons(
    rows: dict[int, SparseVector],
    columns: dict[int, SparseVector],
    rows_left: set[int],
    columns_left: set[int],
) -> list[tuple[int, int]]:
    """Remove each row that has one entry left, with its column, and return those pairs in order."""
    tick()
    counts = {i: len(columns_left.intersection(rows[i])) for i in rows_left}
    queue = [i for i, count in counts.items() if count == 1]
    pairs = []
    for i in queue:  # it grows as it is read
        if counts[i] == 0:
            raise SingularMatrix
        [j] = columns_left.intersection(rows[i])
        pairs.append((i, j))
        rows_left.remove(i)
        columns_left.remove(j)
        for k in columns[j]:
            if k in rows_left:
                counts[k] -= 1
                if counts[k] == 1:
                    queue.append(k)
    return pairs


def _perfect_matching(rows: dict[int, SparseVector]) -> dict[int, int]:
    """Return the row matched to each column. Short rows go first, as they have the least choice."""
    row_of: dict[int, int] = {}
    column_of: dict[int, int] = {}
    for start in sorted(rows, key=lambda i: len(rows[i])):
        tick()
        j: int | None
        j, reached_from = _augmenting_path(rows, row_of, start)
        while j is not None:  # each row on the path takes the column that it reached
            i = reached_from[j]
            previous_column = column_of.get(i)
            row_of[j], column_of[i] = i, j
            j = previous_column
    return row_of


def _augmenting_path(
    rows: dict[int, SparseVector], row_of: dict[int, int], start: int
) -> tuple[int, dict[int, int]]:
    """Search breadth first from a row for an unmatched column, or raise `SingularMatrix`.

    Return that column, and the row from which each column was reached.
    """
    reached_from: dict[int, int] = {}
    queue = [start]
    for i in queue:  # it grows as it is read
        for j in rows[i]:
            if j not in reached_from:
                reached_from[j] = i
                if j not in row_of:
                    return j, reached_from
                queue.append(row_of[j])
    raise SingularMatrix


def _strong_components(
    rows: dict[int, SparseVector], row_of: dict[int, int]
) -> Iterator[list[int]]:
    """Yield the columns of each component, by Tarjan's algorithm without recursion."""
    stack: list[int] = []  # the visited columns that are in no component yet
    lowlink: dict[int, int] = {}  # the lowest index in the stack that a column is known to reach
    finished = len(row_of)  # a lowlink above every index, for the columns of finished components
    for root in row_of:
        if root in lowlink:
            continue
        # The depth-first path: each column, its index in the stack, and its unread successors.
        path = [(root, 0, iter(rows[row_of[root]]))]
        lowlink[root] = 0
        stack.append(root)
        while path:
            j, index, successors = path[-1]
            for k in successors:
                if k not in lowlink:
                    lowlink[k] = len(stack)
                    path.append((k, len(stack), iter(rows[row_of[k]])))
                    stack.append(k)
                    break  # descend to k
                lowlink[j] = min(lowlink[j], lowlink[k])
            else:  # every successor of j has been visited
                tick()
                path.pop()
                if lowlink[j] == index:
                    component = stack[index:]
                    del stack[index:]
                    lowlink.update(dict.fromkeys(component, finished))
                    yield component
                else:
                    parent = path[-1][0]
                    lowlink[parent] = min(lowlink[parent], lowlink[j])
