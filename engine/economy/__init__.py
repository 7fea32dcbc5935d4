"""Input-output tables, and the regional economies made from them. Money is in euros a year."""
