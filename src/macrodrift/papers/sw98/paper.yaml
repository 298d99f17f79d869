name: Stock and Watson (1998)
order: 1
claim: A slow drift can be estimated without median bias. The drift in US growth is too small to be sure of.
estimates:
  text.MPLE_mass_below_5: Share of maximum likelihood estimates that are too low
  table4.L.pvalue: p-value for a constant trend in US growth
  text.slowdown: Fall in trend growth, points a year
settings:
  fixed_sigmas: {type: array, items: {type: number, minimum: 0}}
