"""The dashboard's own component. Its charts stay mounted, and its sliders and gestures redraw them during a drag."""
