package org.stochrt.simulator.rare;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Chain;
import org.stochrt.model.rules.ActiveJob;
import org.stochrt.model.rules.DataFlow;
import org.stochrt.model.rules.Environment;
import org.stochrt.model.rules.Machine;
import org.stochrt.model.rules.Platform;

/**
 * Runs one phasing on the general machine, with the times that were drawn for each family, and says
 * whether the tagged job or data was late.
 */
final class FamilySchedule implements Environment {
  private final InterferingJobs interference;
  private final Phasing phasing;
  private final Platform platform;
  private final int[] order;
  private final int[] offsets;
  private final long start;

  private long[] times = {};
  private @Nullable Machine machine;
  private int next;

  /** The members that have come, by the place of their first time. */
  private final BitSet used = new BitSet();

  private int taggedMember;
  private int taggedPending;
  private double late;
  private long answered;

  FamilySchedule(InterferingJobs interference, Phasing phasing, int[] offsets) {
    this.interference = interference;
    this.phasing = phasing;
    this.offsets = offsets;
    platform = interference.workload.platform();
    order =
        IntStream.range(0, phasing.count)
            .boxed()
            .sorted(Comparator.comparingLong(job -> phasing.nominal[job]))
            .mapToInt(Integer::intValue)
            .toArray();
    start = phasing.nominal[phasing.tagged];
  }

  /**
   * Returns the share that was late of the tagged job, or of the tagged starts of a chain. It is
   * NaN if the schedule ends too soon to tell.
   *
   * @param choice picks the tagged job, where a family has several of its task
   */
  double late(long[] drawn, int choice) {
    times = drawn;
    used.clear();
    next = 0;
    late = 0;
    answered = 0;
    taggedPending = 0;
    int[] candidates =
        IntStream.range(0, family(phasing.tagged).size())
            .filter(
                i ->
                    platform
                        .tasks()
                        .get(family(phasing.tagged).get(i).task())
                        .equals(interference.target))
            .toArray();
    taggedMember =
        interference.chain.isPresent() ? -1 : candidates[Math.floorMod(choice, candidates.length)];
    long span =
        interference
            .chain
            .filter(chain -> chain.from() == Chain.Start.EVENT)
            .map(chain -> (long) interference.task.period().min())
            .orElse(0L);
    List<DataFlow> flows =
        interference.chain.stream()
            .map(
                chain ->
                    new DataFlow(
                        chain,
                        platform.tasks(),
                        Long.MAX_VALUE / 4,
                        (first, last, end, any) ->
                            answered +=
                                Math.max(
                                    0,
                                    Math.min(last, span == 0 ? start : start - 1)
                                        - Math.max(
                                            Math.max(first, end - chain.deadline()), start - span)
                                        + 1)))
            .toList();
    var running = new Machine(platform, this, flows, null, Math.min(0, phasing.nominal[order[0]]));
    machine = running;
    while (running.now() < end()
        && (running.now() <= start
            || taggedPending > 0
            || (!flows.isEmpty() && answered < Math.max(1, span)))) {
      var unused = running.step();
    }
    return !flows.isEmpty()
        ? 1 - Math.min(1, (double) answered / Math.max(1, span))
        : late > 0 || taggedPending == 0 ? late : overdue(running);
  }

  private double overdue(Machine running) {
    return running.jobs().stream().anyMatch(job -> isTagged(job) && job.deadline < running.now())
        ? 1
        : Double.NaN;
  }

  private long end() {
    return phasing.deadline[phasing.tagged] + interference.beyond + 1;
  }

  private List<Family.Member> family(int job) {
    return interference.members.get(phasing.task[job]);
  }

  @Override
  public long nextRelease() {
    return next < order.length ? Math.min(end(), phasing.nominal[order[next]]) : end();
  }

  @Override
  public boolean releaseDue() {
    Machine running = requireNonNull(machine);
    while (next < order.length && phasing.nominal[order[next]] == running.now()) {
      int root = order[next++];
      ActiveJob job = running.create(family(root).get(0).task());
      place(job, root, 0);
      var unused =
          prepare(job)
              && running.release(
                  job, phasing.release[root], job.nominal + job.task().minDeadline());
    }
    return true;
  }

  private void place(ActiveJob job, int root, int member) {
    job.key = ((long) root << Integer.SIZE) + member;
    used.set(offsets[root] + member);
    taggedPending += root == phasing.tagged && taggedMember >= 0 ? 1 : 0;
  }

  private boolean isTagged(ActiveJob job) {
    return job.key == ((long) phasing.tagged << Integer.SIZE) + taggedMember;
  }

  @Override
  public void triggered(ActiveJob job, ActiveJob source) {
    int root = (int) (source.key >> Integer.SIZE);
    List<Family.Member> members = family(root);
    int member = 0;
    while (members.get(member).parent() != (int) source.key
        || members.get(member).task() != job.task
        || used.get(offsets[root] + member)) {
      member++;
    }
    place(job, root, member);
  }

  @Override
  public boolean prepare(ActiveJob job) {
    int root = (int) (job.key >> Integer.SIZE);
    Family.Member member = family(root).get((int) job.key);
    System.arraycopy(times, offsets[root] + member.first(), job.times, 0, member.slots());
    return true;
  }

  @Override
  public void ended(ActiveJob job, Ending how) {
    if (taggedMember >= 0 && job.key >> Integer.SIZE == phasing.tagged) {
      taggedPending--;
      late =
          isTagged(job) && (how != Ending.FINISHED || requireNonNull(machine).now() > job.deadline)
              ? 1
              : late;
    }
  }
}
