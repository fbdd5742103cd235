"""How long How sure takes. Run as `python -m tests.benchmarks.questions_speed`."""

import time
from dataclasses import replace

from shapley_gui.progress import SILENT
from shapley_gui.questions.how_sure import how_sure
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.study.question_settings import Perturbation
from tests.outside_data import NETWORKS
from tests.questions.outside import outside_study


def time_how_sure(path, runs, target=None):
    study = replace(outside_study(path), perturbation=Perturbation(runs=runs))
    ranking = last(Ranker().rank(study, SILENT))
    warm_up = replace(study, perturbation=Perturbation(runs=4))  # Loads the kernels.
    last(how_sure(warm_up, ranking, SILENT))
    started = time.perf_counter()
    found = last(how_sure(study, ranking, SILENT))
    seconds = time.perf_counter() - started
    sampled = f"{found.sampled_runs} at {found.samples:,} samples" if found.sampled_runs else "none"
    print(f"| {path.stem} | {runs:,} | {seconds:.1f} | {target or ''} | {sampled} |", flush=True)


def main():
    if not NETWORKS.exists():
        print("How sure is timed on other people's networks, which are not here.")
        return
    print("| Network | Runs | Time (s) | Target (s) | Copies sampled |")
    time_how_sure(NETWORKS / "paper" / "911network.gr", 1000, 5)
    time_how_sure(NETWORKS / "paper" / "drugnet.gr", 1000, 15)
    time_how_sure(NETWORKS / "social" / "tfc.txt", 20)


if __name__ == "__main__":
    main()
