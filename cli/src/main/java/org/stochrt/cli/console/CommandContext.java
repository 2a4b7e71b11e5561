package org.stochrt.cli.console;

import org.stochrt.engine.Stochrt;

/** What a command works with. */
public record CommandContext(Stochrt engine, Console console, Progress progress) {}
