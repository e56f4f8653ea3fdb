-- _regions: Internal. The latest names and parent of each region of a regions file.
CREATE MACRO _regions() AS TABLE
SELECT code, name, name_local, parent
FROM _files('regions')
QUALIFY commit_number = max(commit_number) OVER (PARTITION BY code);
