"""Finding and proving: from a game to a claim with its evidence, which is not yet checked."""
