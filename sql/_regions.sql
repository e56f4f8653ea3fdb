-- _regions: Internal. The latest names and parent of each region of a regions file.
CREATE MACRO _regions() AS TABLE
SELECT
    code,
    arg_max_null(name, commit_number) AS name,
    arg_max_null(name_local, commit_number) AS name_local,
    arg_max_null(parent, commit_number) AS parent
FROM _files('regions')
GROUP BY code;
