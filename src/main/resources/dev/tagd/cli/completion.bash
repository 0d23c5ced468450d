# Completes tagd's commands, options, tags and paths. tagd completion bash prints it.

# Sets commands, options, valued (the options that take a value), and tags_from: the number of
# the first word after the command that may be a tag.
_tagd_describe() {
  commands= options= valued= tags_from=
  case $1 in
@TABLE@
  esac
}

_complete_tagd() {
  local line=${COMP_LINE:0:${COMP_POINT:-${#COMP_LINE}}} piece=${2-${COMP_WORDS[COMP_CWORD]}}
  local command=tagd commands options valued tags_from words word option= count=0 settings=()
  # Without -r, read takes the backslashes out.
  read -a words <<<"$line"
  read piece <<<"$piece"
  [[ $line == *[^\\][[:space:]] ]] && words+=("")
  local typed=${words[${#words[@]} - 1]#[\"\']}
  [[ $typed == *"$piece" ]] || typed=$piece

  _tagd_describe "$command"
  for word in "${words[@]:1:${#words[@]}-2}"; do
    if [[ $option ]]; then
      [[ $option == --config || $option == --state ]] && settings+=("$option" "${word/#\~/$HOME}")
      option=
    elif [[ " $valued " == *" $word "* ]]; then
      option=$word
    elif [[ " $commands " == *" $word "* ]]; then
      command+=" $word"
      _tagd_describe "$command"
    elif [[ " $options " != *" $word "* ]]; then
      count=$((count + 1))
    fi
  done

  COMPREPLY=()
  if [[ $option == --colo*r ]]; then
    COMPREPLY=($(compgen -W '@COLORS@' -- "$typed"))
  elif [[ -z $option && ($typed == --* || $typed == -) ]]; then
    COMPREPLY=($(compgen -W "$options" -- "$typed"))
  elif [[ -z $option && $commands ]]; then
    COMPREPLY=($(compgen -W "$commands" -- "$typed"))
  elif [[ $option == --tags || (-z $option && $tags_from && $count -ge $tags_from) ]]; then
    # Bash replaces only the piece after the last = or : of a word.
    while IFS= read -r word; do
      COMPREPLY+=("${word:${#typed}-${#piece}}")
    done < <("${words[0]/#\~/$HOME}" "${settings[@]}" internal complete -- "$typed" 2>/dev/null)
    ((${#COMPREPLY[@]})) && compopt -o filenames 2>/dev/null
  fi
  # With no reply, bash completes the names of files.
  return 0
}

complete -o default -o bashdefault -F _complete_tagd tagd
