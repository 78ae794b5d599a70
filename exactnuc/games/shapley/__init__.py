"""The exact Shapley value: of a table, of a graph of states, and of a bankruptcy."""
