"""The constants of the paper's Sections 4 and 5."""

MOST_SERIES = 20
SIZES = {"10": 0.10, "5": 0.05, "1": 0.01}
POWER_SERIES = (1, 5, 10, 20)
# Values of g = Tγ. Two common trends reach 50% power sooner, and only that point is wanted.
DRIFTS = {1: (3, 6, 8, 10, 12, 14, 18, 23, 30), 2: (6, 8, 10)}
# The draws for power fall into this many batches, which a jackknife leaves out in turn.
BATCHES = 10
# Section 3's regression: its coefficients, sample sizes and values of g.
REGRESSORS, REGRESSION_NOBS, REGRESSION_DRIFTS = 5, (100, 500), (0, 6, 10, 18)
COUNTRIES = ("France", "Germany", "Italy")
# The quarters that the Data Appendix removes: France's general strike, and German reunification.
STRIKE, REUNIFICATION = ["1968Q2", "1968Q3"], ["1991Q1", "1991Q1"]
LOADINGS = {"common": (1, 1, 1), "France": (1, 0, 0), "Germany": (0, 1, 0), "Italy": (0, 0, 1)}
