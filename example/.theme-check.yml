extends: theme-check:recommended
# Theme Check does not understand Smelt's aliases, so it checks only the built files.
ignore:
  - src/**
  - node_modules/**
