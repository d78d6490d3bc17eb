- id: rust-unsafe-fix
  name: rust-unsafe-fix
  description: Fails if the compiler finds an unsafe block that can be removed.
  entry: rust-unsafe-fix --workspace --format short
  language: node
  types: [rust]
  pass_filenames: false

- id: rust-unsafe-fix-syntax
  name: rust-unsafe-fix (syntax)
  description: The same for the staged files, from their source alone.
  entry: rust-unsafe-fix --engine syntax --format short
  language: node
  types: [rust]
