package org.affectstream.ops.cli.common;

import java.util.List;

/** Commands that the help lists under one heading. */
public record CommandGroup(String heading, List<Class<? extends Subcommand>> commands) {}
