-- kww_terms: Each region's gross exports in the nine terms of Koopman, Wang and Wei. With
--       other_content they add up to gross_exports.
--   gross_exports: Sales to all other regions, and abroad.
--   domestic_in_final: Term 1. The exporter's value added in final products.
--   domestic_in_intermediate: Term 2. Its value added in inputs that the importer absorbs.
--   domestic_in_re_exports: Term 3. Its value added in inputs that go on to third regions.
--   returned_in_final: Term 4. Its value added that comes home in final products.
--   returned_in_intermediate: Term 5. Its value added that comes home in inputs, and stays.
--   domestic_double_counted: Term 6. Its value added that comes home, and is exported again.
--   foreign_in_final: Term 7. Other regions' value added in final products.
--   foreign_in_intermediate: Term 8. Their value added in inputs that the importer absorbs.
--   foreign_double_counted: Term 9. Their value added in inputs that are exported again. It is
--       wider than the term of that name in value_chains.
--   other_content: Product taxes, transport margins and imports from outside the table.
-- @stores kww_terms: gross_exports, domestic_in_final, domestic_in_intermediate,
--       domestic_in_re_exports, returned_in_final, returned_in_intermediate,
--       domestic_double_counted, foreign_in_final, foreign_in_intermediate, foreign_double_counted,
--       other_content DOUBLE
-- @key dataset, region, year
-- @references tables
CREATE VIEW kww_terms_history AS
SELECT
    dataset, region, region_name, region_name_local, year, version, result_version, unit,
    gross_exports, domestic_in_final, domestic_in_intermediate, domestic_in_re_exports,
    returned_in_final, returned_in_intermediate, domestic_double_counted, foreign_in_final,
    foreign_in_intermediate, foreign_double_counted, other_content,
    is_latest, commit_number, replaced_in
FROM _rows('kww_terms');
