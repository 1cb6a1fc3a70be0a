# gemini-emit --targets targets.yaml --target bench design.gir
targets:
  - name: bench
    description: an ISCAS .bench netlist, for test-pattern generators
    suffix: .bench
    backend: ./bench.so
    passes: [flatten, gates]
    options:
      prefix: {default: G, description: what the names of gates start with}
    naming:
      pattern: '[A-Za-z_][A-Za-z0-9_]*'
      reserved: INPUT OUTPUT vdd gnd
