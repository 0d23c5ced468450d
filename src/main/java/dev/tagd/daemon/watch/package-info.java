/**
 * Watches the roots, and collects the paths that events name until they have been quiet for a
 * moment. Events only say where to look; the scan finds out what happened.
 */
@NullMarked
package dev.tagd.daemon.watch;

import org.jspecify.annotations.NullMarked;
