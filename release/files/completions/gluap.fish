# Completion of gluap for fish.

complete -c gluap -o e -x -d 'Run a string of code'
complete -c gluap -o l -x -d 'Require a module'
complete -c gluap -o i -d 'Open a prompt after the script'
complete -c gluap -o v -l version -d 'Show the version'
complete -c gluap -o E -d 'Ignore LUA_INIT, LUA_PATH and LUA_CPATH'
complete -c gluap -o p -d 'Use no colour'
complete -c gluap -l no-rc -d 'Load no rc file'
complete -c gluap -l check -d 'Check the syntax of files without running them'
complete -c gluap -l debug -d 'Stop before the first line of the script'
complete -c gluap -l post-mortem -d 'Open a prompt in the frame of an uncaught error'
complete -c gluap -l attach -r -d 'Open a prompt in a running program'
complete -c gluap -o h -l help -d 'Show the usage'
