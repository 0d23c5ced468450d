/**
 * The meters, and the HTTP server for Prometheus and health checks. A scrape never touches the
 * index.
 */
@NullMarked
package dev.tagd.daemon.metrics;

import org.jspecify.annotations.NullMarked;
