site_name: exactnuc
site_description: Prove or refute a nucleolus in rational arithmetic
theme:
  name: readthedocs
nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - How to:
      - Share out a cost: bills.md
      - Votes and large games: large-games.md
      - Markets, networks and samples: listed-games.md
      - Audit a printed answer: auditing.md
      - Write a proof for a paper: papers.md
      - Prove a formula: families.md
      - Test a solver: regression.md
      - Constraints and weights: variants.md
  - Explanation:
      - What is trusted: trust.md
      - The mathematics: mathematics.md
      - The checker: checker.md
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
