"""The figures of docs/performance.md: python -m tests.benchmarks [SECTION...]

It needs the `benchmark` extra, and prints Markdown. With no section named, it runs them all.
`targets` stands for the first five.
"""

import os
import platform
import sys

from tests.benchmarks import (
    algorithms,
    coq,
    many_players,
    near_ties,
    peer,
    rounding,
    scale,
    shapley,
    structured,
    targets,
)

TARGETS = {
    "floats": targets.floats,
    "five": targets.five_players,
    "solve": targets.all_families,
    "saved": targets.saved_table,
    "skill": targets.enumerated_skill,
}
SECTIONS = {
    **TARGETS,
    "ties": near_ties.against_the_peer,
    "additive": near_ties.twenty_players,
    "year": near_ties.year_of_small_games,
    "rounding": rounding.against_numpy,
    "shapley": shapley.against_solve,
    "verify": peer.verifying,
    "growth": peer.growth,
    "scan": scale.scanning,
    "thirty": scale.thirty_players,
    "checker": scale.checking,
    "reading": scale.reading,
    "startup": scale.starting,
    "algorithms": algorithms.comparison,
    "coq": coq.compiling,
    "institutions": structured.institutions,
    "rules": structured.rules,
    "tails": structured.tails,
    "hundreds": many_players.hundreds,
    "listed": many_players.listed,
}

if __name__ == "__main__":
    names = [name for word in sys.argv[1:] for name in (TARGETS if word == "targets" else [word])]
    if unknown := set(names) - set(SECTIONS):
        sys.exit(f"no section {min(unknown)}; choose from targets, {', '.join(SECTIONS)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in names or SECTIONS:
        print(f"\n## {name}\n", flush=True)
        SECTIONS[name]()
