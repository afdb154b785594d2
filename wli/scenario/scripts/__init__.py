"""What a page shows, as a short Python script in public names."""
