packages:
  - packages/*
ignoreScripts: true
