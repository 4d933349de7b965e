/** The Java side of the benchmarks, which bench/run starts. */
@NullMarked
package org.qsdp.bench;

import org.jspecify.annotations.NullMarked;
