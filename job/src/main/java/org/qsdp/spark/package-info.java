/**
 * qsdp inside a Spark application: its commands, the SQL function, and DataFrames. Later releases
 * keep this API.
 */
@NullMarked
package org.qsdp.spark;

import org.jspecify.annotations.NullMarked;
