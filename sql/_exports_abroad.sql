-- _exports_abroad: Internal. The part of each row of export content that goes abroad.
-- @stores exports_abroad: sector, destination_detail VARCHAR; exports_abroad, value_added_abroad
--       DOUBLE
CREATE MACRO _exports_abroad() AS TABLE
SELECT
    entry_id AS of_entry, sector AS of_sector, destination_detail AS of_destination, filename,
    exports_abroad, value_added_abroad
FROM _content_files('exports_abroad');
