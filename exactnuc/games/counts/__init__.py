"""Games whose players come in types: a table of profiles, or a rule with `counts`."""
