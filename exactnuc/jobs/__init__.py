"""What users ask for. Each job has its result and its view beside it."""
