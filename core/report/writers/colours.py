"""The colours of resources/style.typ, for the other formats."""

INK, MUTED, RULE, BAND = "#1c2128", "#5d6673", "#d5dae1", "#f3f5f8"
NAVY, ACCENT, CAUTION = "#14345c", "#1565c0", "#96610a"
ADVICE_FILL, WARNING_FILL = "#eff4fb", "#f8f4ee"
TONES = {"usable": "#1a7f37", "indicative": CAUTION, "inconclusive": MUTED}
