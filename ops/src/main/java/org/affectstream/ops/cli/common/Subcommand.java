package org.affectstream.ops.cli.common;

import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command has: the terminal. It returns its exit code, or throws for bad input. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
public abstract class Subcommand implements Callable<Integer> {
  /** The top command, through which subcommands reach the terminal and each other. */
  @Command(name = "affect")
  public record Root(Terminal terminal, Supplier<CommandLine> whole) {}

  @Spec private CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  protected final Terminal terminal() {
    return ((Root) spec.root().userObject()).terminal();
  }

  /** A command line with every command. The running one has only the command that was named. */
  protected final CommandLine wholeCommandLine() {
    return ((Root) spec.root().userObject()).whole().get();
  }

  protected final CommandSpec spec() {
    return spec;
  }
}
