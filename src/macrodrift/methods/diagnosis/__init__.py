"""`diagnose`: one verdict on a series, after checking what the other methods assume."""
