# Completion of gluap for bash.

_gluap() {
  local word=${COMP_WORDS[COMP_CWORD]} candidate i
  local kind=(-W '-e -l -i -v -E -p -h --no-rc --check --debug --post-mortem --attach --help --version')
  COMPREPLY=()
  [[ $word == -* ]] || kind=(-f)
  for ((i = 1; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
      -e | -l) ((++i < COMP_CWORD)) || return 0 ;;
      --attach) ((++i < COMP_CWORD)) || kind=(-f) ;;
      - | -- | [!-]*) kind=(-f) && break ;; # the rest belongs to the script
    esac
  done
  while IFS= read -r candidate; do
    COMPREPLY+=("$candidate")
  done < <(compgen "${kind[@]}" -- "$word")
}

complete -o filenames -F _gluap gluap
