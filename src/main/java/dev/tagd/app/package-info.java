/**
 * Every use case, as a method that returns records and prints nothing. A front end starts at {@link
 * dev.tagd.app.App}, which works the same inside the daemon and without one.
 */
@NullMarked
package dev.tagd.app;

import org.jspecify.annotations.NullMarked;
