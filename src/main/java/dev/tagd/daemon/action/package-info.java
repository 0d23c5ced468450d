/**
 * Runs the configured commands for files that start to match a query. The queue is in the index, so
 * an action outlives a crash.
 */
@NullMarked
package dev.tagd.daemon.action;

import org.jspecify.annotations.NullMarked;
