package org.stochrt.model.rules;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Distribution;
import org.stochrt.api.Step;

/** The steps of one shape of job, with names turned into places and shorthands written out. */
public final class Program {
  static final int NONE = -1;

  /** A step as the machine takes it. A lock step is none: it shows in what later ones want. */
  static final class Op {
    final Step.Kind kind;

    /** The locks that the job needs for it. */
    final int[] wants;

    /**
     * Its place in {@link ActiveJob#times}, and for a signal that of its join. A run without one
     * goes on with the work of the last.
     */
    int slot = NONE;

    /** The task that it signals, or the lock that it frees. */
    int target = NONE;

    /** The work done at which a run gives way to the next step. If the job has less, it ends. */
    long until = Machine.NEVER;

    Op(Step.Kind kind, Collection<Integer> wants) {
      this.kind = kind;
      this.wants = Ints.toArray(wants);
    }
  }

  /** Stands for no step. */
  static final Op END = new Op(Step.Kind.RUN, List.of());

  final Op[] ops;

  /** The slots that hold work. */
  final int[] runs;

  /** The slots in all: one for each time, and then one for each join. */
  final int slots;

  private final List<Distribution> times = new ArrayList<>();

  Program(
      List<Step<Distribution>> steps,
      List<CriticalSection> sections,
      ToIntFunction<String> task,
      ToIntFunction<String> lock) {
    List<Op> all = new ArrayList<>();
    Set<Integer> open = new LinkedHashSet<>();
    ListMultimap<String, Op> signals = ArrayListMultimap.create();
    int next = (int) steps.stream().filter(step -> step.kind().isTimed()).count();
    for (Step<Distribution> step : steps) {
      var op =
          new Op(
              step.kind(),
              step.kind() == Step.Kind.UNLOCK ? List.of(lock.applyAsInt(step.name())) : open);
      switch (step.kind()) {
        case RUN, WAIT -> {
          op.slot = times.size();
          times.add(step.time().orElseThrow());
        }
        case SIGNAL -> {
          op.target = task.applyAsInt(step.name());
          signals.put(step.name(), op);
        }
        case JOIN -> {
          op.slot = next++;
          signals.removeAll(step.name()).forEach(signal -> signal.slot = op.slot);
        }
        case LOCK -> {
          open.add(lock.applyAsInt(step.name()));
          continue;
        }
        case UNLOCK -> {
          op.target = op.wants[0];
          open.remove(op.target);
        }
        case YIELD -> {}
      }
      all.add(op);
    }
    ops = (sections.isEmpty() ? all : cut(sections, lock)).toArray(Op[]::new);
    runs = all.stream().filter(op -> op.kind == Step.Kind.RUN).mapToInt(op -> op.slot).toArray();
    slots = next;
  }

  /** Cuts a job's one run wherever a section starts or ends. */
  private static List<Op> cut(List<CriticalSection> sections, ToIntFunction<String> lock) {
    TreeSet<Long> marks = new TreeSet<>(List.of(Machine.NEVER));
    sections.forEach(section -> marks.addAll(List.of(section.start(), section.end())));
    List<Op> ops = new ArrayList<>();
    for (long mark : marks.tailSet(1L)) {
      var run =
          new Op(
              Step.Kind.RUN,
              sections.stream()
                  .filter(own -> own.start() < mark && mark <= own.end())
                  .map(own -> lock.applyAsInt(own.lock()))
                  .toList());
      run.slot = ops.isEmpty() ? 0 : NONE;
      run.until = mark;
      ops.add(run);
      sections.stream()
          .filter(own -> own.end() == mark)
          .forEach(
              own -> {
                var unlock = new Op(Step.Kind.UNLOCK, List.of(lock.applyAsInt(own.lock())));
                unlock.target = unlock.wants[0];
                ops.add(unlock);
              });
    }
    return ops;
  }

  /** Returns the time of each run and wait, by its slot. */
  public List<Distribution> times() {
    return times;
  }

  /** Returns whether a slot holds work, and no wait. */
  public boolean isRun(int slot) {
    return Ints.contains(runs, slot);
  }
}
