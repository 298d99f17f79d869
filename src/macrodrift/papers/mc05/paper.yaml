name: McCulloch (2005)
order: 3
claim: The dynamics of US unemployment and inflation drift, so forecasters should forget the distant past.
estimates:
  unemployment.LR: Test statistic for drift in unemployment
  inflation.LR: Test statistic for drift in inflation
  unemployment.natural_rate: Natural rate of unemployment in 2004, percent
settings:
  horizons: {type: array, minItems: 1, items: {type: integer, minimum: 1}}
