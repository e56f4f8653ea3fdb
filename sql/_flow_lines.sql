-- _flow_lines: Internal. The labels of a multi-region table's rows, and of one region's columns.
-- Its many cells name them by position, counted from 0.
-- @stores flow_lines: side, block, line_region, producer, code VARCHAR; position INTEGER
CREATE MACRO _flow_lines() AS TABLE
SELECT entry_id, side, block, line_region, producer, code, position FROM _files('flow_lines');
