package org.stochrt.cli;

import org.stochrt.engine.Stochrt;

/** What a command works with. */
record Context(Stochrt engine, Console console, Progress progress) {}
