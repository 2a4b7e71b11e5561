package org.stochrt.formats.ros;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.stochrt.formats.recording.Activity;
import org.stochrt.formats.recording.Recording;

/**
 * The nodes, topics and callbacks that a recording's first events announce. A handle counts only
 * within its process, and until it is announced again.
 */
final class RosGraph {
  /** A timer, subscription or service. Its pid is 0 until it is declared to the recording. */
  static final class Entity {
    final String process;
    final Activity.Kind kind;
    final String subject;
    final long size;
    String node;
    int pid;

    Entity(String process, Activity.Kind kind, String node, String subject, long size) {
      this.process = process;
      this.kind = kind;
      this.node = node;
      this.subject = subject;
      this.size = size;
    }
  }

  private final Recording recording;
  private final Map<String, String> nodes = new HashMap<>();
  private final Map<String, String> topics = new HashMap<>();
  private final Map<String, Entity> entities = new HashMap<>();

  /** From a callback to what it was added to, and from a subscription's object to its handle. */
  private final Map<String, String> owners = new HashMap<>();

  private final Map<String, String> handles = new HashMap<>();
  private final Map<String, List<Entity>> subscribers = new HashMap<>();
  private final Map<String, Integer> names = new HashMap<>();

  /** Whether a callback ran that was never announced. */
  boolean begunLate;

  RosGraph(Recording recording) {
    this.recording = recording;
  }

  /** Takes an event if it announces something. */
  void announce(String event, String process, CtfLine line) {
    UnaryOperator<String> handle = field -> process + line.field(field);
    Supplier<String> node =
        () -> nodes.getOrDefault(handle.apply("node_handle"), line.field("procname"));
    switch (event) {
      case "rcl_node_init" ->
          nodes.put(
              handle.apply("node_handle"),
              (line.field("namespace") + "/" + line.field("node_name")).replaceFirst("^/+", ""));
      case "rcl_publisher_init" ->
          topics.put(handle.apply("publisher_handle"), line.field("topic_name"));
      case "rcl_subscription_init" -> {
        var entity =
            new Entity(
                process,
                Activity.Kind.QUEUE,
                node.get(),
                line.field("topic_name"),
                line.number("queue_depth"));
        entities.put(handle.apply("subscription_handle"), declared(entity));
        subscribers.computeIfAbsent(entity.subject, topic -> new ArrayList<>()).add(entity);
      }
      case "rcl_timer_init" ->
          entities.put(
              handle.apply("timer_handle"),
              new Entity(
                  process,
                  Activity.Kind.TIMER,
                  line.field("procname"),
                  "timer",
                  line.number("period")));
      case "rcl_service_init" ->
          entities.put(
              handle.apply("service_handle"),
              new Entity(process, Activity.Kind.QUEUE, node.get(), line.field("service_name"), 0));
      case "rclcpp_timer_link_node" ->
          Optional.ofNullable(entities.get(handle.apply("timer_handle")))
              .ifPresent(
                  timer -> {
                    timer.node = node.get();
                    var unused = declared(timer);
                  });
      case "rclcpp_subscription_init" ->
          handles.put(handle.apply("subscription"), handle.apply("subscription_handle"));
      case "rclcpp_subscription_callback_added" ->
          owners.put(handle.apply("callback"), handle.apply("subscription"));
      case "rclcpp_timer_callback_added" ->
          owners.put(handle.apply("callback"), handle.apply("timer_handle"));
      case "rclcpp_service_callback_added" ->
          owners.put(handle.apply("callback"), handle.apply("service_handle"));
      default -> {}
    }
  }

  private Entity declared(Entity entity) {
    if (entity.pid == 0) {
      String name = entity.node + ":" + entity.subject;
      int uses = names.merge(name, 1, Integer::sum);
      entity.pid =
          recording.declare(uses == 1 ? name : name + "#" + uses, entity.kind, entity.size);
    }
    return entity;
  }

  /** Returns the pid of the callback that an event names. */
  int callback(String process, CtfLine line) {
    String callback = process + line.field("callback");
    String owner = owners.getOrDefault(callback, callback);
    return declared(
            entities.computeIfAbsent(
                entities.containsKey(owner) ? owner : handles.getOrDefault(owner, owner),
                key -> {
                  begunLate = true;
                  return new Entity(
                      process, Activity.Kind.UNKNOWN, line.field("procname"), "callback", 0);
                }))
        .pid;
  }

  List<Entity> subscribers(String publisher) {
    return subscribers.getOrDefault(topics.getOrDefault(publisher, ""), List.of());
  }
}
