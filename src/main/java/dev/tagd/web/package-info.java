/**
 * The page of {@code tagd ui}. It reads through {@code app}, and makes each change by running a
 * command, so that a daemon makes it if there is one. The templates are in {@code src/main/jte}.
 */
@NullMarked
package dev.tagd.web;

import org.jspecify.annotations.NullMarked;
