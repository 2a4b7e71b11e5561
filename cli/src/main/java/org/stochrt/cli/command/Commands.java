package org.stochrt.cli.command;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.stochrt.cli.console.Console;
import picocli.AutoComplete;
import picocli.CommandLine;

/** The commands by name. */
public final class Commands {
  private Commands() {}

  /** Adds the command that the arguments name, or else all of them. */
  public static CommandLine addTo(CommandLine line, Console console, String[] args) {
    Map<String, Supplier<Action>> actions = new LinkedHashMap<>();
    actions.put("analyze", AnalyzeCommand::new);
    actions.put("explain", ExplainCommand::new);
    actions.put("diff", DiffCommand::new);
    actions.put("record", RecordCommand::new);
    actions.put("compare", CompareCommand::new);
    actions.put("simulate", SimulateCommand::new);
    actions.put("sample", SampleCommand::new);
    actions.put("fit", FitCommand::new);
    actions.put("convert", ConvertCommand::new);
    actions.put("assign", AssignCommand::new);
    actions.put("headroom", HeadroomCommand::new);
    actions.put("budget", BudgetCommand::new);
    actions.put("generate", GenerateCommand::new);
    actions.put("sweep", SweepCommand::new);
    actions.put("paper", PaperCommand::new);
    actions.put("list", ListCommand::new);
    // Reading the annotations of every command would slow each start.
    if (args.length > 0 && actions.containsKey(args[0])) {
      return line.addSubcommand(args[0], actions.get(args[0]).get().on(console));
    }
    actions.forEach((name, action) -> line.addSubcommand(name, action.get().on(console)));
    return line.addSubcommand("completion", new AutoComplete.GenerateCompletion())
        .addSubcommand("help", new CommandLine.HelpCommand());
  }
}
