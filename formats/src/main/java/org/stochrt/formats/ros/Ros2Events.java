package org.stochrt.formats.ros;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.recording.Activity;
import org.stochrt.formats.recording.Recording;
import org.stochrt.formats.recording.RecordingFormat;
import org.stochrt.formats.recording.TracedSet;
import org.stochrt.formats.recording.Waker;
import org.stochrt.formats.text.Limits;

/**
 * Reads the events of ros2_tracing and CARET. Each callback is a task, and each thread that runs
 * callbacks a CPU.
 */
final class Ros2Events implements RecordingFormat.Events {
  /** One thread of a process. */
  private static final class Worker {
    /** Its number in the recording, once it has run a callback. */
    int cpu = -1;

    /** The callback that it runs, or 0. */
    int callback;

    long taken = Activity.NO_KEY;
    List<RosGraph.Entity> sentTo = List.of();
  }

  /**
   * The kernel's threads that have taken a real CPU from a callback, with the CPU of that callback.
   */
  private record Intruder(int cpu, int pid, String name) {}

  private final Recording recording;
  private final RosGraph graph;
  private final CtfLine line = new CtfLine();
  private final Map<String, Worker> workers = new HashMap<>();
  private final Map<String, Intruder> intruders = new HashMap<>();
  private final Set<String> intraProcess = new HashSet<>();
  private final Set<String> pooled = new HashSet<>();
  private final Set<String> labels = new HashSet<>();
  private final Set<String> hosts = new HashSet<>();
  private int cpus;
  private boolean kernel;
  private long losses;

  Ros2Events(List<String> wanted) {
    recording = new Recording(wanted);
    graph = new RosGraph(recording);
  }

  @Override
  public void read(long number, String text) {
    String event = line.take(text);
    switch (event) {
      case "callback_start" -> start(worker("vtid"));
      case "callback_end" -> end(worker("vtid"));
      case "rcl_publish", "rclcpp_intra_publish" ->
          publish(worker("vtid"), event.equals("rclcpp_intra_publish"));
      case "rmw_publish", "write", "dds_bind_addr_to_stamp" -> {
        long stamp =
            line.number(event.equals("dds_bind_addr_to_stamp") ? "source_stamp" : "timestamp");
        if (stamp != 0) {
          Worker worker = worker("vtid");
          worker.sentTo.forEach(subscriber -> recording.keyRelease(subscriber.pid, stamp));
          worker.sentTo = List.of();
        }
      }
      case "rmw_take", "dispatch_subscription_callback" -> {
        long stamp =
            Math.max(
                line.number("source_timestamp"),
                event.equals("rmw_take") ? 0 : line.number("source_stamp"));
        if (stamp != 0 && !line.field("taken").equals("0")) {
          worker("vtid").taken = stamp;
        }
      }
      case "sched_switch" -> switched();
      case "sched_waking", "sched_wakeup" ->
          Optional.ofNullable(workers.get(line.host() + line.field("tid")))
              .filter(worker -> worker.callback != 0)
              .ifPresent(
                  worker -> {
                    recording.advance(line.stamp(), worker.cpu);
                    recording.wake(worker.callback, new Waker(Waker.Kind.INTERRUPT, 0), false);
                  });
      case "construct_executor" -> {
        if (line.field("executor_type_name").contains("multi")) {
          pooled.add(process());
        }
      }
      case "" -> losses += text.isBlank() ? 0 : 1;
      default -> {
        if (event.startsWith("rcl")
            && (event.endsWith("_init") || event.endsWith("_added") || event.endsWith("_node"))) {
          graph.announce(event, process(), line);
        }
      }
    }
  }

  private String process() {
    return line.host() + " " + line.field("vpid") + " ";
  }

  private Worker worker(String field) {
    String id = line.field(field);
    if (id.isEmpty()) {
      throw new InputException(
          "the event names no thread",
          "record with the contexts vpid, vtid and procname, as 'ros2 trace' does");
    }
    Limits.THREADS.check(workers.size(), Place.NOWHERE);
    return workers.computeIfAbsent(line.host() + id, key -> new Worker());
  }

