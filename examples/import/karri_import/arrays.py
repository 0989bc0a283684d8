"""What all modules need of NumPy's arrays."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np

Array = np.ndarray[Any, Any]  # of any shape and any type of element
BATCH = 20_000  # rows


def in_batches(compute: Callable[[slice], Array], rows: int) -> Array:
    """For a computation whose intermediate arrays are far larger than its result."""
    return np.concatenate([compute(slice(start, start + BATCH))
                           for start in range(0, max(rows, 1), BATCH)])


def ranks(counts: Array) -> Array:
    """Counts from 0 within each run: [2, 0, 3] gives [0, 1, 0, 1, 2]."""
    starts: Array = np.repeat(np.cumsum(counts) - counts, counts)
    return np.arange(len(starts)) - starts
