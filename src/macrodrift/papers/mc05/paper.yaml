name: McCulloch (2005)
order: 3
question: Have the dynamics of US unemployment and inflation drifted, and how fast should a forecaster forget the past?
picture: mc05.figure9
settings:
  horizons: {type: array, minItems: 1, items: {type: integer, minimum: 1}}
