name: Eliasz, Stock and Watson (2004)
order: 4
claim: A simple test for a shared drift is nearly the best possible. It finds a common slowdown in Europe.
estimates:
  text.trace_efficiency.k5: Efficiency of an older test, as a share of the best one's
  table3.common.pvalue: p-value for no common drift in Europe
