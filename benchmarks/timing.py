"""Times that can be compared within one run."""

import statistics
import time


def medians(*tasks, rounds=21):
    """Return each task's median seconds. They take turns, so that a busy computer slows them alike."""
    times = [[] for _ in tasks]
    for _ in range(rounds):
        for task, taken in zip(tasks, times, strict=True):
            start = time.perf_counter()
            task()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]


def print_limit(work, value, limit, met):
    print(f"| {work} | {value} | | | {limit}: {'met' if met else 'MISSED'} |")


def print_ratio(work, ours, reference, target, unit="ms", scale=1000):
    verdict = "" if target is None else f"at most {target:g}: {'met' if ours <= target * reference else 'MISSED'}"
    print(
        f"| {work} | {ours * scale:.1f} {unit} | {reference * scale:.1f} {unit} | {ours / reference:.3f} | {verdict} |"
    )
