"""The one component: charts that stay mounted, and sliders and gestures that redraw them while held."""
