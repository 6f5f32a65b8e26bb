# pre-commit's `language: rust` cannot install from a workspace, so `diagrammar` must be on the PATH.
- id: diagrammar
  name: check diagrams
  description: Checks Mermaid, DOT, draw.io and other diagrams, and those in Markdown blocks
  entry: diagrammar check --all-pages --skip-others --quiet
  language: system
  files: (?i)\.(mmd|mermaid|dot|gv|drawio|dio|jff|jflap|scxml|pnml|md|markdown|mdx|mdown|mkd|qmd|rmd|json|xml|svg|png|txt)$
  # It uses all cores itself.
  require_serial: true
