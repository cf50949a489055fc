version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocognit
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    # The order of imports in docs/architecture.md: each package is denied to all below it.
    depguard:
      rules:
        below-vec:
          files: ["**/algebra/{parallel,stage,modular}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/vec}]
        below-field:
          files: ["**/algebra/{parallel,stage,modular,vec}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/field}]
        below-ntt:
          files: ["**/algebra/{parallel,stage,modular,vec,field}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/ntt}]
        below-bigint:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/bigint}]
        below-upoly:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/upoly}]
        below-matrix:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/matrix}]
        below-mpoly:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/mpoly}]
        below-system:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/system}]
        below-resolution:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/resolution}]
        below-lift:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/lift}]
        below-local:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/local}]
        below-kronecker:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/kronecker}]
        below-f4:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local,kronecker}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/f4}]
        below-quotient:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local,kronecker,f4}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/quotient}]
        below-groebner:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local,kronecker,f4,quotient}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/groebner}]
        below-triangular:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local,kronecker,f4,quotient,groebner}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/triangular}]
        below-roots:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local,kronecker,f4,quotient,groebner,triangular}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/roots}]
        below-proof:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local,kronecker,f4,quotient,groebner,triangular,roots}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/proof}]
        below-solver:
          files: ["**/algebra/{parallel,stage,modular,vec,field,ntt,bigint,upoly,matrix,mpoly,system,resolution,lift,local,kronecker,f4,quotient,groebner,triangular,roots,proof}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/algebra/solver}]
        below-crt:
          files: ["**/internal/algebra/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/crt}]
        below-protocol:
          files: ["**/internal/{algebra,crt}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/protocol}]
        below-worker:
          files: ["**/internal/{algebra,crt,protocol,coordinator}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/worker}]
        below-coordinator:
          files: ["**/internal/{algebra,crt,protocol,worker}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/coordinator}]
        below-standalone:
          files: ["**/internal/{algebra,crt,protocol,worker,coordinator}/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/standalone}]
        below-library:
          files: ["**/internal/{algebra,crt,protocol,worker,coordinator,standalone}/**", "!**/coordinator/web/**", "!$test"]
          deny: [{pkg: github.com/geores/geores$}]
        below-present:
          files: ["**/internal/{algebra,crt,protocol,worker,coordinator,standalone}/**", "!**/coordinator/web/**", "!$test"]
          deny: [{pkg: github.com/geores/geores/internal/present}]
        pure:
          files: ["**/internal/{algebra,crt}/**", "!**/vec/cpu_amd64.go", "!**/_gen/**", "!$test"]
          deny: [{pkg: net}, {pkg: os}, {pkg: time}, {pkg: log}, {pkg: go.uber.org/zap}, {pkg: github.com/nats-io}]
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
