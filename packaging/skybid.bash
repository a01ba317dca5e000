# Bash completion for skybid. Commands, options and names are asked of the program, so they cannot go stale.
_skybid() {
  local program=$1 current=$2 previous=$3 command=() word words
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ ${#command[@]} = 0 || ${command[*]} = ledger ]]; then command+=("$word"); fi
  done
  if [[ $previous = --backend ]]; then
    words="auto cpu cuda"
  elif [[ $previous = --matching ]]; then
    words="auto host device"
  elif [[ $current = -* ]]; then
    words=$("$program" "${command[@]}" --help 2>/dev/null | grep -oE '^  (-h,)?--[a-z-]+' | sed 's/.*,//')
  elif [[ ${#command[@]} = 0 || ${command[*]} = ledger ]]; then
    words=$("$program" "${command[@]}" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]\+\) .*/\1/p')
  elif [[ $previous =~ ^(run|sample|audit|claims|record|models)$ ]]; then
    words=$("$program" models | sed -n 's/^\([a-z_]\+\)  .*/\1/p; s/^  \([a-z_]\+\/.*\)/\1/p')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _skybid skybid
