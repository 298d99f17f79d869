site_name: macrodrift
# So that the site also opens from a folder, without a server.
use_directory_urls: false
hooks: [docs/site/hooks.py]
exclude_docs: |
  *.py
  __pycache__/

nav:
  - Home: index.md
  - The replication:
      - running.md
      - findings.md
      - exhibits.md
      - data.md
      - updating.md
  - The library:
      - which-method.md
      - diagnosis.md
      - output-gap.md
      - library.md
      - Examples:
          - examples/trend-growth.md
          - examples/phillips-curve.md
          - examples/natural-rate.md
      - reference.md
  - The project:
      - performance.md
      - architecture.md
      - upgrading.md
      - contributing.md

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections]

markdown_extensions:
  - admonition
  - tables
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - name: mermaid
          class: mermaid
          format: !!python/name:pymdownx.superfences.fence_code_format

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
