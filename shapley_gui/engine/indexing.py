"""Types for the indices in compiled kernels."""

import numpy as np
from numpy.typing import NDArray

u64 = np.uint64
"""array[u64(index)] spares a kernel the test for a negative index, which counts from the end."""

Position = int | np.uint64
Int32s = NDArray[np.int32]
UInt32s = NDArray[np.uint32]