  private void start(Worker worker) {
    if (worker.cpu < 0) {
      worker.cpu = cpus++;
      hosts.add(line.host());
      String name = line.field("procname");
      recording.nameCpu(
          worker.cpu, !name.isBlank() && labels.add(name) ? name : name + "-" + line.field("vtid"));
      if (pooled.contains(process())) {
        recording.pool(worker.cpu);
      }
    }
    recording.advance(line.stamp(), worker.cpu);
    int callback = graph.callback(process(), line);
    if (worker.callback != 0) {
      // Its end was lost, or it spins an executor of its own.
      recording.stopJob(worker.cpu, worker.callback, false);
    }
    worker.callback = recording.startJob(worker.cpu, callback, worker.taken) ? callback : 0;
    worker.taken = Activity.NO_KEY;
  }

  private void end(Worker worker) {
    if (worker.callback != 0 && worker.callback == graph.callback(process(), line)) {
      recording.advance(line.stamp(), worker.cpu);
      recording.stopJob(worker.cpu, worker.callback, true);
      worker.callback = 0;
    }
  }

  /** A message that stays in its process is published again only for the others. */
  private void publish(Worker worker, boolean within) {
    String process = process();
    String publisher = process + line.field("publisher_handle");
    if (within) {
      intraProcess.add(publisher);
    }
    boolean split = intraProcess.contains(publisher);
    List<RosGraph.Entity> subscribers =
        graph.subscribers(publisher).stream()
            .filter(subscriber -> !split || subscriber.process.equals(process) == within)
            .toList();
    recording.advance(line.stamp(), worker.cpu);
    subscribers.forEach(
        subscriber -> recording.release(subscriber.pid, worker.callback, Activity.NO_KEY));
    worker.sentTo = within ? List.of() : subscribers;
  }

  /** Follows a real CPU from when a callback loses it until that runs again. */
  private void switched() {
    kernel = true;
    Worker leaving = workers.get(line.host() + line.field("prev_tid"));
    Worker coming = workers.get(line.host() + line.field("next_tid"));
    String real = line.host() + line.field("cpu_id");
    Intruder before = intruders.remove(real);
    int cpu = -1;
    if (before != null && recording.running(before.cpu) == before.pid) {
      recording.advance(line.stamp(), before.cpu);
      recording.switchOut(
          before.cpu, before.pid, before.name, Recording.FIRST_NORMAL, Recording.State.ASLEEP);
      cpu = before.cpu;
    }
    if (leaving != null && leaving.callback != 0) {
      boolean preempted = line.number("prev_state") % 256 == 0;
      recording.advance(line.stamp(), leaving.cpu);
      recording.pause(
          leaving.cpu,
          leaving.callback,
          preempted ? Recording.State.PREEMPTED : Recording.State.ASLEEP);
      cpu = preempted ? leaving.cpu : cpu;
    }
    if (coming != null && coming.callback != 0) {
      recording.advance(line.stamp(), coming.cpu);
      intruders.values().stream()
          .filter(other -> other.cpu == coming.cpu && recording.running(other.cpu) == other.pid)
          .toList()
          .forEach(
              other ->
                  recording.switchOut(
                      other.cpu,
                      other.pid,
                      other.name,
                      Recording.FIRST_NORMAL,
                      Recording.State.PREEMPTED));
      recording.resume(coming.cpu, coming.callback);
      cpu = cpu == coming.cpu ? -1 : cpu;
    }
    int next = (int) line.number("next_tid");
    if (cpu >= 0 && next > 0) {
      intruders.put(real, new Intruder(cpu, next, line.field("next_comm")));
      recording.disturb(cpu, next, line.field("next_comm"));
    }
  }

  @Override
  public TracedSet finish(ReadOptions options, Notes notes) {
    if (cpus == 0) {
      throw new InputException(
          "the trace has no event ros2:callback_start",
          "record nodes in C++ with 'ros2 trace'; those in Python leave no such events");
    }
    notes.follow(kernel ? Convention.OWN_CPUS : Convention.WALL_TIME);
    if (losses > 0) {
      notes.onAll(
          UNDERSTATES,
          "the trace lost events, or has lines that are none, in "
              + (losses == 1 ? "one place" : losses + " places"),
          "record with larger sub-buffers, or fewer events");
    }
    if (graph.begunLate) {
      notes.onAll(
          UNDERSTATES,
          "some callbacks were made before the recording began, so their names, timers and topics"
              + " are not known",
          "start 'ros2 trace' before the nodes");
    }
    if (hosts.size() > 1) {
      notes.onAll(
          EITHER,
          "the clocks of several hosts are taken to agree",
          "record on one host, or keep their clocks in step with PTP");
    }
    return new TracedSet(recording, options, notes);
  }
}
