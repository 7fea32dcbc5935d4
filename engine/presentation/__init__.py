"""Tables and charts, each defined once for the screen and the workbook."""
