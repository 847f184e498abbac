// Scripts for shell completion. They ask the grammar for commands and options, and leave paths to the shell.

import { basename } from "node:path";

export const SHELLS = ["bash", "zsh", "fish"] as const;
type Shell = (typeof SHELLS)[number];

/** yargs adds descriptions to its answers if it takes the shell for zsh. */
const ASK = "env SHELL=sh ZSH_NAME= ert-auto --get-yargs-completions";

const SCRIPTS: Readonly<Record<Shell, string>> = {
  bash: `_ert_auto() {
  local word=\${COMP_WORDS[COMP_CWORD]}
  if [[ $COMP_CWORD == 1 || $word == -* || $3 == --prover ]]; then
    COMPREPLY=($(compgen -W "$(${ASK} "\${COMP_WORDS[@]:1:COMP_CWORD}")" -- "$word"))
  fi
}
complete -o default -F _ert_auto ert-auto
`,
  zsh: `_ert_auto() {
  if [[ $CURRENT == 2 || $PREFIX == -* || \${words[CURRENT-1]} == --prover ]]; then
    compadd -- $(${ASK} "\${(@)words[2,CURRENT]}")
  else
    _files
  fi
}
compdef _ert_auto ert-auto
`,
  fish: `function __ert_auto_asks
  set -l words (commandline -opc)
  test (count $words) = 1; or test $words[-1] = --prover; or string match -q -- '-*' (commandline -ct)
end
complete -c ert-auto -f -n __ert_auto_asks -a '(${ASK} (commandline -opc)[2..] (commandline -ct))'
`,
};

export function completionScript(shell: Shell | undefined): string {
  return SCRIPTS[shell ?? SHELLS.find((each) => each === basename(process.env.SHELL ?? "")) ?? "bash"];
}
