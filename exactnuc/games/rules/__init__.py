"""Games given by a rule, such as votes and bankruptcies, and the search of their states."""
