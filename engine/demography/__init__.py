"""Life tables, trends in rates and the cohort-component step."""
