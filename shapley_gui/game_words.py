"""The title of each game, and a sentence for the user on what it says a group is worth.

They are kept apart from games.py, since any change to that file makes kernels compile again.
"""

from shapley_gui.games import Game

GAME_NAMES = {
    Game.CONN: "Connectivity",
    Game.WCONN2: "Weighted connectivity",
    Game.WCONN1: "Strongest tie",
    Game.WCONN3: "Weight × strongest tie",
    Game.LARGEST: "Largest group",
    Game.MONOTONIC: "Strongest group",
    Game.PAIRS: "Connected pairs",
}
GAME_MEANINGS = {
    Game.CONN: "A connected group of two or more is worth 1.",
    Game.WCONN2: "A connected group is worth the sum of its members' weights.",
    Game.WCONN1: "A connected group is worth the strength of its strongest tie.",
    Game.WCONN3: "A connected group is worth its total weight times its strongest tie.",
    Game.LARGEST: "Any group is worth the size of its largest connected part.",
    Game.MONOTONIC: (
        "Any group is worth as much as its best connected part: "
        "that part's total weight times its strongest tie."
    ),
    Game.PAIRS: (
        "Any group is worth the number of its pairs who can reach each other, "
        "each pair counting as the product of its two weights."
    ),
}
