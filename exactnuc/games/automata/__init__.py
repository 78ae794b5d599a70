"""Games that read their players in turn: the graph of states, and its search."""
