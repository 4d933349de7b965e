/**
 * The page report.html, and a sweep's table. Each section sees the rows once, keeps a bounded
 * amount, and gives a view that the template of the same name lays out. Only templates write
 * markup, and they escape every value.
 */
@Internal
@NullMarked
package org.qsdp.job.report;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
