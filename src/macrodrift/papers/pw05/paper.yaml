name: Perron and Wada (2005)
order: 2
question: Do rival measures of the US business cycle agree once trend growth is allowed to fall in 1973?
picture: pw05.agreement
settings:
  break_date: quarter
  after_korea: quarter
  initial_slope: {type: [number, "null"]}
