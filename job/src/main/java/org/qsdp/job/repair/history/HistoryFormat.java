package org.qsdp.job.repair.history;

import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.qsdp.job.table.date.DateOrder;

/**
 * What the user has said about a history, where the file itself may not tell.
 *
 * @param zone in which instants fall on their dates
 * @param columns the headings of the date, the asset and the value in long form; or of the date and
 *     the value; or none
 * @param sheet the sheet of a workbook
 * @param missing further codes for a gap
 */
public record HistoryFormat(
    Quantity quantity,
    Optional<DateOrder> dateOrder,
    Optional<ZoneId> zone,
    List<String> columns,
    Optional<String> sheet,
    List<String> missing) {}
