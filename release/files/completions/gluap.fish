# Completion of gluap for fish.

set -l compiling 'contains -- --compile (commandline -opc)'
set -l running "not $compiling"

complete -c gluap -n $running -o e -x -d 'Run a string of code'
complete -c gluap -n $running -o l -x -d 'Require a module'
complete -c gluap -n $running -o i -d 'Open a prompt after the script'
complete -c gluap -o v -l version -d 'Show the version'
complete -c gluap -n $running -o E -d 'Ignore LUA_INIT, LUA_PATH, LUA_CPATH and GLUAP_DIALECT'
complete -c gluap -n $running -o p -d 'Use no colour'
complete -c gluap -n $running -l no-rc -d 'Load no rc file'
complete -c gluap -n $running -l check -d 'Check the syntax of files without running them'
complete -c gluap -n $running -l compile -d 'Do the job of luac5.1'
complete -c gluap -n $running -l debug -d 'Stop before the first line of the script'
complete -c gluap -n $running -l post-mortem -d 'Open a prompt in the frame of an uncaught error'
complete -c gluap -n $running -l attach -r -d 'Open a prompt in a running program'
complete -c gluap -o h -l help -d 'Show the usage'
complete -c gluap -l dialect -x -a 'lua51 luajit' -d 'Read and run code as that dialect'

complete -c gluap -n $compiling -o o -r -d 'Write the chunk to a file'
complete -c gluap -n $compiling -o s -d 'Leave out names and line numbers'
complete -c gluap -n $compiling -o p -d 'Only check the syntax'
complete -c gluap -n $compiling -o l -d 'List the code'
