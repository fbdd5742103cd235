"""Scans a workbook before calamine opens it: refuses one that would fill the memory.

The scan also finds what calamine omits: formulas without a result, leading zeros, and in ods merged
cells. So most of it would stay even if calamine ran in a child process that is killed at 2 GB.
Measured with python-calamine 0.11 on Linux, that way is about 160 lines shorter, and worse:

- An xlsx file that swells takes 1.9 GB and 3 to 4 s before it is refused. The scan takes 25 ms.
- An ods file that swells is only called damaged, since calamine gives no cause.
- Every opening takes 45 ms more: 48 against 5 ms for a small file. At 50,000 rows they are level.
"""
