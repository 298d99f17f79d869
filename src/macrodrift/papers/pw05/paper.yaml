name: Perron and Wada (2005)
order: 2
claim: Rival measures of the US business cycle agree once they allow for the slowdown of 1973.
estimates:
  break.annual_growth_pre: Growth before 1973, percent a year
  break.annual_growth_post: Growth after 1973, percent a year
  break.UC073.sigma_eta: Standard deviation of the trend's shocks
settings:
  break_date: quarter
  after_korea: quarter
  initial_slope: {type: [number, "null"]}
