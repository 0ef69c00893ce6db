"""PBR, TALC, risk curves and reference levels."""
