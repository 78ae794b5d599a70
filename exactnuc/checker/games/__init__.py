"""The types of game. Each gives its keys and its v(S), and has a line in problem.TYPES."""
