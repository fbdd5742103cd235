"""Quick indexing in kernels."""

import numpy as np

u64 = np.uint64
"""array[u64(index)] spares a kernel the test for a negative index, which counts from the end."""

Position = int | np.uint64
