"""Directed graphs for SciPy, given as each edge's source and target among `size` nodes."""
from __future__ import annotations

import numpy as np
from scipy.sparse import csgraph, csr_matrix

from .arrays import Array


def matrix(size: int, source: Array, target: Array,
           weight: Array | None = None) -> csr_matrix:
    """Parallel edges stay apart, where SciPy's own conversion would add their weights."""
    order, first = by_source(size, source)
    weights = np.ones(len(order)) if weight is None else np.asarray(weight, float)[order]
    return csr_matrix((weights, np.asarray(target)[order], first), (size, size))


def by_source(size: int, source: Array) -> tuple[Array, Array]:
    """The edges that leave node n are order[first[n]:first[n + 1]]."""
    source = np.asarray(source)
    first = np.concatenate([[0], np.cumsum(np.bincount(source, minlength=size))])
    return np.argsort(source, kind="stable"), first


def components(size: int, source: Array, target: Array, kind: str = "weak") -> Array:
    """A label for each node."""
    graph = matrix(size, source, target)
    graph.sum_duplicates()  # on parallel edges, the search for strong components may never end
    return np.asarray(csgraph.connected_components(graph, connection=kind)[1])


def main_component(size: int, source: Array, target: Array) -> Array:
    """Whether each node is in the largest set in which every node can be reached from any other."""
    labels = components(size, source, target, "strong")
    return np.isin(labels, np.bincount(labels, minlength=1).argmax())
