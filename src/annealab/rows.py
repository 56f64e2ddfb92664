"""The kernels that build a graph's compressed sparse rows."""

import numpy as np

from annealab.jit import Floats, Ints, Mask, kernel

_DIGIT = 11  # Bits that one pass of the radix sort takes.
_BAND = 2**15  # Entries that can be sorted within the cache.


@kernel
def compress(n: int, pairs: Ints, weights: Floats) -> tuple[Ints, Ints, Floats, tuple[int, int]]:
    """Sorted rows without repeats. Also an edge whose repeats disagree.

    Entries go to bands of rows first, since writing each to its row would miss the cache.
    """
    bits = 1
    while n >> bits:
        bits += 1
    shift = min(bits, 16)
    while shift and n >> shift < min(512, 2 * len(pairs) // _BAND):
        shift -= 1
    starts, offsets, indices, kept = _bands(n, pairs, weights, shift)

    indptr, size, clash = np.zeros(n + 1, np.int64), 0, (-1, -1)
    for band in range(len(starts) - 1):
        first, end = starts[band], starts[band + 1]
        keys = np.empty(end - first, np.int64)
        for k in range(end - first):
            keys[k] = np.int64(offsets[first + k]) << bits | indices[first + k]
        keys, values = _radix_sort(keys, kept[first:end].copy(), shift + bits)
        for k, key in enumerate(keys):
            u, v = (band << shift) + (key >> bits), key & (1 << bits) - 1
            if k == 0 or key != keys[k - 1]:
                indices[size] = v
                if len(values):
                    kept[size] = values[k]
                size += 1
                indptr[u + 1] = size
            elif len(values) and values[k] != values[k - 1] and clash[0] < 0:
                clash = (u, v)
    for u in range(n):
        indptr[u + 1] = max(indptr[u + 1], indptr[u])
    return indptr, indices[:size], kept[:size], clash


@kernel
def _bands(n: int, pairs: Ints, weights: Floats, shift: int) -> tuple[Ints, Ints, Ints, Floats]:
    """Where each band starts, and each entry's row within its band, column and weight."""
    ends = np.zeros((n >> shift) + 2, np.int64)
    for k in range(len(pairs)):
        for side in range(2):
            ends[(pairs[k, side] >> shift) + 1] += pairs[k, 0] != pairs[k, 1]
    for band in range(1, len(ends)):
        ends[band] += ends[band - 1]
    starts, total = ends.copy(), ends[-1]
    offsets, columns = np.empty(total, np.uint16), np.empty(total, np.int32)
    values = np.empty(total if len(weights) else 0)
    for k in range(len(pairs)):
        for side in range(2 * (pairs[k, 0] != pairs[k, 1])):
            u = pairs[k, side]
            at = ends[u >> shift]
            ends[u >> shift] = at + 1
            offsets[at], columns[at] = u & (1 << shift) - 1, pairs[k, 1 - side]
            if len(weights):
                values[at] = weights[k]
    return starts, offsets, columns, values


@kernel
def _radix_sort(keys: Ints, values: Floats, bits: int) -> tuple[Ints, Floats]:
    """`values` is empty, or moves with the keys."""
    other_keys, other_values = np.empty_like(keys), np.empty_like(values)
    for low in range(0, bits, _DIGIT):
        mask = (1 << min(_DIGIT, bits - low)) - 1
        ends = np.zeros(mask + 2, np.int64)
        for key in keys:
            ends[(key >> low & mask) + 1] += 1
        for digit in range(mask):
            ends[digit + 1] += ends[digit]
        for k, key in enumerate(keys):
            at = ends[key >> low & mask]
            ends[key >> low & mask], other_keys[at] = at + 1, key
            if len(values):
                other_values[at] = values[k]
        keys, other_keys, values, other_values = other_keys, keys, other_values, values
    return keys, values


@kernel
def edge_pairs(indptr: Ints, indices: Ints) -> Ints:
    pairs, k = np.empty((len(indices) // 2, 2), np.int32), 0
    for u in range(len(indptr) - 1):
        for v in indices[indptr[u] : indptr[u + 1]]:
            if u < v:
                pairs[k, 0], pairs[k, 1] = u, v
                k += 1
    return pairs


@kernel
def rises_within(vertices: Ints, n: int) -> bool:
    previous = -1
    for v in vertices:
        if not previous < v < n:
            return False
        previous = v
    return True


@kernel
def induce(indptr: Ints, indices: Ints, kept: Ints, trace: bool) -> tuple[Ints, Ints, Ints]:
    """Rows of the induced graph and, with `trace`, where each entry was in `indices`."""
    n, room = len(indptr) - 1, 0
    for v in kept:
        room += min(indptr[v + 1] - indptr[v], len(kept))
    # A small piece of a huge graph must not pay for a table of all vertices.
    tabled = n <= 64 * room
    table = np.full(n if tabled else 0, -1, np.int32)
    if tabled:
        table[kept] = np.arange(len(kept), dtype=np.int32)
    new_indptr, size = np.zeros(len(kept) + 1, np.int64), 0
    new_indices, origins = np.empty(room, np.int32), np.empty(room * trace, np.int64)
    for i, v in enumerate(kept):
        first, end = indptr[v], indptr[v + 1]
        if end - first > 16 * len(kept):  # Nor must it pay for the whole row of a hub.
            for k, u in enumerate(kept):
                first += np.searchsorted(indices[first : end - 1], u)
                if indices[first] == u:
                    new_indices[size] = k
                    if trace:
                        origins[size] = first
                    size += 1
            first = end
        for at in range(first, end):
            if tabled:
                j = table[indices[at]]
            else:
                j = np.searchsorted(kept, indices[at])
                if j == len(kept) or kept[j] != indices[at]:
                    continue
            if j >= 0:
                new_indices[size] = j
                if trace:
                    origins[size] = at
                size += 1
        new_indptr[i + 1] = size
    return new_indptr, new_indices[:size].copy(), origins[:size]


@kernel
def complement(indptr: Ints, indices: Ints) -> tuple[Ints, Ints]:
    n = len(indptr) - 1
    new_indptr, size = np.zeros(n + 1, np.int64), 0
    new_indices = np.empty(n * (n - 1) - len(indices), np.int32)
    for u in range(n):
        at = indptr[u]
        for v in range(n):
            if at < indptr[u + 1] and indices[at] == v:
                at += 1
            elif v != u:
                new_indices[size] = v
                size += 1
        new_indptr[u + 1] = size
    return new_indptr, new_indices


@kernel
def thin(indptr: Ints, indices: Ints, kept: Mask) -> tuple[Ints, Ints]:
    new_indptr, new_indices, size = np.zeros_like(indptr), np.empty(kept.sum(), np.int32), 0
    for v in range(len(indptr) - 1):
        for at in range(indptr[v], indptr[v + 1]):
            if kept[at]:
                new_indices[size] = indices[at]
                size += 1
        new_indptr[v + 1] = size
    return new_indptr, new_indices
