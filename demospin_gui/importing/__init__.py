"""The import wizard, the checklist of inputs, and their export."""
