"""Whether contacts are drawn together. Run as `python -m tests.benchmarks.layout_quality`."""

import time

import numpy as np

from shapley_gui.drawing.network_layout import compute_layout
from shapley_gui.progress import SILENT
from tests.benchmarks.networks import SOCIAL, read_largest_component

WANTED = {"quakers": 0.41, "montagna_meetings": 0.55, "novel1": 0.24, "netscience": 0.53}


def share_of_contacts_nearby(network, positions):
    """Of a person's nearest discs, as many as they have contacts, the mean share who are contacts.

    The layout is first stretched over a page of 16:9.
    """
    page = positions / np.ptp(positions, axis=0) * (16, 9)
    distances = np.hypot(*(page[:, None] - page).T)
    np.fill_diagonal(distances, np.inf)
    return np.mean(
        [
            np.isin(nearest[:degree], network.neighbours(vertex)).mean()
            for vertex, (nearest, degree) in enumerate(
                zip(distances.argsort(axis=1), network.degrees, strict=True)
            )
        ]
    )


def main():
    if not SOCIAL.is_dir():
        print("The layout: skipped, since the real networks are absent")
        return
    print("The layout: the share of a person's nearest discs that are their contacts")
    for name, wanted in WANTED.items():
        network = read_largest_component(SOCIAL / f"{name}.txt")
        share = share_of_contacts_nearby(network, compute_layout(network, SILENT))
        started = time.process_time()
        compute_layout(network, SILENT)
        milliseconds = 1000 * (time.process_time() - started)
        print(f"  {name:<20}{share:>6.2f}  (target {wanted:.2f}){milliseconds:>8.0f} ms")


if __name__ == "__main__":
    main()
