/** The Unix socket through which commands reach the daemon, and what is sent over it. */
@NullMarked
package dev.tagd.daemon.control;

import org.jspecify.annotations.NullMarked;
