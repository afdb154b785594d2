"""One trial and one method: their settings, how the trial is drawn, and how the method is run and judged."""
