packages:
  - packages/*
  - connectors/*
  - catalogs/*
  - formats/*
  - test

# Puts every plug-in in the root's node_modules, where the client finds it from any working directory.
publicHoistPattern:
  - "@millrace/*"

# These ship built for each platform, so their install scripts are not needed.
ignoredBuiltDependencies:
  - lmdb
  - msgpackr-extract
