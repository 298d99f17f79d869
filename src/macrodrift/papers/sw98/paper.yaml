name: Stock and Watson (1998)
order: 1
settings:
  fixed_sigmas: {type: array, items: {type: number, minimum: 0}}
