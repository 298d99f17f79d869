name: Stock and Watson (1998)
order: 1
question: Has the trend growth of the US economy drifted, and how can so slow a drift be measured?
picture: sw98.slowdown
settings:
  fixed_sigmas: {type: array, items: {type: number, minimum: 0}}
