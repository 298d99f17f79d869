name: Perron and Wada (2005)
order: 2
settings:
  break_date: quarter
  after_korea: quarter
  initial_slope: {type: [number, "null"]}
