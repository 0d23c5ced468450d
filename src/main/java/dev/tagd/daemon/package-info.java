/**
 * The long-running process: watchers that nominate paths, the threads that scan and write, Quartz
 * jobs, actions, metrics and the control socket. {@link dev.tagd.daemon.Daemon} wires them
 * together.
 */
@NullMarked
package dev.tagd.daemon;

import org.jspecify.annotations.NullMarked;
