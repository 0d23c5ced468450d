/**
 * The command line: one class for each command, and what they share for input and output. The same
 * classes run in the daemon, for its clients, and in a process of their own without it.
 */
@NullMarked
package dev.tagd.cli;

import org.jspecify.annotations.NullMarked;
