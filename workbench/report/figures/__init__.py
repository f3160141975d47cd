"""Figures: their panels, markers and layout. Matplotlib is imported when the first is made."""
