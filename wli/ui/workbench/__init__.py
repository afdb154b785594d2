"""The workbench: two methods side by side on the same samples."""
