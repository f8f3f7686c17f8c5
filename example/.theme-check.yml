extends: theme-check:recommended
# Aliases mean nothing to Theme Check, so it reads the built files only.
ignore:
  - src/**
  - node_modules/**
