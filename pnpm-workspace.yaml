packages:
  - packages/*
  - tools
  - tools/consumers

# Nx and Changesets look for themselves in the workspace root.
publicHoistPattern:
  - nx
  - "@changesets/cli"

# Their binaries come in optional dependencies, so no install script has to run.
ignoredBuiltDependencies:
  - deno
  - esbuild
  - nx
  - tree-sitter-rust

autoInstallPeers: false
