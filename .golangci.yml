version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocognit
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    gocognit:
      min-complexity: 30
  exclusions:
    presets:
      - std-error-handling
    rules:
      # A generator of assembly reads like assembly only with avo's names in scope.
      - path: _gen/
        text: dot-imports
formatters:
  enable:
    - gofmt
    - goimports
