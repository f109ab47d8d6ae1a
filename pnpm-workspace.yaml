packages:
  - packages/*
# esbuild's binary comes as an optional package; its install script only checks it.
ignoredBuiltDependencies:
  - esbuild
updateNotifier: false
