/**
 * The reconcile in the index: brings each file up to its content's state. That decides nothing, but
 * the brake may hold removals back.
 */
@NullMarked
package dev.tagd.merge;

import org.jspecify.annotations.NullMarked;
