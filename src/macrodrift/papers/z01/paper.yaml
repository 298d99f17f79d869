name: Zivot (2001)
order: 5
claim: Standard tests can find and date a change. The gap between forward and spot exchange rates is unstable.
estimates:
  forward.ar1.hansen_joint: Test statistic for instability in exchange rates
