"""The project file: versioned JSON that holds the records themselves, so no other file is needed.

    format, version, written_by   FORMAT, VERSION, and the release that saved it
    name                          the source's name
    opened                        the scenario as opened; `writing.py` lists its entries
    edits, pinned                 the entries that differ from it, now and in the baseline (or null)
    options                       the analysis options
    shaking, removal, splitting   the settings of How sure, Break up and Over time
    looks                         the display options
    decomposition, positions      `bags` and `links`, and a pair for each person; or null
    notices                       those from reading and adding files

People, pairs and records are referred to by their position, from 0. An array with an entry for each
record or pair is written as its little-endian bytes, compressed by zlib, in base64. A column is its
distinct `texts` and such an array of `codes`.

Every release opens every earlier version. To change the layout, raise VERSION, add a step to
`upgrading.py`, and add a saved file of the new version to the tests.
"""

SUFFIX = ".shapley"
FORMAT = "shapley-gui-project"
VERSION = 3
