package org.affectstream.ops.cli.cluster;

import org.affectstream.ops.cli.common.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print a script that completes commands and flags in bash or zsh.",
    footer = {
      "  source <(affect completion)",
      "  affect completion > ~/.local/share/bash-completion/completions/affect"
    })
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    terminal().out().print(AutoComplete.bash("affect", wholeCommandLine()));
    return 0;
  }
}
