package org.affectstream.ops.cli;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.cli.archive.ArchiveCommands;
import org.affectstream.ops.cli.cluster.ClusterCommands;
import org.affectstream.ops.cli.common.CommandGroup;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Subcommand.Root;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.ops.cli.files.FileCommands;
import org.affectstream.ops.cli.headsets.HeadsetCommands;
import org.affectstream.ops.cli.learning.LearningCommands;
import org.affectstream.ops.cli.live.LiveCommands;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. It exits with 0; with 2 for wrong usage or input; with 1 otherwise. */
public final class Affect {
  private static final int BAD_INPUT = 2;
  private static final int FAILED = 1;

  private static final List<CommandGroup> GROUPS =
      List.of(
          LiveCommands.GROUP,
          ClusterCommands.GROUP,
          HeadsetCommands.GROUP,
          FileCommands.GROUP,
          LearningCommands.GROUP,
          ArchiveCommands.GROUP);

  private Affect() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    // Picocli would look through every jar for Groovy, and load converters that no flag needs.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    int code = FAILED;
    try {
      code = run(Terminal.standard(), arguments);
    } catch (Error e) {
      // Left to the JVM, it would end this thread only, and Kafka's would keep the process alive.
      e.printStackTrace(System.err);
    }
    ClassData.archiveIfAsked(code == 0);
    System.exit(code);
  }

  public static int run(Terminal terminal, String... arguments) {
    try {
      return commandLine(terminal, arguments).execute(arguments);
    } catch (OutOfMemoryError e) {
      terminal.say("affect: " + Failures.describe(e));
      return FAILED;
    } finally {
      terminal.out().flush();
      terminal.err().flush();
    }
  }

  /**
   * Reflecting on every command would double a quick one's time, so only the named one is built.
   */
  public static CommandLine commandLine(Terminal terminal, String... arguments) {
    List<Class<? extends Subcommand>> all =
        GROUPS.stream().flatMap(group -> group.commands().stream()).toList();
    // Even reading every annotation is slow, so the class's own name is looked at first.
    String wanted = arguments.length > 0 ? arguments[0] : "";
    List<Class<? extends Subcommand>> named =
        all.stream()
            .filter(type -> type.getSimpleName().equalsIgnoreCase(wanted + "Command"))
            .filter(type -> annotation(type).name().equals(wanted))
            .toList();
    CommandLine line = new CommandLine(new Root(terminal, () -> commandLine(terminal)));
    (named.isEmpty() ? all : named).forEach(line::addSubcommand);
    describe(line);
    return line.setOut(terminal.out())
        .setErr(terminal.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100)
        .setParameterExceptionHandler((e, unused) -> wrongUsage(terminal, e))
        .setExecutionExceptionHandler((e, command, parsed) -> failed(terminal, e));
  }

  private static void describe(CommandLine line) {
    String version =
        Objects.requireNonNullElse(
            Affect.class.getPackage().getImplementationVersion(), "unpackaged");
    line.getCommandSpec()
        .version("affectstream " + version)
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build())
        .addOption(
            OptionSpec.builder("--version")
                .versionHelp(true)
                .description("Show the version.")
                .build())
        .usageMessage()
        .description(
            "EEG from many headsets to band energies, valence and emotion, on Kafka.",
            "A research tool, not a medical device.")
        .commandListHeading("")
        .footer(
            "", "Start with 'affect demo'. 'affect COMMAND --help' gives options and examples.");
    line.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, help -> commandList());
  }

  private static String commandList() {
    StringBuilder text = new StringBuilder();
    for (CommandGroup group : GROUPS) {
      text.append(String.format("%n%s:%n", group.heading()));
      for (Class<? extends Subcommand> type : group.commands()) {
        Command command = annotation(type);
        text.append(String.format("  %-11s %s%n", command.name(), command.description()[0]));
      }
    }
    return text.toString();
  }

  private static Command annotation(Class<? extends Subcommand> type) {
    return Objects.requireNonNull(type.getAnnotation(Command.class));
  }

  private static int wrongUsage(Terminal terminal, ParameterException e) {
    CommandLine command = e.getCommandLine();
    terminal.say(
        "affect: "
            + (e.getCause() instanceof InputException input ? input.getMessage() : e.getMessage()));
    if (!UnmatchedArgumentException.printSuggestions(e, terminal.err())
        && !command.getSubcommands().isEmpty()) {
      command.usage(terminal.err());
    } else {
      terminal.say("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private static int failed(Terminal terminal, Exception e) {
    terminal.out().flush();
    if (System.getenv("AFFECT_DEBUG") != null) {
      e.printStackTrace(terminal.err());
    }
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException) {
        terminal.say("affect: " + cause.getMessage());
        return BAD_INPUT;
      }
    }
    boolean explained = e instanceof UncheckedIOException || e instanceof IllegalStateException;
    terminal.say("affect: " + (explained ? e.getMessage() : e + " (AFFECT_DEBUG=1 shows where)"));
    return FAILED;
  }
}
