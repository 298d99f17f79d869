"""What results share: hypothesis tests, and the layout of a summary."""
