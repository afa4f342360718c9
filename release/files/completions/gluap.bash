# Completion of gluap for bash.

_gluap() {
  local word=${COMP_WORDS[COMP_CWORD]} candidate i compiling=
  local kind=(-W '-e -l -i -v -E -p -h --no-rc --dialect --check --compile --debug --post-mortem --attach --help --version')
  COMPREPLY=()
  [[ $word == -* ]] || kind=(-f)
  for ((i = 1; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
      --compile) compiling=1 && [[ $word == -* ]] && kind=(-W '-o -s -p -l -v -h --dialect --help --version') ;;
      --dialect)
        [[ ${COMP_WORDS[i + 1]} == = ]] && ((++i)) # bash makes a word of it
        ((++i < COMP_CWORD)) || { kind=(-W 'lua51 luajit') && word=${word#=}; }
        ;;
      -e | -l) [[ $compiling ]] || ((++i < COMP_CWORD)) || return 0 ;;
      -o | --attach) ((++i < COMP_CWORD)) || kind=(-f) ;;
      - | -- | [!-]*) kind=(-f) && break ;; # the rest belongs to the script
    esac
  done
  while IFS= read -r candidate; do
    COMPREPLY+=("$candidate")
  done < <(compgen "${kind[@]}" -- "$word")
}

complete -o filenames -F _gluap gluap
