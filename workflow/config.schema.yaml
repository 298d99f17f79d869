# The keys counts, quick_counts, updated_starts, paper and updated are added from their defaults and
# the papers' declarations, by src/macrodrift/pipeline/schema.py.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  format: {const: 1}
  seed: {type: integer, minimum: 0}
  edition: {enum: [paper, updated]}
  quick: {type: boolean}
  offline: {type: boolean}
  refresh: {type: boolean}
  targets: {type: array, items: {type: string}}
  data: {type: object, patternProperties: {"": {type: string}}}
  places: {type: object, patternProperties: {"": {type: string}}}
  shards: {type: integer, minimum: 1}
  omit:
    type: object
    additionalProperties: false
    properties: {paper: {$ref: "#/$defs/span"}, updated: {$ref: "#/$defs/span"}}
  downloads: {type: string, pattern: "^(latest|none|[0-9]{4}-[0-9]{2}-[0-9]{2})$"}
  services:
    type: object
    additionalProperties: false
    properties: {fred: {type: string}, oecd: {type: string}}

# A paper's setting with one of these names has that form.
$defs:
  count: {type: integer, minimum: 2}
  many: {type: integer, minimum: 100}
  lags: &lags {type: integer, minimum: 1}
  date: &date
    description: a date such as 1974, 1974Q1 or 1974-03
    type: [string, integer, "null"]
    pattern: "^[0-9]{4}(Q[1-4]|-(0[1-9]|1[0-2]))?$"
  quarter: {description: a quarter such as 1974Q1, type: string, pattern: "^[0-9]{4}Q[1-4]$"}
  span: {type: [array, "null"], items: {$ref: "#/$defs/date"}, minItems: 2, maxItems: 2}
  windows:
    type: array
    items: {type: array, items: {type: integer}, minItems: 2, maxItems: 2}
  start: *date
  end: *date
  ar: *lags
