# The settings of Zensical, which reads this format. build.py beside this file runs it.
site_name: macrodrift
# So that the site also opens from a folder, without a server.
use_directory_urls: false

nav:
  - Home: index.md
  - The replication:
      - running.md
      - findings.md
      - exhibits.md
      - data.md
      - updating.md
      - your-own-data.md
  - The library:
      - which-method.md
      - diagnosis.md
      - output-gap.md
      - monitoring.md
      - many-series.md
      - natural-rate.md
      - library.md
      - Examples:
          - examples/trend-growth.md
          - examples/phillips-curve.md
          - examples/natural-rate.md
          - examples/policy-rule.md
          - examples/fred-md.md
      - reference.md
  - The project:
      - performance.md
      - architecture.md
      - adding-a-paper.md
      - upgrading.md
      - contributing.md

theme:
  font: false
  features: [content.code.copy, navigation.sections]

markdown_extensions:
  - admonition
  - tables
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
