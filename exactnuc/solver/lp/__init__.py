"""The sequence of linear programmes whose last optimum is the nucleolus, by three routes."""
