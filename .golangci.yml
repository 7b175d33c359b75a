version: "2"
run:
  tests: true
  timeout: 6m
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - nilerr
    - predeclared
    - revive
    - unconvert
    - unparam
  settings:
    errcheck:
      # A failed write to a buffered writer surfaces when it is flushed.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*bufio.Writer).WriteString
        - (*bufio.Writer).WriteByte
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
