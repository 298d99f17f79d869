name: Eliasz, Stock and Watson (2004)
order: 4
claim: A simple test for a shared drift is nearly the best possible. It finds a common slowdown in Europe.
estimates:
  text.trace_efficiency.k5: Efficiency of the older trace test, where the best test has 1
  table3.common.pvalue: p-value for no common drift in Europe
