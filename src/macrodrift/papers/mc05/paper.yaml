name: McCulloch (2005)
order: 3
settings:
  horizons: {type: array, minItems: 1, items: {type: integer, minimum: 1}}
