/** The daemon's worker threads, and how they report a failure and try again. */
@NullMarked
package dev.tagd.daemon.work;

import org.jspecify.annotations.NullMarked;
