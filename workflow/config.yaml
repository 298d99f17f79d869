# The defaults. To change some, put them in a file and run
#     macrodrift replicate -- --configfile FILE
format: 1
seed: 1998
edition: paper
quick: false
offline: false
refresh: false
# Papers, exhibits or files to build. None means everything.
targets: []
# Your own files in place of inputs, as `us_gdp: FILE`.
data: {}
# The place that such a file describes, for the report's titles, as `us_gdp: Japan`.
places: {}
# Which of the downloads kept in data/downloads the updated edition reads: latest, none, or the
# newest by a date such as 2026-12-21.
downloads: latest
services:
  fred: https://fred.stlouisfed.org
  oecd: https://sdmx.oecd.org
# Each simulation is split into this many jobs. No result depends on it.
shards: 2

# Replications and starting values: the papers' own numbers or more.
counts:
  bootstrap: 200
  sw98_tables: 160000
  sw98_calibration: 2000
  pw05_starts: 1000
  pw05_mixture_starts: 200
  pw05_profile_starts: 25
  pw05_draws: 200
  pw05_pile_up: 10000
  mc05_null: 10000
  mc05_inflation_null: 2000
  esw04_null: 30000
  esw04_power: 10000
  esw04_regression: 2000
  z01_pvalues: 10000
  z01_draws: 5000
  z01_power: 1000
  z01_limits: 20000
  z01_dating: 5000
  today_draws: 2000
  economy_series: 1000
  economy_vintages: 1000
  economy_forecasts: 120
quick_counts:
  bootstrap: 20
  sw98_tables: 5000
  sw98_calibration: 100
  pw05_starts: 40
  pw05_mixture_starts: 4
  pw05_profile_starts: 4
  pw05_draws: 20
  pw05_pile_up: 300
  mc05_null: 500
  mc05_inflation_null: 100
  esw04_null: 1000
  esw04_power: 300
  esw04_regression: 100
  z01_pvalues: 200
  z01_draws: 300
  z01_power: 200
  z01_limits: 1000
  z01_dating: 200
  today_draws: 100
  economy_series: 12
  economy_vintages: 12
  economy_forecasts: 12

# The updated edition caps the starting values, because gaps make each search slower.
updated_starts:
  pw05_starts: 100
  pw05_mixture_starts: 20
  pw05_profile_starts: 6

# The first and last date of the periods that each edition treats as missing, or null.
omit:
  paper: null
  updated: [2020-03, 2020-12]

# Samples, lags and dates.
paper:
  sw98:
    start: 1947Q2
    end: 1995Q4
    ar: 4
    fixed_sigmas: [0.13, 0.62]
    windows:
      - [1947, 1995]
      - [1947, 1970]
      - [1970, 1995]
      - [1950, 1960]
      - [1960, 1970]
      - [1970, 1980]
      - [1980, 1990]
      - [1990, 1995]
  pw05:
    start: 1947Q1
    end: 1998Q2
    break_date: 1973Q1
    after_korea: 1954Q1
    initial_slope: 0.95
  mc05:
    # Fill in an unpublished value where it serves as a lag. As an outcome it always stays missing.
    interpolate_lags: true
    horizons: [1, 12, 60]
    unemployment: {start: 1948Q1, end: 2004Q3, ar: 2}
    inflation: {start: 1913-01, end: 2004-08}
    growth: {start: 1947Q1, end: 2004Q2, ar: 2}
  esw04:
    start: 1960Q1
    end: 2002Q4
    lags: 4
    windows: [[1960, 1969], [1970, 1979], [1980, 1989], [1990, 2002]]
  z01:
    currency: Mark
    us_series: {start: 1948Q1, end: 2004Q2, ar: 4}

# What the updated edition changes. An `end` of null is the last observation.
updated:
  sw98:
    end: null
    windows:
      - [1947, 1995]
      - [1947, 1970]
      - [1970, 1995]
      - [1950, 1960]
      - [1960, 1970]
      - [1970, 1980]
      - [1980, 1990]
      - [1990, 1995]
      - [1995, 2005]
      - [2005, 2015]
      - [2015, 2025]
  pw05: {end: null}
  mc05:
    unemployment: {end: null}
    inflation: {end: null}
    growth: {end: null}
  esw04:
    end: null
    windows: [[1960, 1969], [1970, 1979], [1980, 1989], [1990, 2002], [2003, 2012], [2013, 2024]]
  z01:
    us_series: {end: null}
