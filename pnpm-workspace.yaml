packages:
  - packages/*
  - apps/*
# The root lists none of our packages, because npm reads it to install from git and knows no `workspace:` ranges.
# These links let the command line find the plugins in a clone, and the benchmarks import them.
publicHoistPattern:
  - '@vcycle/*'
  - vcycle
# Their binaries come as optional packages; their install scripts only check them.
ignoredBuiltDependencies:
  - esbuild
  - koffi
updateNotifier: false
