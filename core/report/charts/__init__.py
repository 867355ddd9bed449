"""Charts for print and export, as matplotlib figures."""
