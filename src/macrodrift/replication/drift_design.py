"""The simulation of Stock and Watson (1998), whose distributions the later papers also use."""

PAPER_DRAWS = 5000
TESTS = ("L", "MW", "EW", "QLR", "POI7", "POI17")
