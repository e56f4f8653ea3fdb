"""The workbook's words, in English or Persian."""

from typing import NamedTuple

from warehouse.report.page import words_of


class Wording(NamedTuple):
    words: dict[str, str]
    headings: dict[str, str]
    is_persian: bool

    def say(self, word: str, **figures: object) -> str:
        return self.words[word].format(**figures)

    def heading(self, column: str) -> str:
        """A column of a view, or a view, in words."""
        for end in ("low", "high"):
            if column.endswith(f"_{end}"):
                return self.say(f"book_{end}", figure=self.heading(column.removesuffix(f"_{end}")))
        plain = column.replace("_", " ").capitalize().replace("Type ii", "Type II")
        return self.headings.get(column, plain)


def wording_in(is_persian: bool) -> Wording:
    headings = words_of("columns.fa" if is_persian else "columns.en")
    return Wording(words_of("fa" if is_persian else "en"), headings, is_persian)
