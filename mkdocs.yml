site_name: exactnuc
site_description: Prove or refute a nucleolus in rational arithmetic
theme:
  name: readthedocs
nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - How to:
      - Share out a cost: bills.md
      - Audit a printed answer: auditing.md
      - Test a solver: regression.md
      - Write a proof for a paper: papers.md
      - Prove a formula: families.md
      - Games too large to list: large-games.md
      - Types of players: types.md
      - Constraints and weights: variants.md
  - Theory:
      - The mathematics: mathematics.md
      - The checker: checker.md
      - What is trusted: trust.md
      - How floats go wrong: floating-point.md
  - Reference:
      - Commands: commands.md
      - Python: api.md
      - Files: files.md
      - Certificates: format.md
      - Performance: performance.md
      - Map of the code: code.md
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.highlight:
      use_pygments: true
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_root_heading: true
            show_source: false
            show_bases: false
            heading_level: 3
            members_order: source
            filters: ["!^_"]
